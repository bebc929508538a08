using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Flows;
using Siting.SearchCore.Models.Site.Rules;
using Siting.Seed.Local;
using Siting.Tests.Support;
using Siting.Tests.Unit.Engine;

namespace Siting.Tests.Unit.Models.Site;

/// <summary>The flow bound's moats and priced totals.</summary>
public class MoatTests
{
    private static readonly int Problems = int.Parse(Environment.GetEnvironmentVariable("SITING_EXACT_PROBLEMS") ?? "40");

    // The site is the track of a wandering square, and the relaxed site is made up.
    [Fact]
    public void EverySiteOfABranch_CrossesItsMoats_AlsoOnceTheyAreInherited()
    {
        (int bound, int wide, int looped) = (0, 0, 0);
        for (int seed = 0; seed < 40 * Problems; seed++)
        {
            var random = new Random(seed);
            (SiteProblem problem, int[] site) = Wander(1 + (seed % 4), random);
            var search = new SiteSearch(problem);
            SiteBranch branch = FlowBoundTests.BranchAround(problem, site, random);
            OpenLand land = OpenLand.Of(search.Terrain, branch.Box, branch.Waypoints, null, double.PositiveInfinity);
            var field = new FlowField(land.Window, land.Fixings, new(0, [], 1), false);
            for (int piece = 0; piece < 5; piece++)
            {
                int spot = piece % 2 == 0 ? land.Window.SpotOf(random.GetItems(site, 1)[0]) : random.Next(land.Window.Costs.Length);
                for (int length = random.Next(1, 12); length > 0 && double.IsFinite(land.Window.Costs[spot]); length--)
                    (field.Shares[spot], spot) = (1, spot + land.Window.Steps[random.Next(4)]);
            }

            new MoatSeparator(land, field, problem.Rules.MinWidth).Separate(0.3f, Open(search, double.PositiveInfinity));
            Waypoint visit = new([Block.Of(random.GetItems(site, 1)[0], problem.Columns)], true);
            OpenLand tight = OpenLand.Of(
                search.Terrain,
                SiteBox.Of(site, problem.Columns),
                [.. branch.Waypoints, visit],
                field,
                double.PositiveInfinity
            );
            var child = new FlowField(tight.Window, tight.Fixings, field.Prices, false);
            child.Inherit(field, tight.Window, tight.LatestVisit);
            foreach ((Window window, List<MoatFamily> keeps) in new[] { (land.Window, field.Families), (tight.Window, child.Families) })
            {
                HashSet<int> spots = [.. site.Select(window.SpotOf)];
                bool IsOutline(int edge) => spots.Contains(edge / 2) != spots.Contains((edge / 2) - (edge % 2 == 0 ? 1 : window.Stride));
                foreach (Moat moat in keeps.Where(keep => keep.IsVisited || keep.Core.Any(spots.Contains)).SelectMany(keep => keep.Moats))
                {
                    double crossings =
                        (moat.Edges.Count(IsOutline) / 2.0) + moat.Loops.Sum(loop => spots.Contains(loop.Spot) ? loop.Weight : 0);
                    Assert.True(moat.Spots.Count(spots.Contains) >= moat.Width, $"Seed {seed}: a site has too few of a moat's spots.");
                    Assert.True(moat.Edges is [] || crossings > 1 - 1e-9, $"Seed {seed}: a site's outline does not cross a moat.");
                    (bound, wide, looped) = (bound + 1, wide + (moat.Width > 1 ? 1 : 0), looped + (moat.Loops is [] ? 0 : 1));
                }
            }
        }

        Assert.True(
            bound > 100 * Problems && wide > 5 * Problems && looped > 5 * Problems,
            $"Only {bound} moats, {wide} wide and {looped} with loops."
        );
    }

