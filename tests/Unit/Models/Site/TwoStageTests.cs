using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.Seed.Local;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Models.Site;

public class TwoStageTests
{
    [Fact]
    public async Task TheRectangleAndItsSite_EqualBruteForce_AndTheBoundIsTrue()
    {
        using var solver = new LocalSolver(2);
        int worse = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            var random = new Random(seed);
            var method = new TwoStage(random.Next(1, 4), random.Next(1, 10), random.Next(1, 5), random.Next(4) / 4.0, seed % 2 == 0);
            SiteProblem problem = RuledSites.Draw(seed, 0.05) with { Listing = method };
            var sites = RuledSites.All(problem);
            ulong[] inReach = [.. Rectangles(problem, method).Where(cells => sites.Exists(site => (site.Site & ~cells) == 0))];
            Outcome outcome = (await solver.SolveAsync(problem.Model.Decode(problem.Encode()))).Outcome;
            Assert.Equal(
                (
                    seed,
                    sites.Count == 0 ? SolveStatus.Infeasible
                    : inReach.Length == 0 ? SolveStatus.Optimal
                    : SolveStatus.Heuristic
                ),
                (seed, outcome.Status)
            );
            if (inReach.Length == 0)
                continue;
            Block chosen = method.Rectangles(problem)[outcome.Stages.Count - 1];
            Assert.Equal((seed, inReach[0]), (seed, Cells(problem, chosen.Top, chosen.Left, chosen.Bottom + 1, chosen.Right + 1)));
            Assert.Equal(
                sites.First(site => (site.Site & ~inReach[0]) == 0).Objective,
                problem.Objective(SiteProblem.CellsOf(outcome.Best)).Value,
                1e-6
            );
            Assert.True(outcome.Bound <= sites[0].Objective + 1e-6, $"Seed {seed}");
            worse += outcome.Best.Objective > sites[0].Objective + 1e-6 ? 1 : 0;
        }

        Assert.InRange(worse, 10, 300);
    }

    private static ulong Cells(SiteProblem problem, int top, int left, int bottom, int right) =>
        SmallSites.Bits(
            Enumerable
                .Range(0, problem.Costs.Length)
                .Where(cell =>
                    cell / problem.Columns >= top
                    && cell / problem.Columns < bottom
                    && cell % problem.Columns >= left
                    && cell % problem.Columns < right
                )
        );

    private static IEnumerable<ulong> Rectangles(SiteProblem problem, TwoStage method)
    {
        (int block, double worst) = (method.BlockSide, problem.Costs.Where(double.IsFinite).DefaultIfEmpty().Max());
        return from top in Enumerable.Range(0, problem.Rows)
               from left in Enumerable.Range(0, problem.Columns)
               from height in Enumerable.Range(1, method.MaxSide)
               from width in Enumerable.Range(1, method.MaxSide)
               where
                   height * width <= method.MaxBlocks
                   && (top + height - 1) * block < problem.Rows
                   && (left + width - 1) * block < problem.Columns
               let cells = Cells(problem, top * block, left * block, (top + height) * block, (left + width) * block)
               let open = SmallSites.Cells(cells).Where(problem.IsOpen).ToArray()
               where open.Length >= method.MinOpenShare * SmallSites.Cells(cells).Length
               orderby Math.Round(open.Sum(cell => (method.Maximises ? 0 : worst + 1) - problem.Costs[cell]), 7) descending
               select cells;
    }
}
