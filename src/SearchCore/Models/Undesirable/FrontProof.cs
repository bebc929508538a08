using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>What is known of one plan of a front, from the branches that are still open.</summary>
/// <param name="CostBound">No plan with at most its impact costs less.</param>
/// <param name="IsEfficient">No plan beats it.</param>
/// <param name="NothingMissingAfter">No efficient plan is missing between it and the next, or beyond it if it is the last.</param>
internal sealed record FrontProof(double CostBound, bool IsEfficient, bool NothingMissingAfter)
{
    public static FrontProof[] Of(Outcome outcome)
    {
        var front = (PlanFront)outcome.Stages[0].Incumbent;
        (ValuedPlan[] plans, double[] rivals, Precision precision) = (front.Plans, OpenBounds(front, outcome.Open), outcome.Precision);

        // A branch may hold a plan after each of a run of plans: those with more than its least impact, whose successors
        // have no more than its most and cost more than its bound.
        double[] costs = [.. plans.Select(plan => plan.CostScore)];
        var runEnds = new int[plans.Length + 1];
        foreach (Branch branch in outcome.Open)
        {
            (long least, long most) = PlanBranch.RangeOf(branch);
            int found = Array.BinarySearch(costs, branch.Bound),
                first = Math.Max(0, Math.Max(front.CheapestWithin(most), found >= 0 ? found + 1 : ~found) - 1);
            runEnds[first] = Math.Max(runEnds[first], front.CheapestWithin(least));
        }

        var proofs = new FrontProof[plans.Length];
        for (int at = 0, end = 0; at < plans.Length; at++)
        {
            end = Math.Max(end, runEnds[at]);
            double bound = Math.Min(plans[at].Cost, precision.Objective(precision.RoundUp(rivals[at])));
            proofs[at] = new FrontProof(bound, rivals[at] > costs[at], end <= at);
        }

        return proofs;
    }

    public static int CountEfficient(PlanFront front, IEnumerable<Branch> open) =>
        OpenBounds(front, open).Zip(front.Plans).Count(each => each.First > each.Second.CostScore);

    // For each plan, the weakest bound of the branches that may hold a plan with at most its impact.
    private static double[] OpenBounds(PlanFront front, IEnumerable<Branch> open)
    {
        var rivals = new double[front.Plans.Length];
        Array.Fill(rivals, double.PositiveInfinity);
        foreach (Branch branch in open)
        {
            if (front.CheapestWithin(PlanBranch.RangeOf(branch).Least - 1) - 1 is >= 0 and int last)
                rivals[last] = Math.Min(rivals[last], branch.Bound);
        }

        for (int at = rivals.Length - 2; at >= 0; at--)
            rivals[at] = Math.Min(rivals[at], rivals[at + 1]);
        return rivals;
    }
}
