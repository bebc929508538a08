using Siting.Bench.Simulation;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.Seed.Dispatch;
using Siting.Seed.Local;

namespace Siting.Tests.Unit.Models.Site;

/// <summary>Scenarios whose searches run at once, against enumeration.</summary>
public class ScenarioTests
{
    [Fact]
    public void InStorms_TheyOverlap_AndEachGetsItsOptimum()
    {
        int overlapped = 0;
        for (int seed = 0; seed < 80; seed++)
        {
            var schedule = new FaultSchedule(seed, Draw(seed));
            schedule.Cluster.Slowdown = 20_000;
            int most = 0;
            Outcome[] outcomes = schedule.Run(job =>
            {
                most = Math.Max(most, job.Ledgers.Count(ledger => !ledger.IsFinished));
                return null;
            });
            AssertOptimal(seed, outcomes[0]);
            overlapped += most > 1 ? 1 : 0;
        }

        Assert.InRange(overlapped, 15, 80);
    }

    [Fact]
    public async Task AfterAGap_TheyGoOnToTheirProofs()
    {
        using var solver = new LocalSolver(3);
        for (int seed = 0; seed < 60; seed++)
        {
            RunSnapshot loose = await solver.RunAsync(
                new JobRun(new Job("job", 1, Draw(seed), new SearchRules(Gap: 0.9))),
                null,
                null,
                default
            );
            var tight = new Job("job", 2, Draw(seed), new SearchRules(), loose.Job.Save().BackToFirstUnproved());
            AssertOptimal(seed, (await solver.RunAsync(new JobRun(tight), null, null, default)).Conclude().Outcome);
        }
    }

    private static SiteProblem Draw(int seed)
    {
        SiteProblem site = SmallSites.Draw(seed);
        return site with
        {
            Factors =
            [
                [.. site.Costs.Select(cost => double.IsFinite(cost) ? cost : 0)],
            ],
            Listing = new Scenarios([new([1], 0), new([-1], 2), new([2], 25), new([1], 1)]),
        };
    }

    private static void AssertOptimal(int seed, Outcome outcome)
    {
        SiteProblem problem = Draw(seed);
        double?[] optima =
        [
            .. ((Scenarios)problem.Listing).Sets.Select(set => SmallSites.Best(Scenarios.Weighted(problem, set))?.Objective),
        ];
        Assert.True(outcome.IsComplete, $"Seed {seed}");
        foreach ((double? optimum, Stage stage) in optima.Zip(outcome.Stages))
            Assert.Equal((seed, Math.Round(optimum ?? 0, 5)), (seed, Math.Round(stage.Incumbent.Best?.Objective ?? 0, 5)));
        Assert.Equal(optima.Length, outcome.Stages.Count);
    }
}
