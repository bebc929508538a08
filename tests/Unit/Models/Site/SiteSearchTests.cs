using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.Seed.Local;
using Siting.Tests.Support;
using Siting.Tests.Unit.Engine;

namespace Siting.Tests.Unit.Models.Site;

public class SiteSearchTests
{
    private static readonly Lazy<(ulong Site, double Objective)?[]> Optima = new(() =>
        [.. Enumerable.Range(0, 1000).Select(seed => SmallSites.Best(SmallSites.Draw(seed)))]
    );

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task Solve_SmallGrids_AgreesWithEnumeration(int threads)
    {
        using var solver = new LocalSolver(threads);
        for (int seed = 0; seed < Optima.Value.Length; seed++)
        {
            Outcome outcome = (await solver.SolveAsync(SmallSites.Draw(seed), new SearchRules(Restarts: (RestartMode)(seed % 3)))).Outcome;
            double? expected = Optima.Value[seed]?.Objective;
            Assert.True(
                outcome.Status == (expected is null ? SolveStatus.Infeasible : SolveStatus.Optimal),
                $"Seed {seed}: {outcome.Status}"
            );
            if (expected is { } optimum)
                Assert.True(Math.Abs(outcome.Best.Objective - optimum) < 1e-6, $"Seed {seed}: {outcome.Best.Objective}, not {optimum}");
        }

        Assert.InRange(Optima.Value.Count(optimum => optimum is null), 50, 400);
    }

    [Fact]
    public void Bounds_OnTheWayToAnOptimum_NeverPassIt()
    {
        for (int seed = 0; seed < Optima.Value.Length; seed++)
        {
            if (Optima.Value[seed] is not var (site, objective))
                continue;
            SiteProblem problem = SmallSites.Draw(seed);
            ISearch search = problem.NextSearch([]);
            foreach (double margin in new[] { Descent.LeastMargin(search, objective), 15, double.PositiveInfinity })
                Descent.Follow(
                    search,
                    objective,
                    objective + margin,
                    branch => Holds(problem, branch, SmallSites.Cells(site)),
                    $"Seed {seed}"
                );
        }
    }

    // Too large to enumerate, but any valid site must survive bounds that are told of nothing better.
    [Fact]
    public async Task Bounds_OnLargerGrids_NeverCutOffAGoodSite()
    {
        using var solver = new LocalSolver(1);
        for (int seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            int size = random.Next(12, 32);
            double[] costs =
            [
                .. Enumerable
                    .Range(0, 18 * 22)
                    .Select(cell =>
                        random.Next(12) == 0
                            ? double.PositiveInfinity
                            : random.Next(30) + Math.Round(25 * Math.Sin((cell % 22 / 3.0) + seed) * Math.Cos(cell / 22 / 2.5))
                    ),
            ];
            var problem = new SiteProblem(
                18,
                22,
                costs,
                new SiteShape(size, size + (seed % 3), 8 + (seed % 5 * 4), perimeterSlack: seed % 4 == 0 ? 0.3m : null)
            );
            Solution best = (await solver.SolveAsync(problem)).Outcome.Best;
            Descent.Follow(
                problem.NextSearch([]),
                best.Objective,
                best.Objective + 1,
                branch => Holds(problem, branch, SiteProblem.CellsOf(best)),
                $"Seed {seed}"
            );

            double[] transposed = [.. Enumerable.Range(0, costs.Length).Select(cell => costs[(cell % 18 * 22) + (cell / 18)])];
            Assert.Equal(
                best.Objective,
                (await solver.SolveAsync(new SiteProblem(22, 18, transposed, problem.Shape))).Outcome.Best.Objective
            );
        }
    }

    [Fact]
    public async Task Solve_RingAroundADearCell_KeepsTheHole()
    {
        using var solver = new LocalSolver(1);
        Outcome outcome = (await solver.SolveAsync(new SiteProblem(3, 3, [1, 1, 1, 1, 99, 1, 1, 1, 1], new SiteShape(8, 8, 2)))).Outcome;
        Assert.Equal(8 + (2 * 8), outcome.Best.Objective);
    }

    [Fact]
    public async Task Solve_EveryCellEqual_IsProvedWithoutListingTheTies()
    {
        using var solver = new LocalSolver(1);
        Outcome outcome = (
            await solver.SolveAsync(new SiteProblem(300, 300, [.. Enumerable.Repeat(7.0, 90_000)], new SiteShape(222, 222, 3)))
        ).Outcome;
        Assert.Equal((SolveStatus.Optimal, (222 * 7) + (3 * 30.0)), (outcome.Status, outcome.Best.Objective));
        Assert.InRange(outcome.Tally.Branches, 1, 10);
    }

    [Fact]
    public void Codec_RoundTrips()
    {
        for (int seed = 0; seed < 50; seed++)
        {
            SiteProblem problem = SmallSites.Draw(seed),
                copy = (SiteProblem)problem.Model.Decode(problem.Encode());
            Assert.Equal((problem.Rows, problem.Columns, problem.Shape), (copy.Rows, copy.Columns, copy.Shape));
            Assert.Equal(problem.Costs, copy.Costs);
        }
    }

    internal static bool Visits(SiteProblem problem, int[] site, Block[] blocks) =>
        site.Select(cell => Math.DivRem(cell, problem.Columns))
            .Any(at =>
                blocks.Any(block =>
                    block.Top <= at.Quotient && at.Quotient <= block.Bottom && block.Left <= at.Remainder && at.Remainder <= block.Right
                )
            );

    internal static bool Holds(SiteProblem problem, Branch branch, int[] site)
    {
        SiteBranch decided = SiteBranch.Decode(branch.Decisions);
        (_, SiteBox box, Fixing[] cells) = decided;
        if (
            !box.Holds(SiteBox.Of(site, problem.Columns))
            || decided.Waypoints.Any(way => Visits(problem, site, way.Blocks) != way.IsVisited)
        )
            return false;
        int stride = box.Columns.Longest + 2;
        HashSet<int> spots =
        [
            .. site.Select(cell =>
                (((cell / problem.Columns) - box.Rows.First.Min + 1) * stride) + (cell % problem.Columns) - box.Columns.First.Min + 1
            ),
        ];
        return cells is null
            || Enumerable.Range(0, cells.Length).All(spot => cells[spot] != (spots.Contains(spot) ? Fixing.Out : Fixing.In));
    }
}
