using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>A share of a user's waste that goes to a site.</summary>
internal readonly record struct Haul(int User, int Site, double Share);

/// <param name="Open">Rising.</param>
/// <param name="Assignment">The site of each user, or its main one.</param>
internal sealed record WastePlan(int[] Open, int[] Assignment)
{
    /// <summary>All the hauls of the users whose waste is shared.</summary>
    public Haul[] Parts { get; init; } = [];

    /// <summary>By user.</summary>
    public IEnumerable<Haul> Hauls
    {
        get
        {
            ILookup<int, Haul> shared = Parts.ToLookup(haul => haul.User);
            return Assignment.SelectMany((site, user) => shared[user].DefaultIfEmpty(new Haul(user, site, 1)));
        }
    }

    /// <summary>Unless whole users must fit into capacities, the open sites say it all.</summary>
    internal byte[] Encode(bool isPacked) => Bytes.From<int>([Open.Length, .. Open, .. isPacked ? Assignment : []]);

    internal static int[] OpenIn(byte[] choices) => [.. Bytes.As<int>(choices).Slice(1, BitConverter.ToInt32(choices))];

    internal static WastePlan Decode(byte[] choices, UndesirableProblem problem)
    {
        ReadOnlySpan<int> numbers = Bytes.As<int>(choices);
        int[] open = OpenIn(choices);
        if (problem.SharesWaste)
            return Transportation.Solve(problem, open) ?? throw new BrokenInvariantException("The open sites can take all the waste.");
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
