using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Undesirable;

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
/// <param name="Units">The impact in the whole units that the search counts in.</param>
internal sealed record ValuedPlan(double Objective, byte[] Choices, double Cost, double Impact, long Units) : Solution(Objective, Choices);
