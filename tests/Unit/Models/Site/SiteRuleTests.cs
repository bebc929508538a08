using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.Seed.Local;
using Siting.Tests.Support;
using Siting.Tests.Unit.Engine;

namespace Siting.Tests.Unit.Models.Site;

public sealed class SiteRuleTests : IDisposable
{
    private readonly LocalSolver solver = new(2);

    [Fact]
    public async Task RandomMixesOfRules_AgreeWithEnumeration_AndNoBoundPassesTheOptimum()
    {
        int binding = 0;
        for (int seed = 0; seed < 1000; seed++)
        {
            SiteProblem problem = RuledSites.Draw(seed);
            var sites = RuledSites.All(problem);
            AssertObjectives(seed, sites.Take(1).Select(site => site.Objective), await Solve(problem));
            if (sites is not [var (site, objective), ..])
                continue;
            binding += objective > SmallSites.Best(problem).Value.Objective + 1e-6 ? 1 : 0;
            ISearch search = problem.NextSearch([]);
            foreach (double margin in new[] { Descent.LeastMargin(search, objective), 15, double.PositiveInfinity })
                Descent.Follow(
                    search,
                    objective,
                    objective + margin,
                    branch => SiteSearchTests.Holds(problem, branch, SmallSites.Cells(site)),
                    $"Seed {seed}"
                );
        }

        Assert.InRange(binding, 150, 1000);
    }

    [Fact]
    public async Task TheBestFew_AgreeWithEnumeration()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            var listing = new BestOf(2 + (seed % 11), OnlyTies: seed % 5 == 0);
            SiteProblem problem = RuledSites.Draw(seed, 0.1) with { Listing = listing };
            var sites = RuledSites.All(problem);
            Outcome outcome = await Solve(problem);
            AssertObjectives(
                seed,
                sites
                    .Take(listing.Count)
                    .Select(site => site.Objective)
                    .Where(objective => !listing.OnlyTies || objective < sites[0].Objective + 1e-8),
                outcome
            );
            Assert.Equal(outcome.Answer.Solutions.Count, Bits(outcome).Distinct().Count());
        }
    }

    [Fact]
    public async Task EachSiteOfAShortlist_IsTheBestThatKeepsClearOfThoseBefore()
    {
        for (int seed = 0; seed < 300; seed++)
        {
            // Cells are 1 wide and 2 high.
            double distance = seed % 4 == 0 ? 0 : seed % 7 * 0.5 + 1;
            SiteProblem problem = RuledSites.Draw(seed, 0.1) with { Listing = new Shortlist(4, new(distance / 2, distance)) };
            var left = RuledSites.All(problem);
            Outcome outcome = await Solve(problem);
            List<double> expected = [];
            foreach (ulong found in Bits(outcome))
            {
                Assert.Contains(left, site => site.Site == found);
                expected.Add(left[0].Objective);
                ulong near =
                    found
                    | SmallSites.Bits(
                        Enumerable
                            .Range(0, problem.Costs.Length)
                            .Where(cell =>
                                SmallSites
                                    .Cells(found)
                                    .Any(own =>
                                        double.Hypot(
                                            (cell % problem.Columns) - (own % problem.Columns),
                                            2 * ((cell / problem.Columns) - (own / problem.Columns))
                                        ) < distance
                                    )
                            )
                    );
                left.RemoveAll(site => (site.Site & near) != 0);
            }

            AssertObjectives(seed, expected, outcome);
            Assert.True(expected.Count == 4 || left.Count == 0, $"Seed {seed}: the list ends early.");
        }
    }

    [Fact]
    public async Task ANoninferiorSetPastItsLimit_Stops()
    {
        var random = new Random(1);
        double[][] factors =
        [
            .. Enumerable.Range(0, 3).Select(_ => Enumerable.Range(0, 900).Select(_ => (double)random.Next(100)).ToArray()),
        ];
        Outcome outcome = await Solve(
            new SiteProblem(30, 30, factors[0], new SiteShape(14, 14, 1))
            {
                Factors = factors,
                Listing = new Noninferior([false, false, false], 20),
            }
        );
        Assert.Equal((SolveStatus.Stopped, true), (outcome.Status, outcome.Answer.Solutions.Count > 20));
    }

    public void Dispose() => solver.Dispose();

    private static IEnumerable<ulong> Bits(Outcome outcome) =>
        outcome.Answer.Solutions.Select(site => SmallSites.Bits(SiteProblem.CellsOf(site)));

    private static void AssertObjectives(int seed, IEnumerable<double> expected, Outcome outcome)
    {
        static string Show(IEnumerable<double> objectives) =>
            string.Join(" ", objectives.Select(objective => Math.Round(objective, 6) + 0.0));
        Assert.Equal(
            (seed, expected.Any() ? SolveStatus.Optimal : SolveStatus.Infeasible, Show(expected)),
            (seed, outcome.Status, Show(outcome.Answer.Solutions.Select(site => site.Objective)))
        );
    }

    private async Task<Outcome> Solve(SiteProblem problem) => (await solver.SolveAsync(problem.Model.Decode(problem.Encode()))).Outcome;
}
