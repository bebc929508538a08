using System.Runtime.Intrinsics;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>Strong branching: bounds both sides of four splits at a time, in the order of their pseudocosts, and takes the best.</summary>
internal static class StrongBranching
{
    private const int Period = 30;
    private const int ProbePeriods = 2;
    private const int MostPeriodsToClose = 3;
    private const int MostRounds = 24;
    private const double RoundsPerSquaredLevel = 0.2;

    /// <summary>The sides that are still open, of the best split. A side that closes leaves the other as the only one.</summary>
    /// <param name="isForced">Take the first split, yes first, as a restart asks.</param>
    /// <param name="taken">Told each split that the sides rest on, with the iterates of its yes and its no.</param>
    public static Side[] Probe(
        Relaxation relaxation,
        Side parent,
        List<Split> candidates,
        bool isForced,
        Pseudocosts pseudocosts,
        Visit visit,
        Action<Split, Iterate, Iterate>? taken = null
    )
    {
        (BatchedPdhg lanes, CoverMatrix matrix) = (relaxation.Lanes, relaxation.Presolved.Matrix);
        double bound = Math.Max(parent.Bound, Math.Min(parent.Iterate.EstimatedBound, double.Lerp(parent.Bound, visit.ClosingBound, 0.9))),
            gap = Math.Min(visit.ClosingBound - bound, 1 + matrix.CoveredAt(bound)),
            bestScore = -1;
        Domain domain = relaxation.Presolved.DomainOf(parent.Branch);
        (Split Split, Iterate Yes, Iterate No) best = default;
        int round = 0;
        foreach (Split[] splits in pseudocosts.Rank(candidates, matrix).Chunk(BatchedPdhg.Count / 2))
        {
            lanes.Load(parent.Iterate, domain);
            Vector256<float> closing = Vector256.Create((float)(visit.ClosingBound - matrix.ObjectiveOffset));
            (Vector256<float> bounds, Vector256<float> losses) = Run(lanes, splits, closing, visit);
            Iterate Read(int lane) => lanes.Read(lane) with { EstimatedBound = matrix.ObjectiveOffset + losses[lane] };
            Side SideOf(int lane) =>
                relaxation.FixByReducedCost(splits[lane / 2].Apply(parent.Branch, matrix, lane % 2 == 0), Read(lane), visit);

            List<int> closed = [];
            for (int lane = 0; lane < 2 * splits.Length; lane += 2)
            {
                (double yes, double no) = (
                    matrix.ObjectiveOffset + losses[lane] - bound,
                    matrix.ObjectiveOffset + losses[lane + 1] - bound
                );
                if (!double.IsFinite(yes + no))
                    (yes, no) = (0, 0);
                pseudocosts.Learn(splits[lane / 2], matrix, yes, no, gap);
                double score = Pseudocosts.Score(yes, no, gap);
                if (score > bestScore && !(isForced && lane > 0))
                    (best, bestScore) = ((splits[lane / 2], Read(lane), Read(lane + 1)), score);
                if (
                    !isForced
                    && (yes > no ? lane : lane + 1) is int worse
                    && bounds[worse] >= 0.9999f * closing[0]
                    && SideOf(worse).Bound >= visit.ClosingBound
                )
                    closed.Add(worse);
            }

            closed.ForEach(lane => taken?.Invoke(splits[lane / 2], Read(lane & ~1), Read(lane | 1)));
            if (closed.Count > 0)
                return Remainder([.. closed.OrderByDescending(lane => losses[lane ^ 1]).Select(lane => SideOf(lane ^ 1))]);

            // The deeper the tree below, the more a better split is worth. Its levels are about the gap over a split's rise.
            if (++round >= Math.Min(MostRounds, RoundsPerSquaredLevel * gap * gap / bestScore) || isForced)
                break;
        }

        taken?.Invoke(best.Split, best.Yes!, best.No!);
        Side[] sides =
        [
            relaxation.FixByReducedCost(best.Split.Apply(parent.Branch, matrix, true), best.Yes!, visit),
            relaxation.FixByReducedCost(best.Split.Apply(parent.Branch, matrix, false), best.No!, visit),
        ];
        return isForced || sides[0].Iterate.EstimatedBound <= sides[1].Iterate.EstimatedBound ? sides : [sides[1], sides[0]];
    }

    // Each pair of lanes takes a split's yes and its no. A lane that is heading for the closing bound gets some more periods.
    private static (Vector256<float> Bounds, Vector256<float> Losses) Run(
        BatchedPdhg lanes,
        Split[] splits,
        Vector256<float> closing,
        Visit visit
    )
    {
        for (int lane = 0; lane < 2 * splits.Length; lane++)
            lanes.Decide(lane, splits[lane / 2], lane % 2 == 0);
        for (int period = 1; ; period++)
        {
            lanes.RunPeriod(Period, visit.Spend);
            if (period < ProbePeriods)
                continue;
            (Vector256<float> bounds, Vector256<float> losses) = lanes.Losses();
            bool mayClose = Vector256.GreaterThanAny(Vector256.Min(closing - bounds, losses - closing), Vector256<float>.Zero);
            if (!mayClose || period == ProbePeriods + MostPeriodsToClose)
                return (bounds, losses);
        }
    }

    // Every improvement lies on the open side of each of these splits, so in what those sides have in common.
    private static Side[] Remainder(Side[] open)
    {
        CoverBranch? common = open[0].Branch;
        foreach (Side side in open.Skip(1))
            common = common?.Intersect(side.Branch);
        return common is null ? [] : [new Side(common, open.Max(side => side.Bound), open[0].Iterate)];
    }
}
