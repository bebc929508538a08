using Akka.Actor;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Hosting;
using Siting.Seed.Storage;
using Siting.Tests.Support;
using Siting.Transport;

namespace Siting.Tests.Cluster;

/// <summary>What the join string for lent PCs must not do. Most other tests' nodes search with it.</summary>
public sealed class NodeJoinTests : IDisposable
{
    private readonly TestLab lab = new();

    [Fact]
    public async Task TheSeed_RefusesItEveryRequestButANodes()
    {
        lab.StartSeed();
        string waiting = lab.Submit(Tools.Example("six-towns")),
            ended =
                lab.Ask(async cluster =>
                    await cluster.CancelAsync((await cluster.SubmitAsync(Library.Problem.Load(Tools.Example("clinics")))).Id)
                ).Id;
        ClusterSummary before = lab.Until(_ => true);
        (JobHeader live, JobHeader over) = (before.Jobs[0].Job, before.Jobs[1].Job);
        JoinString join = JoinString.Parse(lab.NodeJoin);
        await using var connection = new SeedConnection(join, TestLab.Installation);
        SeedLink link = await connection.UseAsync(Task.FromResult, default);

        IRequest[] forbidden =
        [
            new PutChunk(Blob.Of([1]), 0, [1]),
            new SubmitJob(live with { Id = "mine" }, new SearchRules(), null),
            new CancelJob(waiting),
            new ResumeJob(ended, null, null),
            new ForgetJob(ended),
            new FetchCheckpoint(ended),
            new DescribeJob(ended),
            new DescribeCluster(),
            new DescribeCluster(Standby: "127.0.0.1:1"),
            new AdoptJob(Blob.Of([1]), false),
            new MergeRecord(Blob.Of([1])),
            new DrainNode("seed", true),
            new Seal(join.Token).Encrypt([1, 2, 3], isReply: false),
        ];
        Assert.Equal(
            [typeof(FetchChunk), typeof(FetchSearch)],
            WireSerializer
                .MessageTypes.Where(type => type.IsAssignableTo(typeof(IRequest)))
                .Except(forbidden.Select(request => request.GetType()))
                .OrderBy(type => type.Name)
        );
        foreach (IRequest request in forbidden)
            Assert.Equal(
                RequestGate.OnlyForNodes,
                (await Assert.ThrowsAsync<TransportException>(() => link.AskAsync<IWireMessage>(request))).Message
            );

        // Of the stored data it gets only the problems that it may have to search, even while a client is fetching the rest.
        lab.Await(ended);
        await link.FetchAsync(live.Problem);
        foreach (Blob blob in new[] { live.Context, over.Problem, over.Context })
            await Assert.ThrowsAsync<TransportException>(() => link.FetchAsync(blob));
        ClusterSummary after = lab.Until(_ => true);
        Assert.Equal(before.Jobs.Select(job => (job.Job, job.Phase)), after.Jobs.Select(job => (job.Job, job.Phase)));
        Assert.Null(after.Standby);
    }

    [Fact]
    public void Commands_SayThatItOnlySearches_AndTheSeedCanVoidItAlone()
    {
        Running seed = lab.StartSeed();
        (string full, string lent) = (lab.Join, lab.NodeJoin);
        Assert.DoesNotContain(JoinString.Parse(full).Token, lent);
        foreach (
            string[] words in new string[][]
            {
                ["solve", Tools.Example("six-towns")],
                ["seed", "--standby", "--data", lab.Files["standby"]],
            }
        )
        {
            Finished refused = Running.Siting([.. words, "--join", lent]);
            Assert.Equal((1, $"error: {RequestGate.OnlyForNodes}\n"), (refused.ExitCode, refused.Errors));
        }

        Running node = lab.Start("node", "--join", lent, "--threads", "1", "--config", lab.Settings);
        node.WaitFor("Joined");
        seed.Kill();
        seed = lab.StartSeed("--new-node-token");
        Assert.Equal(1, node.Wait().ExitCode);
        Assert.Contains("has been voided", node.Said);
        seed.WaitFor("Refused a connection: wrong token");
        Assert.Equal(full, lab.Join);
        lab.StartNode("renewed").WaitFor("Joined");
    }

    [Fact]
    public async Task AMalformedMessage_EndsNoJob()
    {
        Running seed = lab.StartSeed();
        lab.Submit(Tools.Example("six-towns"));
        JoinString join = JoinString.Parse(lab.NodeJoin);
        using var credentials = new Credentials(join.Token, TestLab.Installation.Build);
        ActorSystem node = SecureSystem.Start("client", new HostPort("127.0.0.1", 0), credentials, TestLab.Installation);
        node.ActorSelection($"{SecureSystem.AddressOf(join.Seeds[0])}/user/ledger/singleton").Tell(new Fragment(1, 5, 1, [1]));
        seed.WaitFor("a node's message was dropped");
        Assert.Equal(JobPhase.Waiting, lab.Until(_ => true).Jobs[0].Phase);
        await SecureSystem.StopAsync(node);
    }

    [Fact]
    public async Task ItsHolder_CannotPassForTheSeed()
    {
        string token = Tokens.New(),
            lent = Tokens.ForNodes(token, 1);
        HostPort address = LocalAddress.Claim(new HostPort("127.0.0.1", 0));
        using var claimed = new Credentials(lent, TestLab.Installation.Build, term: 99, nodeToken: lent);
        ActorSystem impostor = SecureSystem.Start("seed", address, claimed, TestLab.Installation);
        foreach (string held in new[] { token, lent })
        {
            using var finder = new SeedFinder(new JoinString(held, [address]), TestLab.Installation);
            Assert.Contains("wrong token", (await Assert.ThrowsAsync<TransportException>(() => finder.FindAsync(default))).Message);
            Assert.False(finder.Credentials.Accepts(claimed.Certificate));
        }

        using var watch = new PartnerWatch(
            new SeedIdentity(token, new HostPort("127.0.0.1", 1)) { Term = 1, Partner = address },
            TestLab.Installation
        );
        Assert.False(await watch.IsSupersededAsync(isActive: false, default));
        await SecureSystem.StopAsync(impostor);
    }

    public void Dispose() => lab.Dispose();
}
