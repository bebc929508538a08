using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Fronts;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.Rules;

namespace Siting.Tests.Unit.Models.Site;

/// <summary>The bounds of the noninferior set.</summary>
public class NoninferiorTests
{
    private static readonly int Problems = int.Parse(Environment.GetEnvironmentVariable("SITING_EXACT_PROBLEMS") ?? "40");

    // Fixed polyominoes, sequence A001168 of the OEIS.
    [Theory]
    [InlineData(1, 1)]
    [InlineData(4, 19)]
    [InlineData(9, 9_910)]
    [InlineData(13, 1_903_890)]
    public void TheDiagrams_HoldEveryPolyomino_Once(int cells, long published)
    {
        long shapes = 0;
        for (int length = 1; length <= cells; length++)
        {
            for (int width = 1; width <= Math.Min(length, cells + 1 - length); width++)
            {
                ShapeDiagram diagram = ShapeDiagram.Build(new SiteShape(cells, cells), length, width, int.MaxValue, _ => { });
                List<long> paths = [0, 1];
                foreach (ShapeDiagram.Node node in diagram.Nodes.Skip(2))
                    paths.Add(paths[node.Out] + paths[node.In]);
                shapes += (length == width ? 1 : 2) * diagram.Roots.Sum(root => paths[root.Node]);
            }
        }

        Assert.Equal(published, shapes);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void UnderAnyRules_TheSet_AgreesWithEnumeration(bool usesDiagrams)
    {
        for (int seed = 0; seed < 8 * Problems; seed++)
        {
            bool[] maximises = [seed % 2 == 0, seed % 3 == 0];
            SiteProblem problem = RuledSites.Draw(seed, 0.1);
            var board = new RuledSites.Board(problem.Rows, problem.Columns);
            double Measure(ulong site, int factor) => (maximises[factor] ? -1 : 1) * RuledSites.Total(problem.Factors[factor], site);
            (int Half, double A, double B) Measures(ulong site) => (board.Half(site), Measure(site, 0), Measure(site, 1));
            List<(int Half, double A, double B)> front = [];
            foreach (var point in RuledSites.All(problem).Select(site => Measures(site.Site)).Distinct().Order())
            {
                if (!front.Exists(other => other.Half <= point.Half && other.A <= point.A && other.B <= point.B))
                    front.Add(point);
            }

            var search = new FrontSearch(problem, new Noninferior(maximises)) { UsesDiagrams = usesDiagrams };
            IEnumerable<ulong> found = Complete(search, search.CreateBrancher(), [])
                .Select(site => SmallSites.Bits(SiteProblem.CellsOf(site)));
            Assert.Equal((seed, string.Join(" ", front)), (seed, string.Join(" ", found.Select(Measures).Order())));
        }
    }

    // Against the rest of the true front the bounds are at their sharpest. The brancher has seen the whole front before.
    [Fact]
    public void ASiteThatIsTakenOutOfTheFront_IsFoundAgain()
    {
        int sites = 0;
        for (int seed = 0; seed < Problems; seed++)
        {
            var random = new Random(seed);
            (SiteProblem problem, Noninferior listing) = Draw(seed, random);
            var grown = new FrontSearch(problem, listing) { UsesDiagrams = false };
            MeasuredSite[] front = Complete(grown, grown.CreateBrancher(), []);
            var search = new FrontSearch(problem, listing);
            IBrancher brancher = search.CreateBrancher();
            foreach (double kept in new[] { 0, 0.9, 0.97 })
                Assert.Equal((seed, Show(front)), (seed, Show(Complete(search, brancher, front.Where(_ => random.NextDouble() < kept)))));
            sites += front.Length;
        }

        Assert.True(sites > 20 * Problems, $"Only {sites} sites.");
    }

    [Fact]
    public void TheSetOfThirtyCells_HoldsTheBestSite_ForEachWeighting()
    {
        var random = new Random(1);
        double[] first = [.. Enumerable.Range(0, 400).Select(_ => (double)random.Next(100))],
            second = [.. first.Select(value => 100 - value + random.Next(60))];
        var problem = new SiteProblem(20, 20, first, new SiteShape(30, 30, perimeterSlack: 0.1m)) { Factors = [first, second] };
        var search = new FrontSearch(problem, new Noninferior([false, false]));
        MeasuredSite[] front = Complete(search, search.CreateBrancher(), []);
        foreach (double share in new[] { 0, 0.25, 0.5, 0.75, 1 })
        {
            double[] costs = [.. first.Zip(second, (a, b) => (share * a) + ((1 - share) * b))];
            var weighted = new SiteSearch(problem with { Costs = costs });
            Assert.Equal(
                Finish(weighted, weighted.CreateBrancher(), weighted.EmptyIncumbent).Best.Objective,
                front.Min(site => SiteProblem.CellsOf(site).Sum(cell => costs[cell]))
            );
        }
    }

    private static (SiteProblem, Noninferior) Draw(int seed, Random random)
    {
        (int rows, int columns, int most) = (random.Next(5, 12), random.Next(5, 12), random.Next(5, 10));
        double Value() =>
            (seed % 4) switch
            {
                0 => random.Next(3),
                1 => random.Next(-50, 50) / 10.0,
                2 => random.NextDouble(),
                _ => random.Next(30) == 0 ? 1e12 : random.Next(1000),
            };
        double[][] factors =
        [
            .. Enumerable
                .Range(0, 1 + (seed % 3))
                .Select(_ =>
                    new double[rows * columns]
                        .Select(_ => Value())
                        .ToArray()
                ),
        ];
        double[] costs = [.. factors[0].Select(value => random.Next(12) == 0 ? double.PositiveInfinity : value)];
        var shape = new SiteShape(most - random.Next(3), most, 1, perimeterSlack: random.Next(2) == 0 ? 0.2m : null);
        TotalRule[] totals =
            random.Next(3) == 0 ? [new(factors.Length - 1, Most: most * factors[^1].Order().ElementAt(rows * columns / 2))] : [];
        return (
            new SiteProblem(rows, columns, costs, shape)
            {
                Factors = factors,
                Rules = new SiteRules { Totals = totals },
            },
            new Noninferior([.. factors.Select(_ => random.Next(3) == 0)])
        );
    }

    private static string Show(MeasuredSite[] front) => string.Join("; ", front.Select(site => string.Join(" ", site.Measures)).Order());

    private static MeasuredSite[] Complete(FrontSearch search, IBrancher brancher, IEnumerable<Solution> known) =>
        ((SiteFront)Finish(search, brancher, search.EmptyIncumbent.WithFeasible(search, known))).Sites;

    private static Incumbent Finish(ISearch search, IBrancher brancher, Incumbent known)
    {
        var subtree = new Subtree(search, brancher, search.Root, known, new SearchRules(Restarts: RestartMode.Never), long.MaxValue);
        while (!subtree.HasEnded)
            subtree.Step();
        return subtree.Incumbent;
    }
}
