namespace Siting.SearchCore.Engine;

/// <summary>
/// Variable neighbourhood search: starts again and again from the best solution, and reaches further while that fails. It only
/// offers solutions, so no proof rests on it. One thread keeps it from lease to lease.
/// </summary>
internal sealed class NeighbourhoodSearch(ISearch search, int seed)
{
    // A search is left alone for the first of these efforts. With a narrow gap it is likely to end soon, and is left for the second.
    private const long EffortOfAShortSearch = 300_000_000,
        EffortOfANarrowSearch = 2_000_000_000;
    private const double NarrowGap = 0.005;

    private const long EffortOfATry = 1000;

    // Without a limit, a late improvement would stop the tree for minutes, even if it had made the proof quick.
    private const long MostEffortAtOnce = 1_000_000_000;

    // Before it waits for the next improvement, it may take this share of all the thread's effort so far: after one of its own, and after another's.
    private const double PatienceAfterItsOwn = 1,
        PatienceAfterAnothers = 0.25;
    private const double FirstReach = 0.2,
        GrowthOfReach = 0.02;

    private readonly Random random = new(seed);
    private IImprover? improver;
    private Visit? host;
    private double best = double.PositiveInfinity;
    private long seen,
        searched,
        spent,
        until,
        credit;
    private int failures;
    private bool isTrying;

    /// <summary>Shares the thread with the tree, at most equally, for a while after each improvement. True if this restarted it.</summary>
    /// <param name="treeEffort">Of the lease that the visit belongs to.</param>
    /// <param name="gap">Of the branch in hand.</param>
    public bool TakeTurn(long treeEffort, double gap, Visit visit)
    {
        if (isTrying || search.CreateImprover is null)
            return false;
        long gained = treeEffort - (visit == host ? seen : 0);
        searched += gained;
        credit = Math.Min(
            MostEffortAtOnce,
            credit + Math.Clamp(searched - (gap > NarrowGap ? EffortOfAShortSearch : EffortOfANarrowSearch), 0, gained)
        );
        (host, seen) = (visit, treeEffort);
        bool restarts = false;
        while (credit > 0 && visit.Incumbent.Best is { } centre && (centre.Score < best || spent < until))
        {
            restarts |= centre.Score < best;
            long before = visit.Effort;
            Try(visit);
            spent += visit.Effort - before;
            credit -= visit.Effort - before;
        }

        return restarts;
    }

    /// <summary>False if there is no solution to start from, or no way to.</summary>
    public bool Try(Visit visit)
    {
        if (visit.Incumbent.Best is not { } centre || (improver ??= search.CreateImprover?.Invoke(random)) is not { } own)
            return false;
        if (centre.Score < best)
            Follow(centre, double.IsFinite(best) ? PatienceAfterAnothers : PatienceAfterItsOwn);

        visit.Begin(search.Root, null, null);
        isTrying = true;
        try
        {
            visit.Spend(EffortOfATry);
            own.Try(centre, random.NextDouble() * Math.Min(1, FirstReach + (GrowthOfReach * failures++)), visit);
            if (visit.Incumbent.Best.Score < best)
                Follow(visit.Incumbent.Best, PatienceAfterItsOwn);
            return true;
        }
        finally
        {
            isTrying = false;
        }
    }

    private void Follow(Solution better, double patience) =>
        (best, failures, until) = (better.Score, 0, Math.Max(until, spent + (long)(patience * (searched + spent))));
}
