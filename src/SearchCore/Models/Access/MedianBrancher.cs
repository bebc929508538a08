using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Access;

/// <summary>Branch and bound on the candidates, with a Lagrangian bound and reduced-cost fixing.</summary>
internal sealed class MedianBrancher(MedianSearch search) : IBrancher
{
    private const double HeuristicShare = 0.3;
    private readonly AccessProblem problem = search.Problem;
    private readonly Interchange interchange = new(search.Problem, double.MaxValue);
    private readonly Random random = new(1);

    // Each holds fewer candidates than the one before. They rest on decisions alone, not on an incumbent.
    private readonly List<NearestRows.Reader> subsets = [new(search.Problem.Rows)];
    private int[]? first;
    private long searched,
        improved;

    public void Expand(Branch branch, Visit visit)
    {
        if (visit.Incumbent.Best is null && (first is null || double.IsInfinity(visit.Incumbent.Cutoff)))
            FindFirst(visit);
        if (branch.Decisions.Length == 0)
        {
            visit.AddChild(new MedianBranch([], problem.Rows.Among.Members).Encode());
            return;
        }

        var decided = MedianBranch.Decode(branch.Decisions);
        int room = search.Count - decided.Open.Length;
        if (room == 0 || decided.Free.Length <= room)
        {
            search.Offer(problem.Filled([.. decided.Open, .. decided.Free], search.Count), visit);
            return;
        }

        MedianWarmStart? warm = visit.WarmStart as MedianWarmStart ?? MedianWarmStart.FromHint(branch.Hint, problem.Trips.Points);
        var bound = new MedianBound(problem, Enter(decided), decided, room);
        visit.Spend(5L * problem.Trips.Points * (decided.Open.Length + 1));
        var ascent = new MedianVolumeAlgorithm(problem, bound, warm?.Prices ?? FirstPrices(visit), Target(visit), visit);
        if (Tighten(ascent, bound, isCold: warm is null, visit) is { } settled)
            Split(settled, ascent, bound, visit);
    }

    // In the objective's unit, and a little high, so that rounding here decides nothing.
    private static double Closing(Visit visit)
    {
        double closing = visit.ClosingBound * visit.Precision.Step;
        return closing + Rounding.Allowance(32, Math.Abs(closing));
    }

    private static double Target(Visit visit) => visit.Incumbent.Cutoff * visit.Precision.Step;

    private void FindFirst(Visit visit)
    {
        int[] start = interchange.Start(search.Start, search.Count, visit);
        BrokenInvariantException.Unless(search.Offer(start, visit), "The first plan serves everyone.");
        search.Offer(first = interchange.Improve(start, visit), visit);
    }

    private int[] BestPlan(Visit visit) => visit.Incumbent.Best is { } best ? AccessProblem.PlanOf(best) : first!;

    // Between each point's trips to its two nearest facilities.
    private double[] FirstPrices(Visit visit)
    {
        int[] plan = BestPlan(visit);
        double usual = Target(visit) / problem.Weights.Sum();
        visit.Spend(20L * problem.Trips.Points * plan.Length);
        double Price(int point)
        {
            double[] trips =
            [
                .. plan.Select(candidate => problem.Trips.Between(point, candidate)).Append(problem.Fallbacks[point]).Order().Take(2),
            ];
            return trips[0] + (0.4 * Math.Min(trips[1] - trips[0], trips[0] + usual));
        }

        return [.. Enumerable.Range(0, problem.Trips.Points).Select(Price)];
    }

    private NearestRows.Reader Enter(MedianBranch decided)
    {
        while (!Array.TrueForAll(decided.Free, candidate => subsets[^1].Among.Holds[candidate]))
            subsets.RemoveAt(subsets.Count - 1);
        if (2 * decided.Free.Length < subsets[^1].Among.Members.Length)
            subsets.Add(new(new NearestRows(problem.Trips, new CandidateSet(problem.Trips.Candidates, decided.Free))));
        return subsets[^1];
    }

    // Null if the branch is closed. It goes on while the bound gains fast enough to matter.
    private MedianBranch? Tighten(MedianVolumeAlgorithm ascent, MedianBound bound, bool isCold, Visit visit)
    {
        for (int round = 1; ; round++)
        {
            (double before, long effort) = (ascent.Value, visit.Effort);
            ascent.Run(MedianVolumeAlgorithm.StepsOfARound, Target(visit), Closing(visit), visit);
            searched += visit.Effort - effort;
            if (visit.RaiseBound(visit.Precision.ScoreBound(ascent.Value)))
                return null;
            Round(ascent, bound, visit);
            if (visit.IsClosed)
                return null;
            MedianBranch settled = bound.FixByReducedCost(Closing(visit));
            if (
                2 * settled.Free.Length < bound.Branch.Free.Length
                || round == MedianVolumeAlgorithm.MostRounds
                || ascent.HasStalled(round, before, Closing(visit), isCold)
            )
                return settled;
        }
    }

    // The relaxation's own choice is often a plan, and near the end the best one.
    private void Round(MedianVolumeAlgorithm ascent, MedianBound bound, Visit visit)
    {
        int[] taken = problem.Filled([.. bound.Branch.Open, .. bound.Taken], search.Count);
        bool serves = search.Offer(taken, visit);
        if (improved > HeuristicShare * searched || visit.IsClosed)
            return;
        long effort = visit.Effort;
        int[] wanted = problem.Filled(
            [.. bound.Branch.Open, .. bound.Branch.Free.OrderByDescending(candidate => ascent.Shares[candidate])],
            search.Count
        );
        int[] start =
            random.Next(2) == 0 && search.Offer(wanted, visit) ? wanted
            : serves ? taken
            : BestPlan(visit);
        int[] plan = interchange.Improve(start, visit);
        search.Offer(plan, visit);
        for (long until = visit.Effort + (visit.Effort - effort); visit.Effort < until && !visit.IsClosed && problem.Trips.IsComplete;)
        {
            plan = BestPlan(visit);
            interchange.Return(plan, visit);
            plan = interchange.Shake(1 + random.Next(3), visit);
            visit.Spend(1000 + (10L * problem.Trips.Points));
            if (interchange.Total < Rounding.ClearlyBelow(Target(visit)))
                search.Offer(plan, visit);
        }

        improved += visit.Effort - effort;
    }

    private void Split(MedianBranch settled, MedianVolumeAlgorithm ascent, MedianBound bound, Visit visit)
    {
        var prices = new MedianWarmStart(ascent.Prices);
        if (settled.Open.Length == search.Count || 4 * settled.Free.Length < 3 * bound.Branch.Free.Length)
        {
            visit.AddChild(settled.Encode(), warmStart: prices);
            return;
        }

        int[] guided = visit.Guide is { } guide ? [.. settled.Free.Intersect(AccessProblem.PlanOf(guide))] : [];
        int chosen = ascent.MostFractional(guided is [] ? settled.Free : guided);
        visit.AddChild(settled.Opening(chosen).Encode(), visit.Precision.ScoreBound(bound.IfOpen(chosen)), prices);
        visit.AddChild(settled.Barring(chosen).Encode(), visit.Precision.ScoreBound(bound.IfBarred(chosen)), prices);
    }
}
