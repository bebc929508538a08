using System.Diagnostics;
using System.Text.Json.Nodes;
using Siting.Bench.Targets;
using Siting.Messages;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

public sealed class LabTests : IDisposable
{
    private readonly TestLab lab = new();

    [SkippableFact]
    public void OneNodeJoinsLateAndOneLeaves_BothSearch_AndTheOptimumIsTheLocalOne()
    {
        Running early = lab.StartNode("early");
        early.WaitFor("Waiting for the seed");
        lab.StartSeed();
        early.WaitFor("Joined");

        // The late node joins a job that no machine can finish, and the next job is then shared from its start.
        string endless = lab.Submit(lab.EndlessProblem);
        lab.UntilSearching("early");
        lab.StartNode("late");
        lab.UntilSearching("early", "late");
        lab.Run("cancel", endless);
        NodeSummary[] idle = lab.Until(_ => true).Nodes;
        string job = lab.Submit(lab.SlowProblem);
        lab.Until(cluster => cluster.Nodes.Zip(idle).All(node => node.First.Branches > node.Second.Branches));
        Assert.NotEqual(ProcessPriorityClass.Normal, Process.GetProcessById(early.Id).PriorityClass);
        early.Signal("TERM");
        Assert.Equal(0, early.Wait().ExitCode);
        Assert.Contains("Handed all work back", early.Said);

        JsonNode search = lab.AssertProves(job)["search"];
        Assert.Equal(
            ["early", "late"],
            search["nodes"].AsArray().Where(node => (long)node["branches"] > 0).Select(node => (string)node["name"]).Order()
        );
        Assert.True((long)search["steals"] > 0);
        Assert.Equal("stopped", (string)lab.Run("result", endless, "--json").Json["status"]);
        long before = lab.Until(_ => true).Jobs[0].Branches;
        Assert.Equal(0, lab.Run("resume", endless, "--time-limit", "2s").ExitCode);
        Assert.True((long)lab.Run("result", endless, "--wait", "--json").Json["search"]["branches"] > before);
    }

    [SkippableFact]
    public void Jobs_WaitQueueStopAndAreFetched_WithNoCopyOfTheInput()
    {
        lab.StartSeed();
        string hour = $"{(DateTime.Now.Hour + 3) % 24}";
        lab.StartNode("asleep", "--hours", $"{hour}:00-{hour}:01").WaitFor("Joined");
        lab.Files.RandomGrid("input/land.asc", 30, 1);
        string site = lab.Files.Write(
            "input/site.toml",
            "model = 'site'\n[site]\ncells = 9\ncompactness = 90\n[[factor]]\nraster = 'land.asc'\n"
        );
        Finished local = Running.Siting("solve", site, "--json", "--out", lab.Files["local"]);

        Running vanishing = lab.Start("solve", lab.EndlessProblem, "--join", lab.Join, "--json", "--time-limit", "2s");
        vanishing.WaitFor("is waiting, since no node offers it a thread: 1 outside hours.");
        vanishing.Kill();
        string second = lab.Run("solve", site, "--detach").Output.Trim();
        Directory.Delete(lab.Files["input"], recursive: true);
        JsonArray jobs = lab.Run("status", "--json").Json["jobs"].AsArray();
        Assert.Equal(["waiting", "waiting"], jobs.Select(job => (string)job["state"]));
        Assert.Equal(2, lab.Run("forget", second).ExitCode);

        lab.StartNode("awake");
        Finished fetched = lab.Run("result", second, "--wait", "--json", "--out", lab.Files["remote"]);
        Assert.Equal(local.Json["solutions"].ToJsonString(), fetched.Json["solutions"].ToJsonString());
        Assert.Equal(File.ReadAllBytes(lab.Files["local/sites.tif"]), File.ReadAllBytes(lab.Files["remote/sites.tif"]));
        Assert.Equal(0, lab.Until(cluster => cluster.Jobs[0].Phase == JobPhase.Stopped).Nodes[0].Branches);

        Assert.Equal(0, lab.Run("forget", second).ExitCode);
        Assert.Contains("there is no job", lab.Run("result", second).Errors);

        Running interrupted = lab.Start("solve", LongSearch.Write(lab.Files.Root, 3000, 1), "--join", lab.Join, "--json");
        lab.Until(now => now.Jobs is [_, { Objective: not null }]);
        interrupted.Signal("INT");
        Assert.Equal("stopped", (string)interrupted.Wait().Json["status"]);
        Assert.True(lab.Until(_ => true).Jobs[1].HasEnded);
    }

    public void Dispose() => lab.Dispose();
}
