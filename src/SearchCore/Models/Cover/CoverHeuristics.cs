using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>Finds good plans without proof, by rounding a brancher's relaxations and by breeding, within a share of its effort.</summary>
internal sealed class CoverHeuristics
{
    // Efforts: of the heuristic against the search, of breeding against a dive, and given back after a success.
    private const double LeastShare = 0.15,
        MostShare = 0.6,
        ShareForAGap = 30;
    private const int Breeding = 3;
    private const double Reward = 0.8;

    // Once the search is this many times as old as it was at the last improvement, the share fades, down to a part of itself.
    private const double Patience = 2,
        LeastHope = 0.25;

    private readonly CoverSearch search;
    private readonly MemeticSearch breeder;
    private readonly Random random = new(1);
    private double credit,
        lastCutoff = double.PositiveInfinity;
    private long searched,
        improvedAt;

    public CoverHeuristics(CoverSearch search) => (this.search, breeder) = (search, new MemeticSearch(search, random));

    /// <summary>The effort spent on improving.</summary>
    public long Spent { get; private set; }

    public bool HasCredit => Spent <= credit;

    public void FindFirst(Visit visit)
    {
        int[] start = breeder.Complete(
            search.Start is { } larger ? MostUsefulFirst([.. breeder.ColumnsOf(search.FacilitiesIn(larger))], visit) : [],
            visit
        );
        breeder.Offer(start, visit);
        if (!visit.IsClosed)
            breeder.Anneal(start, search.Start is null ? MemeticSearch.Fresh : MemeticSearch.Polish, visit);
    }

    /// <summary>Lets the heuristic have its share of the effort that the search has spent: more while a proof is far off.</summary>
    public void Earn(long searchEffort, double gap, double cutoff)
    {
        searched += searchEffort;
        if (cutoff < lastCutoff)
            (lastCutoff, improvedAt) = (cutoff, searched + Spent);
        double hope = Math.Clamp(Patience * improvedAt / (1 + searched + Spent), LeastHope, 1);
        credit += hope * Math.Clamp(ShareForAGap * gap, LeastShare, MostShare) * searchEffort;
    }

    /// <summary>Makes a plan of what a branch's relaxation wants most. It costs little beside the relaxation.</summary>
    public void Round(PresolvedBranch frame, Iterate iterate, Visit visit)
    {
        search.CoreColumns.Add(iterate);
        breeder.Anneal(breeder.ColumnsOf(frame.MostWantedFirst(iterate.Shares)), MemeticSearch.Polish, visit);
    }

    /// <summary>Rounds a relaxation with more care, by a dive, and then breeds for a few times as long.</summary>
    public void Improve(Func<Random, IEnumerable<int>[]> dive, Visit visit)
    {
        long before = visit.Effort;
        double cutoff = visit.Incumbent.Cutoff;
        IEnumerable<int>[] starts = dive(random);
        long until = visit.Effort + (Breeding * (visit.Effort - before));
        foreach (IEnumerable<int> start in starts)
            breeder.Anneal(breeder.ColumnsOf(start), MemeticSearch.Polish, visit);

        // This way the best plan of any thread or node enters the pool.
        int[] best = [.. breeder.ColumnsOf(search.FacilitiesOf(visit.Incumbent.Best))];
        breeder.Anneal(best, MemeticSearch.Polish, visit);
        while (visit.Effort < until && !visit.IsClosed)
            breeder.Breed(best, visit);

        // Success earns another go.
        Spent += visit.Effort - before;
        if (visit.Incumbent.Cutoff < cutoff)
            credit += (visit.Effort - before) * Reward;
    }

    private IEnumerable<int> MostUsefulFirst(int[] columns, Visit visit)
    {
        visit.Spend(2L * columns.Length * search.Matrix.Needs.Length);
        return columns.OrderByDescending(column => search.Matrix.ScoreOf([.. columns.Except([column])]));
    }
}
