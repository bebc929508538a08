using System.Text.RegularExpressions;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Checkpoints;

/// <summary>What is left of a job when Siting, its memory or its disk fails.</summary>
public sealed class OwnFaultTests : IDisposable
{
    private readonly Scratch files = new();

    // A small site on a large grid needs several times the grid's memory for its sums.
    [Fact]
    public void ASolveOutOfMemory_SaysSo_AndLeavesItsCheckpoint()
    {
        files.RandomGrid("land.asc", 1500, 1);
        string[] solve =
        [
            "solve",
            files.Write("p.toml", "model = 'site'\n[site]\ncells = 4\n[[factor]]\nraster = 'land.asc'"),
            "--json",
            "--out",
            files["out"],
        ];
        using var starved = new Running(Running.SitingPath, solve, null, ("DOTNET_GCHeapHardLimit", "0xB000000"));
        Finished run = starved.Wait();
        Assert.Contains("ran out of memory", run.Errors);
        Assert.DoesNotContain("Exception", run.Errors);
        Assert.Equal("stopped", (string)run.Json["status"]);

        Finished resumed = Running.Siting([.. solve, "--resume"]);
        Assert.Equal(("optimal", true), ((string)resumed.Json["status"], resumed.Errors.Contains("Resuming after")));
    }

    [SkippableTheory]
    [InlineData("--json", "\"status\": \"optimal\"")]
    [InlineData("--threads=1", "Proved: these are all")]
    public void AFullFolder_DoesNotTakeTheAnswerWithIt(string flag, string printed)
    {
        Tools.Need(Running.ToEnd(Tools.Find("unshare"), "-rm", "true").ExitCode == 0, "the right to make namespaces");
        const string OnASmallDisk = "mount -t tmpfs -o size=16k none \"$0\" && exec \"$@\"";
        string full = Directory.CreateDirectory(files["full"]).FullName;
        using var solve = new Running(
            "unshare",
            ["-rm", "sh", "-c", OnASmallDisk, full, Running.SitingPath, "solve", Tools.Example("six-towns"), "--out", full, flag],
            null,
            ("TMPDIR", files.Root)
        );
        Finished run = solve.Wait();
        Assert.Equal((2, true), (run.ExitCode, run.Output.Contains(printed)));

        string kept = Regex.Match(run.Errors, @"without searching again, run: siting result (\S+) --out DIR").Groups[1].Value;
        Finished written = Running.Siting("result", kept, "--out", files["elsewhere"], "--json");
        Assert.Equal(
            ("optimal", Running.Siting("solve", Tools.Example("six-towns"), "--json").Json["solutions"].ToJsonString()),
            ((string)written.Json["status"], written.Json["solutions"].ToJsonString())
        );
        Assert.True(File.Exists(files["elsewhere/report.html"]));
    }

    public void Dispose() => files.Dispose();
}
