using Akka.Actor;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Hosting;
using Siting.Seed.Jobs;
using Siting.Tests.Support;
using Siting.Transport;

namespace Siting.Tests.Cluster;

public sealed class SingletonTests : IDisposable
{
    private static readonly Knapsack Sack = Knapsack.Draw(1, 12);
    private readonly TestLab lab = new();

    [SkippableFact]
    public void ASeedAndANode_WhoseOutputAndErrorsAreBlocked_StillFinishAJob()
    {
        // Nothing reads the pipe, and yes keeps it full.
        const string Blocked = "{ yes & exec \"$0\" \"$@\"; } 2>&1 | sleep 900";
        void Start(params string[] words) => lab.Keep(new Running(Tools.Find("sh"), ["-c", Blocked, Running.SitingPath, .. words]));
        Start("seed", "--data", lab.Files["seed"], "--port", "0", "--threads", "0");
        Start("node", "--join", $"@{lab.Files["seed/join.txt"]}", "--threads", "1", "--port", "0");
        Running.Until(() => File.Exists(lab.Files["seed/join.txt"]), () => lab.Said);

        Assert.Equal("optimal", (string)lab.Run("solve", Tools.Example("six-towns"), "--json").Json["status"]);
    }

    [Fact]
    public async Task ASearchThatTakesLongToOpen_HoldsUpNoRequest()
    {
        using var slow = new SlowToOpen();
        var installation = new Installation("toy", [slow], _ => { });
        await using InProcessSeed seed = await InProcessSeed.StartAsync(lab.Files["seed"], installation, threads: 1);
        await using var client = new ClusterClient(seed.Join, installation);
        string job = (await client.SubmitAsync(slow, [], false, "slow", new SearchRules(), null)).Job.Id;
        Assert.True(slow.IsOpening.Wait(Running.Patience));

        Running.Until(
            () => client.DescribeAsync(job).Result is { Phase: JobPhase.Running, Objective: var best } && best == Sack.Optimum.Objective,
            () => "It was not saved."
        );
        slow.MayOpen.Set();
        Assert.Equal(SolveStatus.Optimal, (await client.WaitAsync(job)).Status);
    }

    [Fact]
    public async Task EachNewSingleton_LoadsItsJobs_AndRequestsTimeOutUntilThen()
    {
        ActorSystem system = SecureSystem.Start(
            "seed",
            new HostPort("127.0.0.1", 0),
            new Credentials("token", "test"),
            TestLab.Installation
        );
        for (int start = 0; start < 2; start++)
        {
            var disk = new SlowDisk();
            IActorRef singleton = system.ActorOf(
                ActorProps.Of(() => new LedgerSingleton(disk, new LabFacts(() => null, () => []), _ => { }))
            );
            await Assert.ThrowsAsync<TransportException>(() =>
                new LedgerClient(singleton, TimeSpan.FromSeconds(0.1)).AskAsync(new DescribeLedger())
            );

            var ledger = new LedgerClient(singleton, Running.Patience);
            Task<LedgerStatus> asked = ledger.AskAsync(new DescribeLedger());
            disk.Loaded.SetResult([new JobRun(new Job("stored", start, Sack, new SearchRules()))]);
            Assert.Equal("stored", Assert.Single((await asked).Jobs).Key);
            ledger.Tell(new StopJob("stored"));
            Assert.True((await disk.Ended.Task.WaitAsync(Running.Patience)).HasEnded);
            system.Stop(singleton);
        }

        await SecureSystem.StopAsync(system);
    }

    public void Dispose() => lab.Dispose();

    private sealed class SlowDisk : IJobSource
    {
        public TaskCompletionSource<JobRun[]> Loaded { get; } = new();

        public TaskCompletionSource<JobRun> Ended { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);

        public Task<JobRun[]> LoadAsync() => Loaded.Task;

        public void JobEnded(JobRun last) => Ended.SetResult(last);
    }

    // It learns that there is no second search only when the test lets it.
    private sealed class SlowToOpen : IModel, IProblem, IDisposable
    {
        public ManualResetEventSlim IsOpening { get; } = new();

        public ManualResetEventSlim MayOpen { get; } = new();

        public string Name => "slow";

        public int BranchingVersion => 1;

        public IModel Model => this;

        public IProblem Decode(byte[] problem) => this;

        public byte[] Encode() => [1];

        public ISearch NextSearch(IReadOnlyList<Incumbent> finished)
        {
            if (finished.Count == 0)
                return Sack;
            IsOpening.Set();
            MayOpen.Wait();
            return null;
        }

        public void Dispose() => MayOpen.Set();
    }
}
