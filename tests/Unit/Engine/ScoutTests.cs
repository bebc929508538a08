using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

/// <summary>One node is busy with the root and has found a solution. Another has two idle threads.</summary>
public class ScoutTests
{
    private static readonly Knapsack Sack = Knapsack.Draw(1, 10) with { Improves = true };
    private readonly List<IWireMessage> sent = [];
    private readonly JobRun run = new(new Job("job", 1, Sack, new SearchRules()));
    private readonly Dispatcher dispatcher;
    private readonly GrantWork root;

    public ScoutTests()
    {
        dispatcher = new Dispatcher(DispatchPolicy.Cluster(TimeSpan.FromSeconds(10)), sent.Add);
        dispatcher.Submit(run);
        dispatcher.Receive(new OfferThreads("busy", "busy", 1));
        dispatcher.Receive(new OfferThreads("idle", "idle", 2));
        root = sent.OfType<GrantWork>().Single();
        Report(root, 1, [Sack.Root], [], new byte[10]);
        dispatcher.Tick(TimeSpan.FromSeconds(0.3));
    }

    private GrantWork[] Scouts => [.. sent.OfType<GrantWork>().Where(grant => grant.IsScout)];

    private string[] HeldByIdle =>
        [.. dispatcher.Workers["idle"].Leases.Select(placed => placed.Grant.IsScout ? "scout" : placed.Job.Id).Order()];

    [Fact]
    public void AJobWithoutRestarts_HasNoScouts()
    {
        sent.Clear();
        var other = new Dispatcher(DispatchPolicy.Cluster(TimeSpan.FromSeconds(10)), sent.Add);
        var plain = new JobRun(new Job("job", 1, Sack, new SearchRules(Restarts: RestartMode.Never)));
        other.Submit(plain);
        other.Receive(new OfferThreads("node", "node", 3));
        plain.Job.Ledger.HearOf(new byte[10]);
        other.Tick(TimeSpan.FromSeconds(0.3));
        Assert.False(Assert.Single(sent.OfType<GrantWork>()).IsScout);
    }

    [Fact]
    public void AScoutsSolutionCounts_AndItsBranchesDoNot()
    {
        Report(Scouts[0], 1, [], [new Branch([1], -1e6)], Sack.Optimum.Choices);
        Assert.Equal(Sack.Optimum.Objective, run.Job.Outcome.Best.Objective);
        Assert.Equal([Sack.Root.Bound], run.Job.Ledger.OpenBranches.Select(branch => branch.Bound));
    }

    [Fact]
    public void TheRootIsStillAskedToShare_AndWhatItSharesTakesAScoutsThreadAtOnce()
    {
        Assert.Equal(["scout", "scout"], HeldByIdle);
        sent.RemoveAll(message => message is ShareWork);
        dispatcher.Tick(TimeSpan.FromSeconds(1));
        Assert.Equal([root.To], sent.OfType<ShareWork>().Select(share => share.To));

        Report(root, 2, [Sack.Root with { Decisions = [0] }], [Sack.Root with { Decisions = [1] }]);
        Assert.Equal(["job", "scout"], HeldByIdle);
        Assert.Contains(sent.OfType<RecallWork>().Single().To, Scouts.Select(scout => scout.To));
    }

    [Fact]
    public void TheProof_DoesNotWaitForScouts()
    {
        Report(root, 2, [], [], Sack.Optimum.Choices);
        Assert.Equal((true, SolveStatus.Optimal, 2), (run.HasEnded, run.Job.Outcome.Status, sent.OfType<RecallWork>().Count()));
        Assert.Empty(HeldByIdle);
    }

    [Fact]
    public void AnotherJob_GetsTheScoutsThreads()
    {
        dispatcher.Submit(new JobRun(new Job("other", 1, Knapsack.Draw(2, 10), new SearchRules())));
        dispatcher.Tick(TimeSpan.FromSeconds(0.3));
        Assert.Equal(["other"], HeldByIdle);
    }

    private void Report(GrantWork grant, int sequence, Branch[] open, Branch[] released, params byte[][] witnesses) =>
        dispatcher.Settle(new ReportWork(grant.To, 1, sequence, new SubtreeReport(open, released, witnesses, default)));
}
