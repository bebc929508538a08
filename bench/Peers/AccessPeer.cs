using Google.OrTools.LinearSolver;
using Siting.SearchCore.Models.Access;

namespace Siting.Bench.Peers;

/// <summary>
/// The p-median by the radius model (Elloumi, 2010), which has a variable for each distinct trip of a point and not for each pair.
/// The p-center by bisection on the trips, with a set cover for each.
/// </summary>
internal static class AccessPeer
{
    public static PeerAnswer Solve(AccessProblem problem, Mip mip) =>
        problem.Goal == AccessGoal.Total ? Median(problem, mip) : Center(problem, mip);

    private static IEnumerable<(int Candidate, double Trip)> Row(AccessProblem problem, int point) =>
        Enumerable
            .Range(0, problem.Trips.Candidates)
            .Select(candidate => (candidate, problem.Trips.Between(point, candidate)))
            .Where(pair => pair.Item2 < problem.Fallbacks[point]);

    private static Variable[] Facilities(AccessProblem problem, Mip mip)
    {
        Variable[] open = [.. Enumerable.Range(0, problem.Trips.Candidates).Select(_ => mip.Binary(0))];
        mip.Row(0, problem.Count, open.Select(facility => ((Variable?)facility, 1.0)));
        return open;
    }

    private static PeerAnswer Median(AccessProblem problem, Mip mip)
    {
        Variable[] open = Facilities(problem, mip);
        for (int point = 0; point < problem.Trips.Points; point++)
        {
            // Each variable says that the point goes further than one of its trips.
            IGrouping<double, int>[] rings =
            [
                .. Row(problem, point).GroupBy(pair => pair.Trip, pair => pair.Candidate).OrderBy(ring => ring.Key),
            ];
            double[] trips = [.. rings.Select(ring => ring.Key), problem.Fallbacks[point]];
            Variable nearer = mip.Continuous(problem.Weights[point] * trips[0], 1);
            nearer.SetLb(1);
            foreach ((int at, IGrouping<double, int> ring) in rings.Index())
            {
                Variable further = double.IsFinite(trips[at + 1])
                    ? mip.Continuous(problem.Weights[point] * (trips[at + 1] - trips[at]), 1)
                    : mip.Continuous(0, 0);
                mip.Row(
                    0,
                    double.PositiveInfinity,
                    [(further, 1), (nearer, -1), .. ring.Select(candidate => ((Variable?)open[candidate], 1.0))]
                );
                nearer = further;
            }
        }

        mip.Solve();
        return mip.Answer(mip.HasSolution ? mip.Objective : null);
    }

    private static PeerAnswer Center(AccessProblem problem, Mip mip)
    {
        IEnumerable<int> points = Enumerable.Range(0, problem.Trips.Points);
        double[] radii =
        [
            .. points
                .SelectMany(point => Row(problem, point).Select(pair => pair.Trip))
                .Union(problem.Fallbacks.Where(double.IsFinite))
                .Order(),
        ];
        (int least, int most) = (0, radii.Length - 1);
        while (least < most)
        {
            int middle = (least + most) / 2;
            mip.Clear();
            Variable[] open = Facilities(problem, mip);
            foreach (int point in points.Where(point => problem.Fallbacks[point] > radii[middle]))
                mip.Row(
                    1,
                    double.PositiveInfinity,
                    Row(problem, point).Where(pair => pair.Trip <= radii[middle]).Select(pair => ((Variable?)open[pair.Candidate], 1.0))
                );
            mip.Solve();
            if (!mip.HasSolution && !mip.IsInfeasible)
                break;
            (least, most) = mip.IsInfeasible
                ? (middle + 1, most)
                : (
                    least,
                    Array.BinarySearch(
                        radii,
                        problem.WorstOf([.. Enumerable.Range(0, open.Length).Where(candidate => open[candidate].SolutionValue() > 0.5)])
                    )
                );
        }

        return new PeerAnswer(least < most ? "stopped" : "optimal", mip.Seconds, radii[most], radii[least]);
    }
}
