using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.Studies.Problems;
using Siting.Tests.Support;
using Siting.Tests.Unit.Engine;
using Siting.Tests.Unit.Models.Site;

namespace Siting.Tests.Unit.Exact;

public sealed class EnumerationTests : IDisposable
{
    // The long run sets this to 2,000 or more.
    private static readonly int Problems = int.Parse(Environment.GetEnvironmentVariable("SITING_EXACT_PROBLEMS") ?? "240");
    private readonly Scratch files = new();

    [Fact]
    public Task ProblemsInCents_AgreeWithExactEnumeration() => CheckAll(0, _ => 0.01m);

    [Fact]
    public Task ProblemsInOtherSteps_AgreeWithExactEnumeration() =>
        CheckAll(1_000_000, seed => Money.Pick(new Random(~seed), 0.001m, 0.000001m, 0.05m, 1, 25));

    // The heuristics find a small problem's optimum first, which would hide a bound that is a step too high.
    [Fact]
    public void NoSiteBound_PassesTheOptimumByAStep()
    {
        int followed = 0;
        for (int seed = 0; seed < Problems; seed++)
        {
            MoneySite site = MoneySite.Draw(seed, 0.01m) with { Kind = ListKind.One };
            var problem = (SiteProblem)ProblemFile.Read(files.Write("problem.toml", site.Write(files))).Problem;
            var search = new SiteSearch(problem) { LeastCellsForFlows = seed % 2 == 0 ? 1 : 40 };
            int[] cells = SmallSites.Cells(site.Ranked().FirstOrDefault());
            if (search.TryValue(Bytes.From<int>(cells)) is not { Tolerance: 0 } best)
                continue;
            Descent.FollowByAStep(search, best, branch => SiteSearchTests.Holds(problem, branch, cells), $"Seed {seed}");
            followed++;
        }

        Assert.InRange(followed, Problems * 3 / 4, Problems);
    }

    public void Dispose() => files.Dispose();

    private async Task CheckAll(int firstSeed, Func<int, decimal> step)
    {
        for (int seed = firstSeed; seed < firstSeed + Problems; seed++)
        {
            MoneyProblem problem = (seed % 4) switch
            {
                0 => MoneyCover.Draw(seed, step(seed)),
                1 => MoneyRegion.Draw(seed, step(seed)),
                _ => MoneySite.Draw(seed, step(seed)),
            };
            Exception error = await Record.ExceptionAsync(async () => problem.Check(await problem.SolveAsync(files)));
            Assert.True(error is null, $"Seed {seed}: {error?.Message}\n{problem.Write(files)}");
        }
    }
}
