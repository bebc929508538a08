using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Cover;

/// <summary>The default method: presolve, priced needs, columns settled by those prices, and probed splits.</summary>
internal sealed class CoverBrancher(CoverSearch search) : IBrancher
{
    // A share this near 0 or 1 counts as whole.
    private const double Whole = 0.03;

    // The simplex method's dense inverse grows with the square of this.
    private const int MostNeedsOfAProgram = 600;
    private const double RebuildBelowShare = 0.6;

    private readonly PlanFinder finder = new(search);
    private readonly SplitHistory history = new();

    // Each frame lies inside the one before. They rest on decisions alone, not on an incumbent.
    private readonly List<SplitProber> probers = [];
    private Estimate? latest;

    public void Expand(Branch branch, Visit visit)
    {
        if (branch.Decisions.Length == 0)
        {
            finder.FindFirst(visit);
            visit.AddChild(CoverBranch.None(search.Problem).Freeing(search.Matrix.Facilities).Encode(), search.Matrix.Ideal * (1 + 1e-13));
            return;
        }

        long before = visit.Effort - finder.Spent;
        Expand(CoverBranch.Decode(branch.Decisions), visit);
        finder.Earn(
            visit.Effort - finder.Spent - before,
            visit.Incumbent.Best is { } best ? Precision.Gap(best.Objective, branch.Bound) : 1
        );
    }

    private void Expand(CoverBranch decided, Visit visit)
    {
        if (Enter(ref decided, RebuildBelowShare, visit) is not { } prober)
            return;
        var warmStart = visit.WarmStart as Estimate;
        Estimate estimate = (warmStart ?? latest)?.MovedTo(prober.Frame.Matrix) ?? Estimate.Cold(prober.Frame.Matrix);
        if (warmStart is null || estimate.Guess >= visit.ClosingBound)
            estimate = prober.Solve(estimate, decided, visit);
        if (visit.IsClosed)
            return;
        latest = estimate;
        finder.ImproveNowAndThen(
            random => prober.Dive(estimate, decided, visit.Incumbent.Best is { } best ? search.FacilitiesOf(best) : [], random, visit),
            visit
        );

        Side settled = prober.Settle(decided, estimate, visit);
        if (visit.RaiseBound(settled.Bound))
            return;
        List<Split> splits = Split.Undecided(prober.Frame.Matrix, prober.Frame.DomainOf(settled.Branch), estimate.Shares, Whole);
        if (splits.Count == 0)
            Finish(settled, prober.Frame, visit);
        else
            Probe(prober, settled, splits, visit);
    }

    // The innermost frame that holds the branch, or a new one if that has too many columns that are decided by now.
    private SplitProber? Enter(ref CoverBranch decided, double leastFreeShare, Visit visit)
    {
        while (probers.Count > 0 && !probers[^1].Frame.BuiltFrom.Contains(decided))
            probers.RemoveAt(probers.Count - 1);
        if (
            probers is [.., { Frame.Matrix.Facilities: var facilities } last]
            && facilities.Count(decided.IsFree) >= leastFreeShare * facilities.Length
        )
            return last;
        if (Presolve.Reduce(search.Matrix, decided, visit.Spend) is not { } matrix)
            return null;
        decided = decided.Freeing(matrix.Facilities);
        visit.Spend(30 * matrix.Size);
        probers.Add(new SplitProber(new Frame(matrix, decided), history));
        return probers[^1];
    }

    private void Probe(SplitProber prober, Side parent, List<Split> splits, Visit visit)
    {
        CoverMatrix matrix = prober.Frame.Matrix;
        int[] chosen = visit.Guide is { } guide ? search.FacilitiesOf(guide) : [];
        List<Split> guided = splits.FindAll(split => !split.IsNeed && chosen.Contains(matrix.Facilities[split.Index]));
        visit.Spend(150L * splits.Count);
        foreach (Side side in prober.Probe(parent, history.Rank(guided.Count > 0 ? guided : splits, matrix), guided.Count > 0, visit))
            visit.AddChild(side.Branch.Encode(), side.Bound, side.Estimate);
    }

    // The shares are whole, so they are a plan, and probably the branch's best. What is left is to close the last of the gap.
    private void Finish(Side settled, Frame frame, Visit visit)
    {
        CoverBranch decided = settled.Branch;
        search.Offer(decided.Open.Union(frame.MostWantedFirst(settled.Estimate.Shares)), visit);
        if (visit.IsClosed || Enter(ref decided, 1, visit) is not { Frame.Matrix: var matrix } prober)
            return;
        Estimate estimate =
            matrix.Needs.Length <= MostNeedsOfAProgram
                ? ExactPrices.Solve(matrix, search.Precision, visit)
                : prober.Solve(settled.Estimate.MovedTo(matrix), decided, visit);
        if (visit.IsClosed)
            return;
        search.Offer(prober.Frame.MostWantedFirst(estimate.Shares), visit);
        settled = prober.Settle(decided, estimate, visit);
        if (visit.RaiseBound(settled.Bound) || matrix.Facilities.Length == 0)
            return;

        int[] free = [.. Enumerable.Range(0, matrix.Facilities.Length).Where(column => settled.Branch.IsFree(matrix.Facilities[column]))];
        if (free.Length < matrix.Facilities.Length)
        {
            visit.AddChild(settled.Branch.Encode(), warmStart: estimate);
            return;
        }

        int most = free.MaxBy(column => estimate.Shares[column] * (1.01 - estimate.Shares[column]));
        Probe(prober, settled, [new Split(false, most, estimate.Shares[most])], visit);
    }
}
