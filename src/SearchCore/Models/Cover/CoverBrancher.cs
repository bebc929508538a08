using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>The default method: branch-and-cut with presolve, a Lagrangian bound, reduced-cost fixing and strong branching.</summary>
internal sealed class CoverBrancher(CoverSearch search) : IBrancher
{
    // The simplex method's dense inverse grows with the square of this.
    public const int MostRowsOfAProgram = 600;
    public const double RebuildBelowShare = 0.6;

    private readonly CoverHeuristics heuristics = new(search);
    private readonly Pseudocosts pseudocosts = new();

    // Each presolved branch lies inside the one before. They rest on decisions alone, not on an incumbent.
    private readonly List<Relaxation> relaxations = [];
    private Iterate? latest;

    public void Expand(Branch branch, Visit visit)
    {
        if (branch.Decisions.Length == 0)
        {
            heuristics.FindFirst(visit);
            CoverBranch all = CoverBranch.None(search.Problem).Freeing(search.Matrix.Facilities);
            visit.AddChild(all.Meeting(HugeNeeds(search.Matrix, visit.ClosingBound)).Encode(), search.Matrix.ObjectiveOffset);
            return;
        }

        long before = visit.Effort - heuristics.Spent;
        Expand(CoverBranch.Decode(branch.Decisions), branch.Hint, visit);
        heuristics.Earn(
            visit.Effort - heuristics.Spent - before,
            visit.Incumbent.Best is { } best ? search.Precision.GapBetween(best.Score, branch.Bound) : 1,
            visit.Incumbent.Cutoff
        );
    }

    // A plan that misses one of these is no improvement. Once they are rules, their weights no longer swamp the others' prices.
    public static IEnumerable<int> HugeNeeds(CoverMatrix matrix, double closingBound) =>
        matrix
            .Needs.Where(
                (_, row) =>
                    matrix.MissCosts[row] > 2 * matrix.OrdinaryWeight && matrix.ObjectiveOffset + matrix.MissCosts[row] >= closingBound
            )
            .Select(need => need.Name);

    private void Expand(CoverBranch decided, byte[]? hint, Visit visit)
    {
        if (Enter(ref decided, RebuildBelowShare, visit) is not { } relaxation)
            return;
        Iterate? warmStart = hint is null
            ? (visit.WarmStart as CoverWarmStart)?.Iterate
            : CoverWarmStart.Inherit(hint, relaxation.Presolved.Matrix, pseudocosts, search.Cuts);
        Iterate iterate = (warmStart ?? latest)?.MovedTo(relaxation.Presolved.Matrix) ?? Iterate.Cold(relaxation.Presolved.Matrix);
        if (warmStart is null || iterate.EstimatedBound >= visit.ClosingBound)
            iterate = relaxation.Solve(iterate, decided, cutsFollow: true, visit);
        if (visit.IsClosed)
            return;
        IEnumerable<int>[] Dive(Random random) =>
            relaxation.Dive(iterate, decided, search.FacilitiesOf(visit.Incumbent.Best), random, visit);
        void FindPlans(bool dives)
        {
            heuristics.Round(relaxation.Presolved, iterate, visit);
            if (dives && !visit.IsClosed)
                heuristics.Improve(Dive, visit);
        }

        // A good plan comes before the first cuts, since it may close the branch without them.
        Start start =
            warmStart is not null ? Start.Warm
            : latest is null && search.Cuts.IsEmpty ? Start.First
            : Start.Cold;
        if (start == Start.First)
            FindPlans(dives: true);
        if (!visit.IsClosed && relaxation.CutsPay(iterate))
            iterate = relaxation.Tighten(iterate, decided, start, visit);
        if (visit.IsClosed)
            return;
        latest = iterate;
        FindPlans(dives: heuristics.HasCredit || (start == Start.First && iterate.Cuts.Length > 0));

        Side settled = relaxation.FixByReducedCost(decided, iterate, visit);
        if (visit.RaiseBound(settled.Bound))
            return;
        List<Split> splits = Split.Undecided(
            relaxation.Presolved.Matrix,
            relaxation.Presolved.DomainOf(settled.Branch),
            iterate.Shares,
            Relaxation.Whole
        );
        if (splits.Count == 0)
            Finish(settled, relaxation.Presolved, visit);
        else
            Probe(relaxation, settled, splits, visit);
    }

