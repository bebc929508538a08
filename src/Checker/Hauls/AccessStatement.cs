using Siting.Checker.Cover;

namespace Siting.Checker.Hauls;

/// <summary>
/// A network whose last site stands for all facilities that exist, and is open besides the count. Each user goes to its cheapest site. The
/// score is the sum of the hauls, or else the dearest.
/// </summary>
internal sealed class AccessStatement(Reader reader) : Statement
{
    private readonly bool isWorst = reader.Flag();
    private readonly int count = reader.Below(int.MaxValue);
    private readonly Network network = new(reader);

    public override Claims ClaimsOf(Answer answer) => ByCount(answer, count, ClaimOf);

    private (Finding, Func<Goal[]>) ClaimOf(Entry entry)
    {
        CheckRising(entry.Detail, network.Users.Length);
        if (entry.Plan is null)
            return (new(entry, 0, 0), () => Uncovered(entry, network.Beyond));
        CheckRising(entry.Plan, network.Sites.Length - 1);
        HashSet<int> open = [.. entry.Plan, network.Sites.Length - 1];
        long[] hauls = network.HaulsOf(open, null, entry.Count + 1);
        Int128 score = isWorst ? hauls.DefaultIfEmpty().Max() : network.CostOf(open, hauls),
            bound = entry.BoundFor(score);
        return (new(entry, score, bound), isWorst ? () => Uncovered(entry, bound) : network.Root(bound, entry.Count + 1, 0));
    }

    // If every plan misses one of some users with hauls below a limit, then no plan serves them all so. No haul is below 0.
    private Goal[] Uncovered(Entry entry, Int128 limit)
    {
        int sites = network.Sites.Length;
        Need NeedOf(int user) =>
            new(user, [.. network.Users[user].Sites.Where((_, haul) => network.Users[user].Costs[haul] < limit).Order()], 1);
        State[] facilities = [.. Enumerable.Repeat(State.Free, sites - 1), State.In, .. new State[sites]];
        var limits = new Limits(sites, [entry.Count + 1, 0], new long[2 * sites], 0);
        return limit <= 0 ? [] : new CoverGoal(1, limits, new([.. entry.Detail.Select(NeedOf)], 0), facilities).Narrowed();
    }
}