    [Fact]
    public void Bound_UnderTotalsAndRequiredCells_NeverPassesABranchsBestSite()
    {
        int priced = 0;
        for (int seed = 0; seed < 10 * Problems; seed++)
        {
            SiteProblem problem = RuledSites.Draw(seed, 0.7);
            problem = problem with
            {
                Rules = new() { Totals = problem.Rules.Totals, MustInclude = seed % 4 == 0 ? problem.Rules.MustInclude : [] },
            };
            List<(ulong Site, double Objective)> sites = RuledSites.All(problem);
            (SiteSearch search, Random random) = (new(problem), new(seed));
            for (int draw = 0; draw < 4 && sites.Count > 0; draw++)
            {
                SiteBranch branch = FlowBoundTests.BranchAround(
                    problem,
                    SmallSites.Cells(sites[random.Next(Math.Min(sites.Count, 100))].Site),
                    random
                );
                (ulong site, double best) = sites.First(each =>
                    SiteSearchTests.Holds(problem, new Branch(branch.Encode(), 0), SmallSites.Cells(each.Site))
                );
                Visit visit = Open(search, Descent.ScoreOf(search, best + Math.Max(1, search.Precision.Step)));
                double[] prices = [.. search.Terrain.Totals.Select(total => random.Next(3) * search.Terrain.Spread / total.Spread)];
                FlowBound flows = FlowBound.Of(search.Terrain, branch.Box, branch.Waypoints, null, prices, visit);
                flows.Maximise(visit);

                Assert.True(search.Precision.Objective(visit.Bound) <= best + 1e-9, $"Seed {seed}, draw {draw}: the bound passes {best}.");
                var window = new Window(search.Terrain, flows.Box);
                Fixing[] cells = window.Unfixed();
                var left = new SiteBranch(SitePhase.Cells, flows.Box with { Size = flows.Size }, cells);
                Assert.True(
                    flows.FixCells(window, cells, visit)
                        && SiteSearchTests.Holds(problem, new Branch(left.Encode(), 0), SmallSites.Cells(site)),
                    $"Seed {seed}, draw {draw}: a cell or the size is fixed wrongly."
                );
                priced += flows.Field.TotalPrices.Any(price => price > 0) ? 1 : 0;
            }
        }

        Assert.InRange(priced, 3 * Problems, int.MaxValue);
    }

    // Sites this small are solved without flows, which makes the optimum an independent one.
    [Fact]
    public async Task Search_AmongIslands_KeepsTheOptimumOfTheHulls()
    {
        using var solver = new LocalSolver(1);
        int waypoints = 0;
        for (int seed = 0; seed < Problems / 2; seed++)
        {
            SiteProblem problem = Islands(seed);
            if ((await solver.SolveAsync(problem)).Outcome.Best is { } best)
                waypoints += FlowBoundTests.Follow(problem, SiteProblem.CellsOf(best), best.Objective, seed);
        }

        Assert.InRange(waypoints, Problems / 16, int.MaxValue);
    }

    [Fact]
    public void Bound_OfTwoIslands_ChargesTheWholeWayBetweenThem()
    {
        static bool IsCheap(int cell) => cell / 30 is >= 3 and < 9 && cell % 30 is < 6 or >= 24;
        double[] costs = [.. Enumerable.Range(0, 12 * 30).Select(cell => IsCheap(cell) ? -100.0 : 20)];
        var search = new SiteSearch(new SiteProblem(12, 30, costs, new SiteShape(80, 100, 4)));
        const double Best = (72 * -100) + (18 * 20) + (4 * (30 + 6 + 5));
        Visit visit = Open(search, search.Precision.ScoreBound(Best + 50));

        SiteBox box = search.Problem.Everywhere() with { Columns = new(new(0, 5), new(24, 29)) };
        FlowBound.Of(search.Terrain, box, [], null, [], visit).Maximise(visit);

        // The gates alone charge only the way's outline, which leaves 360.
        Assert.InRange(search.Precision.Objective(visit.Bound), Best - 100, Best);
    }

