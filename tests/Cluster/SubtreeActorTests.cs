using Akka.Actor;
using Akka.TestKit.Xunit2;
using Siting.Messages;
using Siting.Node;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Tests.Support;
using Siting.Transport;

namespace Siting.Tests.Cluster;

/// <summary>The test plays the ledger to a real subtree actor, and then the subtrees to a real ledger actor.</summary>
public sealed class SubtreeActorTests() : TestKit("akka.test.single-expect-default = 60s")
{
    private static readonly Knapsack Endless = Knapsack.Draw(1, 70);
    private static readonly SubtreeAddress Address = new("node", new LeaseId(new SearchId("job", 0, 1), 1));
    private IActorRef subtree;

    [Fact]
    public void Share_ReleasesTheShallowestBranch()
    {
        using SearchThreads threads = Grant(RestartMode.Never);
        subtree.Tell(new ShareWork(Address));
        SubtreeReport steal = ReportWhere(report => report.Done.Steals > 0);
        Assert.Equal([0], Assert.Single(steal.Released).Decisions);
        Assert.All(steal.Open, branch => Assert.Equal(1, branch.Decisions[0]));
    }

    [Fact]
    public void APublishedSolution_RestartsTheSubtreeAroundIt()
    {
        using SearchThreads threads = Grant(RestartMode.Always);
        ReportWhere(report => report.Witnesses.Length > 0);
        byte[] optimum = Endless.Optimum.Choices;
        Sys.EventStream.Publish(new IncumbentImproved(Address.Lease.Search, optimum));

        // Left alone, a depth-first search would not change its first thirty choices in years.
        SubtreeReport restarted = ReportWhere(report => report.Open[^1].Decisions.AsSpan().StartsWith(optimum.AsSpan(0, 30)));
        Assert.Contains((byte)0, restarted.Open[^1].Decisions[..30]);
    }

    [Fact]
    public void Recall_HandsEverythingBack_AndTheActorStops()
    {
        using SearchThreads threads = Grant(RestartMode.Never);
        ReportWhere(report => report.Witnesses.Length > 0);
        subtree.Tell(new RecallWork(Address));
        Assert.Contains(ReportWhere(report => report.Open.Length == 0).Released, branch =>
            Endless.Optimum.Choices.AsSpan().StartsWith(branch.Decisions)
        );
        Watch(subtree);
        ExpectTerminated(subtree);
    }

    [Fact]
    public void AReportThatIsNotAccepted_IsRepeated()
    {
        using SearchThreads threads = Grant(RestartMode.Never);
        Assert.Same(ExpectMsg<ReportWork>(), ExpectMsg<ReportWork>());
        subtree.Tell(new RecallWork(Address));
    }

    [Fact]
    public void ALeaseThatWaitsForAThread_IsKeptAliveWithoutItsHint()
    {
        ReportWork reminder = new ReportOutbox(Address, 5, new Branch([1], -90) { Hint = [9] }).Remind();
        Assert.Null(Assert.Single(reminder.Report.Open).Hint);
    }

    [Fact]
    public void TheLedger_StealsForAnIdleNode_PublishesImprovements_AndRecallsFromOneThatLeaves()
    {
        var dispatcher = new Dispatcher(DispatchPolicy.Local with { RecallSilence = TimeSpan.FromHours(1) }, message =>
            TestActor.Tell(message)
        );
        IActorRef ledger = Sys.ActorOf(ActorProps.Of(() => new PlainLedger(dispatcher)));
        ledger.Tell(new QueueJob(new JobRun(new Job("job", 1, new Knapsack([60, 50, 40], [3, 2, 2], 4), new SearchRules()))));
        ledger.Tell(new OfferThreads("busy", "busy", 1));
        SubtreeAddress victim = Next<GrantWork>().To;
        ledger.Tell(new OfferThreads("idle", "idle", 1));
        Assert.Equal(victim, Next<ShareWork>().To);

        ledger.Tell(
            new ReportWork(
                victim,
                5,
                1,
                new SubtreeReport(
                    [new([1], -150)],
                    [new([0], -90)],
                    [
                        [1, 0, 0],
                    ],
                    new SearchStatistics(1, 0, 1, 0)
                )
            )
        );
        Assert.Equal([1, 0, 0], Next<IncumbentImproved>().Choices);
        GrantWork stolen = Next<GrantWork>();
        Assert.Equal(("idle", -90, 1), (stolen.To.Node, stolen.Root.Bound, stolen.Incumbent.Length));

        ledger.Tell(new OfferThreads("busy", "busy", 0));
        Assert.Equal(victim, Next<RecallWork>().To);
    }

    private T Next<T>() => (T)FishForMessage(message => message is T);

    private SearchThreads Grant(RestartMode restarts)
    {
        var threads = new SearchThreads(1);
        var node = new NodeServices(
            Address.Node,
            threads,
            message => TestActor.Tell(message),
            _ => Task.FromResult<ISearch>(Endless),
            context => context.Stop(context.Self)
        );
        subtree = Sys.ActorOf(ActorProps.Of(() => new SubtreeActor(node)));
        subtree.Tell(
            new GrantWork(Address, Endless.Root, [], new SearchRules(Restarts: restarts), long.MaxValue, TimeSpan.FromMilliseconds(20))
        );
        return threads;
    }

    private SubtreeReport ReportWhere(Func<SubtreeReport, bool> wanted) =>
        FishForMessage<ReportWork>(work =>
        {
            subtree.Tell(new ReportAccepted(Address, work.Holder, work.Sequence));
            return wanted(work.Report);
        }).Report;

    private sealed class PlainLedger(Dispatcher dispatcher) : LedgerActor
    {
        protected override LedgerHandler Handler { get; } = new(dispatcher, message => dispatcher.Receive((IWireMessage)message));
    }
}
