using System.Security.Cryptography;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.Seed.Dispatch;
using Siting.Seed.Local;
using Siting.Tests.Engine;
using Siting.Tests.Site;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

public sealed class CheckpointTests : IDisposable
{
    private readonly TestLab lab = new();

    private string Latest => lab.Files["out/checkpoint/checkpoint"];

    [Fact]
    public void ALocalSolveKilledAgainAndAgain_ReachesTheOptimum()
    {
        for (int kills = 0; kills < 3; kills++)
        {
            DateTime before = File.GetLastWriteTimeUtc(Latest);
            Running solve = lab.Start(Solve("--resume"));
            Running.Until(() => solve.HasExited || File.GetLastWriteTimeUtc(Latest) > before, () => solve.Said);
            solve.Kill();
            if (kills == 1)
                Assert.Contains("Resuming after", solve.Said);
        }

        Finished run = Running.Siting(Solve("--resume"));
        Assert.Equal(("optimal", lab.SlowOptimum), ((string)run.Json["status"], (double)run.Json["objective"]));
        Assert.False(Directory.Exists(lab.Files["out/checkpoint"]));
    }

    [Fact]
    public void ADamagedCheckpoint_FallsBackToTheOneBefore()
    {
        long first = Branches(Running.Siting(Solve("--resume", "--time-limit", "2s")));
        Assert.True(Branches(Running.Siting(Solve("--resume", "--time-limit", "2s"))) >= first);
        File.WriteAllBytes(Latest, File.ReadAllBytes(Latest)[..^40]);
        Finished run = Running.Siting(Solve("--resume"));
        Assert.Contains("is damaged, so the checkpoint before it is used", run.Errors);
        Assert.Equal(("optimal", lab.SlowOptimum), ((string)run.Json["status"], (double)run.Json["objective"]));
    }

    [Fact]
    public void AChangedProblemOrALaterFormat_IsRefused_AndTheCheckpointStays()
    {
        Running.Siting(Solve("--time-limit", "1s"));
        byte[] saved = File.ReadAllBytes(Latest);
        Finished changed = Running.Siting("solve", lab.EndlessProblem, "--out", lab.Files["out"], "--resume");
        Assert.Equal((2, true), (changed.ExitCode, changed.Errors.Contains("has changed since this checkpoint")));
        Assert.Equal(saved, File.ReadAllBytes(Latest));

        saved[8] = 99;
        SHA256.HashData(saved.AsSpan(..^32), saved.AsSpan(^32..));
        File.WriteAllBytes(Latest, saved);
        Finished later = Running.Siting(Solve("--resume"));
        Assert.Equal((2, true), (later.ExitCode, later.Errors.Contains("format 99")));

        Running.Siting(Solve("--time-limit", "1s"));
        Assert.Equal(saved, File.ReadAllBytes(lab.Files["out/previous/checkpoint/checkpoint"]));
    }

    [Fact]
    public async Task AnotherBranchingVersion_KeepsTheIncumbentAndTheBound_AndReopensTheRoot()
    {
        var problem = Knapsack.Draw(3, 12);
        var saved = new JobState(99, [new StageState([new byte[12]], -5000, false)], [new Branch([7, 7, 7], -5000)], default);
        var job = new Job("job", 1, problem, new SearchRules(), saved);
        Assert.Equal((Doubt.Branching, 0, -5000), (job.Doubt, job.Outcome.Best.Objective, job.Outcome.Bound));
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

    public void Dispose() => lab.Dispose();

    private static long Branches(Finished run) => (long)run.Json["search"]["branches"];

    private string[] Solve(params string[] more) =>
        ["solve", lab.SlowProblem, "--threads", "1", "--json", "--out", lab.Files["out"], .. more];
}
