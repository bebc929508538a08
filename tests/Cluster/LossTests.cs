using Siting.Tests.Support;

namespace Siting.Tests.Cluster;

public sealed class LossTests : IDisposable
{
    private readonly TestLab lab = new();

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void NodesKilled_TheirWorkIsSearchedAgain(int killed)
    {
        (Running seed, Running[] nodes, string job) = Searching("a", "b");
        foreach (Running node in nodes[..killed])
            node.Kill();
        if (killed == nodes.Length)
            lab.StartNode("c");
        lab.AssertProves(job);
        Assert.False(seed.HasExited);
    }

    [SkippableFact]
    public void ANodeFrozenAndThawed_RejoinsAndFinishes()
    {
        (Running seed, Running[] nodes, string job) = Searching("a");
        nodes[0].Signal("STOP");
        seed.WaitFor("Node a was lost");
        nodes[0].Signal("CONT");
        lab.AssertProves(job);
        Assert.Contains("Lost the seed", nodes[0].Said);
    }

    [Fact]
    public void TheSeedKilledAndRestarted_CarriesOnWithTheSameJoinString()
    {
        (Running seed, _, string job) = Searching("a");
        (string join, long seen) = (lab.Join, lab.Until(_ => true).Jobs[0].Branches);
        seed.Kill();
        seed = lab.StartSeed();
        Assert.Equal(join, lab.Join);
        Assert.InRange((long)lab.Run("status", "--json").Json["jobs"][0]["branches"], seen, long.MaxValue);
        lab.AssertProves(job);

        seed.Kill();
        lab.StartSeed();
        lab.AssertProves(job);
    }

    [Fact]
    public void TheSeedReplacedByItsStandby_IsFollowed_AndReturnsAsTheStandby()
    {
        Running seed = lab.StartSeed();
        string firstJoin = lab.Join;
        Running standby = lab.StartSeedIn("standby", "Standing by", "--standby", "--join", firstJoin);
        lab.Start("node", "--join", firstJoin, "--name", "a", "--threads", "1", "--config", lab.Settings).WaitFor("Joined");
        Running client = lab.Start("solve", lab.SlowProblem, "--json", "--join", firstJoin);
        lab.UntilSearching("a");
        Running.Until(
            () => Directory.GetFiles(lab.Files["standby/jobs"], "checkpoint", SearchOption.AllDirectories).Length > 0,
            () => lab.Said
        );
        seed.Kill();

        Finished result = client.Wait();
        Assert.Equal(("optimal", TestLab.SlowOptimum), ((string)result.Json["status"], (double)result.Json["objective"]));
        Assert.Contains("Taking over", standby.Said);
        lab.StartSeedIn("seed", "Standing by");
        Assert.Equal("finished", (string)Running.Siting("status", "--json", "--join", firstJoin).Json["jobs"][0]["state"]);
    }

    public void Dispose() => lab.Dispose();

    private (Running Seed, Running[] Nodes, string Job) Searching(params string[] names)
    {
        Running[] nodes = [.. names.Select(name => lab.StartNode(name))];
        Running seed = lab.StartSeed();
        lab.Until(cluster => cluster.Nodes.Length == names.Length);
        string job = lab.Submit(lab.SlowProblem);
        lab.UntilSearching(names);
        return (seed, nodes, job);
    }
}
