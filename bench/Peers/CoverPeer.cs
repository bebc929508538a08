using Google.OrTools.LinearSolver;
using Siting.SearchCore.Models.Cover;

namespace Siting.Bench.Peers;

/// <summary>The model of Stanojević (2011), with existing facilities fixed open. A target or a budget is one more row.</summary>
internal static class CoverPeer
{
    public static PeerAnswer Solve(CoverProblem problem, Mip mip)
    {
        PeerAnswer given = SolveOne(problem, mip);
        for (int count = problem.HasCurve ? problem.Level1Count - 1 : 0; count > 0 && mip.IsOptimal; count--)
        {
            mip.Clear();
            given = given with { Status = SolveOne(problem.WithLevel1Count(count), mip).Status, Seconds = mip.Seconds };
        }

        return given;
    }

    private static PeerAnswer SolveOne(CoverProblem problem, Mip mip)
    {
        Variable?[] Level(int count, int[] existing, bool isSought = false)
        {
            Variable?[] open =
            [
                .. Enumerable
                    .Range(0, problem.CandidateCount)
                    .Select(_ => count + existing.Length > 0 ? mip.Binary(isSought ? 1 : 0) : null),
            ];
            foreach (int candidate in existing)
                mip.WithCost(open[candidate]!, 0).SetLb(1);
            mip.Row(
                isSought || problem.Budget is not null ? 0 : count + existing.Length,
                count + existing.Length,
                open.Select(facility => (facility, 1.0))
            );
            return open;
        }

        Variable?[] low = Level(problem.Level1Count, problem.Existing.Level1, isSought: problem.Target is not null),
            high = Level(problem.Level2Count, problem.Existing.Level2);
        if (problem.Budget is { } budget)
            mip.Row(0, budget.Limit, low.Concat(high).Zip(budget.Costs).Where(facility => facility.First?.Lb() == 0));
        Constraint? target = problem.Target is null ? null : mip.Row(problem.Needed.Value, double.PositiveInfinity, []);
        foreach (DemandPoint point in problem.Demand)
        {
            Variable covered = mip.Binary(target is null ? -point.Weight : 0);
            target?.SetCoefficient(covered, point.Weight);
            void Need(IEnumerable<Variable?> facilities) =>
                mip.Row(0, double.PositiveInfinity, [(covered, -1), .. facilities.Select(facility => (facility, 1.0))]);
            Need([.. point.Level1.Select(candidate => low[candidate]), .. point.Level1FromLevel2.Select(candidate => high[candidate])]);
            if (point.Level2 is not null)
                Need(point.Level2.Select(candidate => high[candidate]));
        }

        mip.Solve();
        static int[] Chosen(Variable?[] open) =>
            [.. Enumerable.Range(0, open.Length).Where(candidate => open[candidate]?.SolutionValue() > 0.5)];
        return mip.Answer(
            !mip.HasSolution ? null
            : target is null ? -problem.Covered(new CoverPlan(Chosen(low), Chosen(high)))
            : Math.Round(mip.Objective)
        );
    }
}
