using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Flows;
using Siting.Seed.Local;
using Siting.Tests.Support;
using Siting.Tests.Unit.Engine;

namespace Siting.Tests.Unit.Models.Site;

public class FlowBoundTests
{
    [Fact]
    public void Bound_OfAnyBranchFromAnyStart_NeverPassesItsBestSite()
    {
        int branches = 0,
            tight = 0;
        for (int seed = 0; seed < 400; seed++)
        {
            SiteProblem problem = SmallSites.Draw(seed);
            List<(ulong Site, double Objective)> sites = [];
            SmallSites.ForEach(problem, (site, objective) => sites.Add((site, objective)));
            sites.Sort((one, other) => one.Objective.CompareTo(other.Objective));
            var search = new SiteSearch(problem);
            var random = new Random(seed);
            for (int draw = 0; draw < 6 && sites.Count > 0; draw++, branches++)
            {
                SiteBranch branch = BranchAround(problem, SmallSites.Cells(sites[random.Next(Math.Min(sites.Count, 300))].Site), random);
                var encoded = new Branch(branch.Encode(), search.Root.Bound);
                (ulong bestSite, double best) = sites.First(site => SiteSearchTests.Holds(problem, encoded, SmallSites.Cells(site.Site)));

                double cutoff = Descent.ScoreOf(search, best + Math.Max(1, search.Precision.Step));
                var visit = new Visit(search, new BestSolutions(1, cutoff), _ => { }, () => { });
                visit.Begin(encoded, null, null);
                FlowField start = draw % 3 == 0 ? Nonsense(new Window(search.Terrain, branch.Box), random) : null;
                FlowBound bound = FlowBound.Of(search.Terrain, branch.Box, branch.Waypoints, start, [], visit);
                Assert.True(bound is not null, $"Seed {seed}: a branch with a site has no land.");
                bound.Maximise(visit);
                double reached = search.Precision.Objective(visit.Bound);
                Assert.True(reached <= best + 1e-9, $"Seed {seed}, draw {draw}: {reached} passes {best}.");
                var window = new Window(search.Terrain, bound.Box);
                Fixing[] cells = window.Unfixed();
                Assert.True(bound.FixCells(window, cells, visit), $"Seed {seed}, draw {draw}: no site is left.");
                var narrowed = new Branch(new SiteBranch(SitePhase.Cells, bound.Box, cells).Encode(), 0);
                Assert.True(
                    SiteSearchTests.Holds(problem, narrowed, SmallSites.Cells(bestSite)),
                    $"Seed {seed}, draw {draw}: a cell is fixed wrongly."
                );
                tight += reached > best - 0.01 - (0.01 * Math.Abs(best)) ? 1 : 0;
            }
        }

        Assert.InRange(tight, branches / 4, branches);
    }

    [Fact]
    public void Search_WithFlowsOnSmallGrids_KeepsTheEnumeratedOptimum()
    {
        for (int seed = 1000; seed < 1400; seed++)
        {
            SiteProblem problem = SmallSites.Draw(seed);
            if (SmallSites.Best(problem) is var (site, objective))
                Follow(problem, SmallSites.Cells(site), objective, seed);
        }
    }

    // Sites this small are solved without flows, which makes the optimum an independent one.
    [Fact]
    public async Task Search_WithFlowsBetweenStreams_KeepsTheOptimumOfTheHulls()
    {
        using var solver = new LocalSolver(1);
        int waypoints = 0;
        for (int seed = 0; seed < 70; seed++)
        {
            SiteProblem problem = LandWithStreams(seed);
            if ((await solver.SolveAsync(problem)).Outcome.Best is { } best)
                waypoints += Follow(problem, SiteProblem.CellsOf(best), best.Objective, seed);
        }

        Assert.True(waypoints > 10, $"Only {waypoints} waypoints were decided.");
    }

    // Each tooth has cheap land behind a dear neck, and there are more of them than visits that get gates.
    [Fact]
    public void Search_OnAComb_ComesToAnEnd()
    {
        const int Rows = 24,
            Columns = 62;
        static double Cost(int row, int column) =>
            row >= 8 ? -10
            : column % 4 == 3 || (row == 0 && column > 2) ? double.PositiveInfinity
            : row >= 5 ? 5
            : -10;
        double[] costs = [.. Enumerable.Range(0, Rows * Columns).Select(cell => Cost(cell / Columns / 2, cell % Columns / 2))];
        var problem = new SiteProblem(Rows, Columns, costs, new SiteShape(400, costs.Length, 1));

        // The best site has all cheap land, and one column of each neck.
        int[] site = [.. Enumerable.Range(0, costs.Length).Where(cell => costs[cell] < 0 || (costs[cell] == 5 && cell % Columns % 8 == 0))];
        Assert.InRange(Follow(problem, site, problem.Objective(site).Value, 0), 7, 100);
    }

