using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

/// <summary>Only the client sees the input, and only the seed accepts connections.</summary>
public sealed partial class NamespaceTests : IDisposable
{
    private const int Seed = 1,
        Client = 9;
    private readonly TestLab lab = new();
    private Namespaces network;
    private Running seed;
    private string join;

    [SkippableFact]
    public void ARasterOfSeveralMegabytes_IsSolvedByNodesThatShareNoFile()
    {
        Start(2, 3);
        Assert.True(new FileInfo(lab.Files.RandomGrid("land.asc", 1100, 1)).Length > 3_000_000);
        string problem = lab.Files.Write(
            "site.toml",
            "model = 'site'\n[site]\ncells = 16\ncompactness = 200\n[[factor]]\nraster = 'land.asc'\n"
        );
        Assert.Equal("", network.Shell(2, $"ls '{network.Hidden}'"));
        JsonNode result = Ask("solve", problem);
        Assert.Equal(
            ("optimal", (double)Running.Siting("solve", problem, "--json").Json["objective"]),
            ((string)result["status"], (double)result["objective"])
        );
    }

    [SkippableFact]
    public void ALinkThatIsCut_LosesNothing_AndItsNodeComesBack()
    {
        Start(2);
        string job = Submit();
        network.Cut(2, Seed);
        seed.WaitFor("Node n2 was lost");
        Assert.Equal("waiting", (string)Ask("status")["jobs"][0]["state"]);
        network.Mend(2);
        AssertProves(job);
    }

    [SkippableFact]
    public void AFullDisk_DrawsAWarning_AndTheResultFollowsOnceThereIsRoom()
    {
        Start(2);
        string job = Submit(),
            filler = Path.Combine(network.Hidden, "filler");
        network.Shell(Seed, $"for pass in 1 2 3 4 5 6; do cat /dev/zero >> '{filler}' || sleep 0.3; done");
        seed.WaitFor("cannot save job");
        Running.Until(() => (int)Ask("status")["nodes"][0]["busy"] == 0, () => seed.Said);
        JsonNode held = Ask("status")["jobs"][0];
        Assert.Equal(("running", true), ((string)held["state"], ((string)held["warning"]).Contains("No space left")));
        network.Shell(Seed, $"rm '{filler}'");
        AssertProves(job);
    }

    public void Dispose()
    {
        network?.Dispose();
        lab.Dispose();
    }

    [GeneratedRegex(@"siting://\S+")]
    private static partial Regex JoinPattern();

    private void Start(params int[] nodes)
    {
        network = new Namespaces(lab.Files.Root);
        network.AddHost(Seed, isShielded: false);
        network.AddHost(Client, isShielded: true, seesFiles: true);
        seed = network.Start(Seed, "seed", "--data", lab.Files["seed"], "--host", Namespaces.Address(Seed), "--threads", "0");
        seed.WaitFor("siting://");
        join = JoinPattern().Match(seed.Said).Value;
        foreach (int node in nodes)
        {
            network.AddHost(node, isShielded: true);
            network.Start(node, "node", "--join", join, "--name", $"n{node}", "--threads", "1").WaitFor("Joined");
        }
    }

    private JsonNode Ask(params string[] arguments) => network.Start(Client, [.. arguments, "--json", "--join", join]).Wait().Json;

    private string Submit()
    {
        string job = (string)Ask("solve", lab.SlowProblem, "--detach")["id"];
        Running.Until(() => network.Shell(Seed, $"ls '{lab.Files[$"seed/jobs/{job}"]}'").Contains("checkpoint.previous"), () => seed.Said);
        return job;
    }

    private void AssertProves(string job)
    {
        JsonNode result = Ask("result", job, "--wait");
        Assert.Equal(("optimal", TestLab.SlowOptimum), ((string)result["status"], (double)result["objective"]));
    }
}
