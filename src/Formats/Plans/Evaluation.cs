namespace Siting.Formats.Plans;

/// <summary>What a plan is worth, worked out apart from the search, and the rules that it breaks.</summary>
/// <param name="Objective">In the user's sign. Null if the plan has no value, as on a cell without data.</param>
/// <param name="Magnitude">The size of the terms that were added, which tells rounding from a real difference.</param>
internal sealed record Evaluation(
    double? Objective,
    IReadOnlyList<(string Name, double Value)> Figures,
    IReadOnlyList<string> Broken,
    double Magnitude = 0
)
{
    public bool Confirms(double objective) =>
        Broken.Count == 0 && Math.Abs(Objective - objective ?? double.NaN) <= 1e-9 * (1 + Math.Abs(objective) + Magnitude);
}

/// <summary>A plan that does not fit its problem at all. Whoever knows its file adds the place.</summary>
internal sealed class PlanException(string cause) : Exception(cause);
