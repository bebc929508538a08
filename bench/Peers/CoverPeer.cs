using Google.OrTools.LinearSolver;
using Siting.SearchCore.Models.Cover;

namespace Siting.Bench.Peers;

/// <summary>The model of Stanojević (2011), with existing facilities fixed open.</summary>
internal static class CoverPeer
{
    public static PeerAnswer Solve(CoverProblem problem, Mip mip)
    {
        Variable?[] Level(int count, int[] existing)
        {
            Variable?[] open =
            [
                .. Enumerable.Range(0, problem.CandidateCount).Select(_ => count + existing.Length > 0 ? mip.Binary(0) : null),
            ];
            foreach (int candidate in existing)
                open[candidate]!.SetLb(1);
            mip.Row(count + existing.Length, count + existing.Length, open.Select(facility => (facility, 1.0)));
            return open;
        }

        Variable?[] low = Level(problem.Level1Count, problem.Existing.Level1),
            high = Level(problem.Level2Count, problem.Existing.Level2);
        foreach (DemandPoint point in problem.Demand)
        {
            Variable covered = mip.Binary(-point.Weight);
            void Need(IEnumerable<Variable?> facilities) =>
                mip.Row(0, double.PositiveInfinity, [(covered, -1), .. facilities.Select(facility => (facility, 1.0))]);
            Need([.. point.Level1.Select(candidate => low[candidate]), .. point.Level1FromLevel2.Select(candidate => high[candidate])]);
            if (point.Level2 is not null)
                Need(point.Level2.Select(candidate => high[candidate]));
        }

        mip.Solve();
        static int[] Chosen(Variable?[] open) =>
            [.. Enumerable.Range(0, open.Length).Where(candidate => open[candidate]?.SolutionValue() > 0.5)];
        return mip.Answer(mip.HasSolution ? -problem.Covered(new CoverPlan(Chosen(low), Chosen(high))) : null);
    }
}