    [Fact]
    public void Separators_OfRandomLand_AreApartAndEachCutsEveryPath()
    {
        int cuts = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var terrain = new SiteSearch(LandWithStreams(seed)).Terrain;
            var window = new Window(terrain, SiteBox.Within(0, terrain.Rows - 1, 0, terrain.Columns - 1, 1, 1));
            var graph = new StripGraph(window, alongColumns: seed % 2 == 0);
            int[] strips = [.. Enumerable.Range(0, graph.Strips.Length)];
            if (strips.Length == 0)
                continue;
            bool[] isFree = [.. strips.Select(_ => random.Next(4) == 0)];
            List<int> from = [.. random.GetItems(strips, 2).Distinct()],
                to = [.. random.GetItems(strips, 2).Distinct()];

            List<int[]> separators = graph.Separators(from, to, isFree);
            int[] used = [.. separators.SelectMany(separator => separator)];
            Assert.Equal(used.Length, used.Distinct().Count(strip => !isFree[strip]));
            foreach (int[] separator in separators)
            {
                IEnumerable<int> Cells(IEnumerable<int> some) =>
                    some.SelectMany(strip =>
                        Enumerable.Range(0, graph.Strips[strip].Length).Select(at => graph.Strips[strip].Start + (at * graph.Step))
                    );
                HashSet<int> left = [.. Cells(strips.Except(separator))];
                Stack<int> reached = new(Cells(from).Where(left.Remove));
                while (reached.TryPop(out int spot))
                    window.Steps.Select(step => spot + step).Where(left.Remove).ToList().ForEach(reached.Push);
                Assert.True(left.IsSupersetOf(Cells(to.Except(separator))), $"Seed {seed}: a path avoids a separator.");
                cuts++;
            }
        }

        Assert.InRange(cuts, 300, int.MaxValue);
    }

    // Returns the most waypoints that a branch on the way had.
    internal static int Follow(SiteProblem problem, int[] site, double objective, int seed)
    {
        var search = new SiteSearch(problem) { LeastCellsForFlows = 1 };
        int waypoints = 0;
        bool Holds(Branch branch)
        {
            waypoints = Math.Max(waypoints, SiteBranch.Decode(branch.Decisions).Waypoints.Length);
            return SiteSearchTests.Holds(problem, branch, site);
        }

        foreach (double margin in new[] { Descent.LeastMargin(search, objective), 15, double.PositiveInfinity })
            Descent.Follow(search, objective, objective + margin, Holds, $"Seed {seed}");
        return waypoints;
    }

    internal static SiteBranch BranchAround(SiteProblem problem, int[] site, Random random)
    {
        SiteBox exact = SiteBox.Of(site, problem.Columns);
        Interval Widen(Interval end, int min, int max) => new Interval(end.Min - random.Next(2), end.Max + random.Next(3)).Clip(min, max);
        Extent WidenBoth(Extent ends, int count) => new(Widen(ends.First, 0, count - 1), Widen(ends.Last, 0, count - 1));
        Block AnyBlock(int _)
        {
            (int row, int column) = (random.Next(problem.Rows), random.Next(problem.Columns));
            return new Block(row, row + (random.Next(4) / 3), column, column + (random.Next(6) / 3));
        }

        var box = new SiteBox(
            WidenBoth(exact.Rows, problem.Rows),
            WidenBoth(exact.Columns, problem.Columns),
            Widen(exact.Size, problem.Shape.MinCells, problem.Shape.MaxCells)
        );
        IEnumerable<Block[]> ways = Enumerable
            .Range(0, random.Next(4))
            .Select(_ => Enumerable.Range(0, random.Next(1, 3)).Select(AnyBlock).ToArray());
        return new SiteBranch(SitePhase.Boxes, box.Tighten(99).Value)
        {
            Waypoints = [.. ways.Select(blocks => new Waypoint(blocks, SiteSearchTests.Visits(problem, site, blocks)))],
        };
    }

    private static FlowField Nonsense(Window window, Random random)
    {
        var field = new FlowField(window, window.Unfixed(), new(random.Next(-50, 100), [], 3 * random.NextSingle()), false);
        for (int spot = 0; spot < field.Shares.Length; spot++)
            (field.Shares[spot], field.FromLeft[spot], field.FromAbove[spot]) = (
                random.NextSingle(),
                random.Next(-9, 9) / 4f,
                random.Next(-9, 9) / 4f
            );
        return field;
    }

    // Cheap land lies on both banks of streams that end short of the grid's edge, so a relaxed site is tempted to come in pieces.
    private static SiteProblem LandWithStreams(int seed)
    {
        const int Side = 13;
        var random = new Random(seed);
        double[] costs = [.. Enumerable.Range(0, Side * Side).Select(_ => 20.0 + random.Next(5))];
        int Cell(int along, int across) => seed % 2 == 0 ? (along * Side) + across : (across * Side) + along;
        for (int across = random.Next(2, 4); across < Side - 2; across += random.Next(4, 7))
        {
            int ford = random.Next(Side);
            for (int along = 0; along < Side; along++)
                costs[Cell(along, across)] += Math.Abs(along - ford) > 1 ? double.PositiveInfinity : 0;
            foreach (int bank in new[] { across - 2, across - 1, across + 1, across + 2 })
            {
                for (int along = ford + 5 + random.Next(2); along < ford + 9; along++)
                    costs[Cell(along % Side, bank)] -= 15;
            }
        }

        int size = random.Next(10, 20);
        var shape = new SiteShape(size, size + (seed % 3), 4 + (seed % 4 * 3), perimeterSlack: seed % 5 == 0 ? 0.6m : null);
        return new SiteProblem(Side, Side, costs, shape);
    }
}
