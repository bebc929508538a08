using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Undesirable;

/// <param name="Open">Rising.</param>
/// <param name="Goes">The site of each user.</param>
internal sealed record WastePlan(int[] Open, int[] Goes)
{
    /// <summary>Without capacities the open sites say it all.</summary>
    internal byte[] Encode(bool hasCapacities) => Bytes.From<int>([Open.Length, .. Open, .. hasCapacities ? Goes : []]);

    internal static WastePlan Decode(byte[] choices, UndesirableProblem problem)
    {
        ReadOnlySpan<int> numbers = Bytes.As<int>(choices);
        int[] open = [.. numbers.Slice(1, numbers[0])];
        return numbers.Length > 1 + open.Length ? new WastePlan(open, [.. numbers[(1 + open.Length)..]]) : problem.Nearest(open);
    }
}

/// <param name="Objective">The cost or the impact, whichever its search minimises.</param>
/// <param name="CostScore">The cost as the search counts it.</param>
/// <param name="Units">The same for the impact.</param>
internal sealed record ValuedPlan(double Objective, byte[] Choices, double Cost, double Impact, double CostScore, long Units)
    : Solution(Objective, Choices)
{
    public required (double Cost, double Impact) Tolerances { get; init; }

    public ValuedPlan For(Aim aim) =>
        aim == Aim.Impact
            ? this with
            {
                Objective = Impact,
                Score = Units,
                Tolerance = Tolerances.Impact,
            }
            : this with
            {
                Objective = Cost,
                Score = CostScore,
                Tolerance = Tolerances.Cost,
            };
}