    [Fact]
    public void AWarmStart_IsRedeemedOnlyWithinItsBranchAndBelowItsClosingBound()
    {
        Terrain terrain = new SiteSearch(Islands(0)).Terrain;
        var branch = new SiteBranch(SitePhase.Boxes, terrain.Problem.Everywhere().Half(upper: true))
        {
            Waypoints = [new([new(9, 9, 9, 9)], true)],
        };
        var window = new Window(terrain, branch.Box);
        var start = new BoxWarmStart(terrain.Shelf)
        {
            Flows = new FlowField(window, window.Unfixed(), new(0, [], 1), false),
            Origin = (branch, 100),
        };

        Assert.Same(start, terrain.Shelf.Take(start.ToHint(), branch with { Box = branch.Box.Half(upper: false) }, 100));
        Assert.Null(terrain.Shelf.Take(start.ToHint(), branch, 101));
        Assert.Null(terrain.Shelf.Take(start.ToHint(), branch with { Box = terrain.Problem.Everywhere() }, 100));
        Assert.Null(terrain.Shelf.Take(start.ToHint(), branch with { Waypoints = [branch.Waypoints[0] with { IsVisited = false }] }, 100));
        Assert.Null(terrain.Shelf.Take([1, 2, 3], branch, 100));
    }

    private static Visit Open(SiteSearch search, double cutoff)
    {
        var visit = new Visit(search, new BestSolutions(1, cutoff), _ => { }, () => { });
        visit.Begin(search.Root, null, null);
        return visit;
    }

    private static (SiteProblem Problem, int[] Site) Wander(int width, Random random)
    {
        const int Side = 22;
        (SortedSet<int> site, int row, int column, int heading) = ([], random.Next(Side - width), random.Next(Side - width), 0);
        for (int steps = random.Next(5, 70); steps > 0; steps--, heading = random.Next(4) == 0 ? random.Next(4) : heading)
        {
            site.UnionWith(Enumerable.Range(0, width * width).Select(at => ((row + (at / width)) * Side) + column + (at % width)));
            row = Math.Clamp(
                row
                    + (
                        heading == 0 ? 1
                        : heading == 1 ? -1
                        : 0
                    ),
                0,
                Side - width
            );
            column = Math.Clamp(
                column
                    + (
                        heading == 2 ? 1
                        : heading == 3 ? -1
                        : 0
                    ),
                0,
                Side - width
            );
        }

        double closed = random.GetItems([0, 0.03, 0.3], 1)[0];
        double[] costs =
        [
            .. Enumerable
                .Range(0, Side * Side)
                .Select(cell => !site.Contains(cell) && random.NextDouble() < closed ? double.PositiveInfinity : 1),
        ];
        return (
            new SiteProblem(Side, Side, costs, new SiteShape(site.Count, site.Count, 1)) { Rules = new() { MinWidth = width } },
            [.. site]
        );
    }

    // Cheap patches that are each too small for the site, on open land.
    private static SiteProblem Islands(int seed)
    {
        const int Side = 12;
        var random = new Random(seed);
        double[] costs =
        [
            .. Enumerable.Range(0, Side * Side).Select(_ => random.Next(30) == 0 ? double.PositiveInfinity : 20 + random.Next(15)),
        ];
        for (int island = 0; island < 5; island++)
        {
            int corner = (random.Next(Side - 2) * Side) + random.Next(Side - 2);
            for (int at = random.Next(4, 8); at > 0; at--)
                costs[corner + (at / 3 * Side) + (at % 3)] -= 30;
        }

        int size = random.Next(14, 24);
        return new SiteProblem(Side, Side, costs, new SiteShape(seed % 3 == 0 ? size / 2 : size, size, 2 + (seed % 4 * 2)))
        {
            Factors =
            [
                [.. costs.Select(_ => (double)random.Next(10))],
            ],
            Rules = new()
            {
                MinWidth = seed % 5 == 4 ? 2 : 1,
                AllowsHoles = seed % 7 > 0,
                Totals = seed % 2 == 0 ? [seed % 4 == 0 ? new TotalRule(0, Least: 5 * size) : new TotalRule(0, Most: 3.5 * size)] : [],
            },
        };
    }
}
