using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Messages;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>Several users and their PCs. How soon, and in what shares, is for the simulator and the benchmark.</summary>
public sealed class SharingTests : IDisposable
{
    private readonly TestLab lab = new();

    [Fact]
    public void OnOneThread_ASmallJobPassesAnEndlessOne_AndOneThatFitsNowhere()
    {
        Running seed = lab.StartSeed();
        lab.StartNode("small", "--max-memory", "256M");
        lab.Files.RandomGrid("land.asc", 3000, 1);
        string large = lab.Submit(
            lab.Files.Write("large.toml", "model = 'site'\n[site]\ncells = 400\ncompactness = 9\n[[factor]]\nraster = 'land.asc'\n")
        );
        string endless = lab.Run("solve", lab.EndlessProblem, "--detach", "--priority", "high").Output.Trim();
        lab.Until(cluster => cluster.Jobs is [{ Phase: JobPhase.Waiting, WaitsBecause: ['i', ..] }, { Branches: > 0 }]);

        Assert.Equal(Status.Optimal, lab.Await(lab.Submit(Tools.Example("six-towns"))).Status);
        string status = lab.Run("status").Output;
        Assert.Contains($"Job {large} is waiting, since it fits on no node: one thread needs more than 265 MB.", status);
        Assert.Matches($@"{endless} .* running +high +\d+%", status);

        seed.Kill();
        lab.StartSeed();
        Assert.Equal([JobPriority.Normal, JobPriority.High, JobPriority.Normal], lab.Until(_ => true).Jobs.Select(job => job.Priority));
        lab.Ask(cluster => cluster.CancelAsync(endless));
        Assert.Equal("low", (string)lab.Run("resume", endless, "--priority", "low", "--json").Json["priority"]);
    }

    [Fact]
    public async Task NodesOfOneName_AreToldApart_AndCanBeDrained()
    {
        Running seed = lab.StartSeed("--web-port", "0");
        lab.StartNode("clone", "--host", "127.0.0.2");
        lab.StartNode("clone", "--host", "127.0.0.3");
        string[] names = ["clone@127.0.0.2", "clone@127.0.0.3"];
        lab.Until(cluster => cluster.Nodes.Select(node => node.Name).SequenceEqual(names));
        string job = lab.Submit(lab.EndlessProblem);
        lab.UntilSearching(names);
        using var http = new HttpClient(new SocketsHttpHandler { UseProxy = false });
        string metrics = await http.GetStringAsync(File.ReadAllText(lab.Files["seed/dashboard.txt"]).Trim() + "metrics");
        Assert.All(names, name => Assert.Contains($"siting_node_threads{{node=\"{name}\"}} 1\n", metrics));

        Assert.Equal(0, lab.Run("drain", names[0]).ExitCode);
        lab.Until(cluster => cluster.Nodes is [{ Threads: 0, Away: "drained" }, { Busy: 1 }]);
        Assert.Contains("there is no node \"clones\"", lab.Run("drain", "clones").Errors);
        lab.Run("drain", "clone");
        seed.Kill();
        lab.StartSeed();
        lab.Until(cluster => cluster.Jobs[0].WaitsBecause == "no node offers it a thread: 2 drained.");
        lab.Run("drain", "clone", "--undo");
        lab.Until(cluster => cluster is { Nodes: [{ Busy: 1 }, { Busy: 1 }], Drained: [] });

        lab.Ask(cluster => cluster.CancelAsync(job));
        Assert.Subset(
            JsonNode.Parse(lab.Await(job).Json)["search"]["nodes"].AsArray().Select(node => (string)node["name"]).ToHashSet(),
            names.ToHashSet()
        );
    }

    [SkippableFact]
    public void ASeedThatStandsStillForLongerThanItsPatience_LosesNoNode()
    {
        Running seed = lab.StartSeed();
        Running node = lab.StartNode("a");
        string job = lab.Submit(lab.SlowProblem);
        lab.UntilSearching("a");
        seed.Signal("STOP");
        Thread.Sleep(TimeSpan.FromSeconds(7));
        seed.Signal("CONT");
        lab.AssertProves(job);
        Assert.DoesNotContain("lost", seed.Said + node.Said, StringComparison.OrdinalIgnoreCase);
    }

    public void Dispose() => lab.Dispose();
}
