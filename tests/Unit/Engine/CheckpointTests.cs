using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.Seed.Dispatch;
using Siting.Seed.Local;
using Siting.Tests.Support;
using Siting.Tests.Unit.Models.Site;

namespace Siting.Tests.Unit.Engine;

public sealed class CheckpointTests
{
    [Fact]
    public async Task AnotherBranchingVersion_KeepsTheIncumbentAndTheBound_AndReopensTheRoot()
    {
        var problem = Knapsack.Draw(3, 12);
        var saved = new JobState(99, [new StageState([new byte[12]], -5000, false)], [new Branch([7, 7, 7], -5000)], default);
        var job = new Job("job", 1, problem, new SearchRules(), saved);
        Assert.Equal((ReopenReason.Branching, 0, -5000), (job.Doubt, job.Outcome.Best.Objective, job.Outcome.Bound));
        using var solver = new LocalSolver(1);
        Assert.Equal(
            problem.Optimum.Objective,
            (await solver.RunAsync(new JobRun(job), null, null, default)).Conclude().Outcome.Best.Objective
        );
    }

    [Fact]
    public async Task AShortlistThatReachedItsGap_GoesOnToTheProof()
    {
        using var solver = new LocalSolver(1);
        int reopened = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            SiteProblem problem = SmallSites.Draw(seed) with { Listing = new Shortlist(2) };
            var loose = new JobRun(new Job("job", 1, problem, new SearchRules(Gap: 0.9)));
            if ((await solver.RunAsync(loose, null, null, default)).Conclude().Outcome.Stages is not [{ IsProved: false }, _])
                continue;
            var tight = new Job("job", 2, problem, new SearchRules(), loose.Job.Snapshot().Save().BackToFirstUnproved());
            Outcome outcome = (await solver.RunAsync(new JobRun(tight), null, null, default)).Conclude().Outcome;
            Assert.Equal(
                (SolveStatus.Optimal, Math.Round(SmallSites.Best(problem).Value.Objective, 6)),
                (outcome.Status, Math.Round(outcome.Best.Objective, 6))
            );
            reopened++;
        }

        Assert.InRange(reopened, 5, 60);
    }
}
