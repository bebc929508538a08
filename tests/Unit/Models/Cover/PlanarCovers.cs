using Google.OrTools.LinearSolver;
using Siting.SearchCore.Models.Cover;

namespace Siting.Tests.Unit.Models.Cover;

/// <summary>Random problems that are too large to enumerate, and their optima by SCIP.</summary>
internal static class PlanarCovers
{
    public static CoverProblem Draw(int seed)
    {
        var random = new Random(seed);
        (double X, double Y)[] places = [.. Enumerable.Range(0, 90).Select(_ => (random.NextDouble(), random.NextDouble()))];
        int[] Within((double X, double Y) at, double radius) =>
            [.. Enumerable.Range(0, places.Length).Where(place => double.Hypot(places[place].X - at.X, places[place].Y - at.Y) <= radius)];
        bool hasLevel2 = seed % 3 > 0;
        DemandPoint[] demand =
        [
            .. places.Select(at => new DemandPoint(
                random.Next(1, 100),
                Within(at, 0.15),
                Within(at, 0.17),
                hasLevel2 ? Within(at, 0.3) : null
            )),
        ];
        return new CoverProblem(demand, places.Length, hasLevel2 ? 7 : 11, hasLevel2 ? 3 : 0, null, CoverMethod.Auto);
    }

    public static double SolveWithScip(CoverProblem problem)
    {
        using Solver scip = Solver.CreateSolver("SCIP");
        Variable[] low = scip.MakeBoolVarArray(problem.CandidateCount),
            high = scip.MakeBoolVarArray(problem.CandidateCount);
        foreach (DemandPoint point in problem.Demand)
        {
            Variable covered = scip.MakeNumVar(0, 1, "");
            scip.Objective().SetCoefficient(covered, point.Weight);
            scip.Add(covered <= point.Level1.Select(at => low[at]).Concat(point.Level1FromLevel2.Select(at => high[at])).ToArray().Sum());
            if (point.Level2 is not null)
                scip.Add(covered <= point.Level2.Select(at => high[at]).ToArray().Sum());
        }

        scip.Add(low.Sum() == problem.Level1Count);
        scip.Add(high.Sum() == problem.Level2Count);
        scip.Objective().SetMaximization();
        using var exact = new MPSolverParameters();
        exact.SetDoubleParam(MPSolverParameters.DoubleParam.RELATIVE_MIP_GAP, 0);
        Assert.Equal(Solver.ResultStatus.OPTIMAL, scip.Solve(exact));
        return Math.Round(scip.Objective().Value());
    }
}
