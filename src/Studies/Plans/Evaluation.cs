using Siting.SearchCore.Numerics;

namespace Siting.Studies.Plans;

/// <summary>What a plan is worth, worked out apart from the search, and the rules that it breaks.</summary>
/// <param name="Objective">In the user's sign. Null if the plan has no value, as on a cell without data.</param>
internal sealed record Evaluation(double? Objective, IReadOnlyList<(string Name, double Value)> Figures, IReadOnlyList<string> Broken)
{
    /// <param name="tolerance">Where it is 0, the two must agree to the last step.</param>
    public bool Confirms(double objective, double tolerance) =>
        Broken.Count == 0 && Math.Abs(Objective - objective ?? double.NaN) <= tolerance + Rounding.Allowance(1, Math.Abs(objective));
}

/// <summary>A plan that does not fit its problem at all. Whoever knows its file adds the place.</summary>
internal sealed class PlanException(string cause) : Exception(cause);
