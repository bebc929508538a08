using System.Security.Cryptography;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Checkpoints;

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
        Assert.Equal(("optimal", TestLab.SlowOptimum), ((string)run.Json["status"], (double)run.Json["objective"]));
        Assert.False(Directory.Exists(lab.Files["out/checkpoint"]));
    }

    [Fact]
    public void ADamagedCheckpoint_FallsBackToTheOneBefore()
    {
        long first = Branches(Running.Siting(Solve("--resume", "--time-limit", "0.4s")));
        Assert.True(Branches(Running.Siting(Solve("--resume", "--time-limit", "0.4s"))) >= first);
        File.WriteAllBytes(Latest, File.ReadAllBytes(Latest)[..^40]);
        Finished run = Running.Siting(Solve("--resume"));
        Assert.Contains("is damaged, so the checkpoint before it is used", run.Errors);
        Assert.Equal(("optimal", TestLab.SlowOptimum), ((string)run.Json["status"], (double)run.Json["objective"]));
    }

    [Fact]
    public void AChangedProblemOrALaterFormat_IsRefused_AndTheCheckpointStays()
    {
        Running.Siting(Solve("--time-limit", "0.4s"));
        byte[] saved = File.ReadAllBytes(Latest);
        Finished changed = Running.Siting("solve", lab.EndlessProblem, "--out", lab.Files["out"], "--resume");
        Assert.Equal((2, true), (changed.ExitCode, changed.Errors.Contains("has changed since this checkpoint")));
        Assert.Equal(saved, File.ReadAllBytes(Latest));

        saved[8] = 99;
        SHA256.HashData(saved.AsSpan(..^32), saved.AsSpan(^32..));
        File.WriteAllBytes(Latest, saved);
        Finished later = Running.Siting(Solve("--resume"));
        Assert.Equal((2, true), (later.ExitCode, later.Errors.Contains("format 99")));

        Running.Siting(Solve("--time-limit", "0.4s"));
        Assert.Equal(saved, File.ReadAllBytes(lab.Files["out/previous/checkpoint/checkpoint"]));
    }

    public void Dispose() => lab.Dispose();

    private static long Branches(Finished run) => (long)run.Json["search"]["branches"];

    private string[] Solve(params string[] more) =>
        ["solve", lab.SlowProblem, "--threads", "1", "--json", "--out", lab.Files["out"], .. more];
}