    // The innermost presolved branch that holds the branch, or a new one if that has too many columns that are decided by now.
    private Relaxation? Enter(ref CoverBranch decided, double leastFreeShare, Visit visit)
    {
        while (relaxations.Count > 0 && !relaxations[^1].Presolved.BuiltFrom.Contains(decided))
            relaxations.RemoveAt(relaxations.Count - 1);
        if (
            relaxations is [.., { Presolved.Matrix.Facilities: var facilities } last]
            && facilities.Count(decided.IsFree) >= leastFreeShare * facilities.Length
        )
            return last;
        if (Presolve.Reduce(search.Matrix, decided, visit.Spend) is not { } matrix)
            return null;

        // This bars the columns that presolve dropped: some best plan of the branch has none of them.
        decided = decided.Freeing(matrix.Facilities);
        visit.Spend(30 * matrix.Size);

        // A presolved branch that is hardly smaller takes the place of the one before, so that a long dive holds few.
        if (relaxations is [_, .., var outer] && matrix.Facilities.Length >= RebuildBelowShare * outer.Presolved.Matrix.Facilities.Length)
            relaxations.Remove(outer);
        relaxations.Add(new Relaxation(new PresolvedBranch(matrix, decided), search.Cuts));
        return relaxations[^1];
    }

    private void Probe(Relaxation relaxation, Side parent, List<Split> splits, Visit visit)
    {
        CoverMatrix matrix = relaxation.Presolved.Matrix;
        int[] chosen = search.FacilitiesOf(visit.Guide);
        List<Split> guided = splits.FindAll(split => !split.IsNeed && chosen.Contains(matrix.Facilities[split.Index]));
        visit.Spend(150L * splits.Count);
        if (visit.IsClosed)
            return;
        foreach (
            Side side in StrongBranching.Probe(relaxation, parent, guided.Count > 0 ? guided : splits, guided.Count > 0, pseudocosts, visit)
        )
            visit.AddChild(side.Branch.Encode(), side.Bound, new CoverWarmStart(side.Iterate, pseudocosts));
    }

    // The shares are whole, so they are a plan, and probably the branch's best. What is left is to close the last of the gap.
    private void Finish(Side settled, PresolvedBranch frame, Visit visit)
    {
        CoverBranch decided = settled.Branch;
        search.Offer(decided.Open.Union(frame.MostWantedFirst(settled.Iterate.Shares)), visit);
        if (visit.IsClosed || Enter(ref decided, 1, visit) is not { Presolved.Matrix: var matrix } relaxation)
            return;
        Iterate iterate = settled.Iterate.MovedTo(matrix);
        iterate =
            matrix.Needs.Length + iterate.Cuts.Length <= MostRowsOfAProgram
                ? SimplexRelaxation.Solve(iterate, visit)
                : relaxation.Solve(iterate, decided, cutsFollow: false, visit);
        if (visit.IsClosed)
            return;
        search.Offer(relaxation.Presolved.MostWantedFirst(iterate.Shares), visit);
        settled = relaxation.FixByReducedCost(decided, iterate, visit);

        // With no column left, the plan just offered is the only one.
        if (visit.RaiseBound(settled.Bound) || matrix.Facilities.Length == 0)
            return;

        int[] free = [.. Enumerable.Range(0, matrix.Facilities.Length).Where(column => settled.Branch.IsFree(matrix.Facilities[column]))];
        if (free.Length < matrix.Facilities.Length)
        {
            visit.AddChild(settled.Branch.Encode(), warmStart: new CoverWarmStart(iterate, pseudocosts));
            return;
        }

        Probe(relaxation, settled, [Split.OnMostFractional(iterate.Shares, free.Length)], visit);
    }
}
