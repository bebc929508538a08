using Google.OrTools.LinearSolver;
using Siting.SearchCore.Linear;

namespace Siting.Tests.Unit.Linear;

public class LinearProgramTests
{
    [Fact]
    public void Solve_AsRowsAndBoundsChange_AgreesWithGlop()
    {
        int infeasible = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            var random = new Random(seed);
            double[] costs = [.. Enumerable.Range(0, random.Next(3, 30)).Select(_ => (double)random.Next(-9, 10))];
            var ours = new LinearProgram(costs, 1e-9);
            using Solver glop = Solver.CreateSolver("GLOP");
            Variable[] columns = glop.MakeNumVarArray(costs.Length, 0, 1);
            for (int column = 0; column < costs.Length; column++)
                glop.Objective().SetCoefficient(columns[column], costs[column]);
            for (int round = 0; round < 12; round++)
            {
                Term[] terms =
                [
                    .. Enumerable
                        .Range(0, costs.Length)
                        .Where(_ => random.Next(3) == 0)
                        .Select(column => new Term(column, random.Next(-2, 4))),
                ];
                double lower = (terms.Sum(term => term.Coefficient) / 2) - random.Next(2),
                    upper = random.Next(3) == 0 ? lower + random.Next(2) : double.PositiveInfinity;
                ours.AddRow(terms, lower, upper);
                Constraint row = glop.MakeConstraint(lower, upper);
                foreach (Term term in terms)
                    row.SetCoefficient(columns[term.Index], term.Coefficient);
                (int changed, int least) = (random.Next(costs.Length), random.Next(2));
                int most = random.Next(least, 2);
                ours.SetBounds(changed, least, most);
                columns[changed].SetBounds(least, most);

                ours.Solve(double.PositiveInfinity, _ => { });
                double expected = glop.Solve() == Solver.ResultStatus.OPTIMAL ? glop.Objective().Value() : double.PositiveInfinity;
                if (double.IsInfinity(expected))
                    infeasible++;
                Assert.True(
                    ours.Bound == expected || (ours.Bound <= expected + 1e-9 && ours.Bound > expected - 1e-5),
                    $"Seed {seed}: {ours.Bound}, not {expected}"
                );
            }
        }

        Assert.InRange(infeasible, 20, 1000);
    }
}
