using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Rules;
using Siting.Seed.Dispatch;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

public class DispatcherTests
{
    private readonly List<GrantWork> grants = [];
    private readonly JobRun run = new(new Job("job", 1, Knapsack.Draw(1, 10), new SearchRules()));
    private readonly Dispatcher dispatcher;

    public DispatcherTests()
    {
        dispatcher = new Dispatcher(DispatchPolicy.Cluster(TimeSpan.FromSeconds(10)), message =>
            grants.AddRange(new[] { message }.OfType<GrantWork>())
        );
        dispatcher.Submit(run);
        dispatcher.Receive(new OfferThreads("small", "small", 1));
    }

    [Fact]
    public void ABranchThatKeepsThrowing_FailsItsJob_AndStaysOpen()
    {
        for (int attempt = 0; attempt < 3; attempt++)
        {
            Assert.Null(run.Failure);
            dispatcher.Receive(new WorkFailed(grants[attempt].To, FailureKind.Fault, [1], "boom"));
        }

        Assert.Equal(
            ("boom", true, SolveStatus.Stopped, 1),
            (run.Failure, run.HasEnded, run.Job.Outcome.Status, run.Job.Snapshot().Save().Open.Length)
        );
    }

    [Fact]
    public void OneJobsFault_LeavesTheOthersRunning()
    {
        var other = new JobRun(new Job("other", 1, Knapsack.Draw(2, 10), new SearchRules()));
        dispatcher.Submit(other);
        dispatcher.Receive(new ReportWork(grants[0].To, 1, 7, new SubtreeReport([], [], [], default)));
        Assert.Equal((true, false, "other"), (run.HasEnded, other.HasEnded, grants[^1].To.Lease.Search.Job));
        Assert.Contains("BrokenInvariant", run.Failure);
    }

    [Fact]
    public void AJobThatTakesTurnsOnABusyThread_MovesToOneThatComesFree()
    {
        dispatcher.Submit(new JobRun(new Job("guest", 1, Knapsack.Draw(2, 10), new SearchRules())));
        dispatcher.Tick(TimeSpan.FromSeconds(0.5));
        dispatcher.Receive(new OfferThreads("late", "late", 1));

        // No subtree answers here, so the recalled lease is revoked.
        for (int tick = 0; tick < 8; tick++)
            dispatcher.Tick(TimeSpan.FromSeconds(0.5));
        Assert.Equal(
            [("job", "small"), ("guest", "small"), ("guest", "late")],
            grants.Select(grant => (grant.To.Lease.Search.Job, grant.To.Node)).Distinct()
        );
    }

    [Fact]
    public void ACrowdedFrontier_IsSearchedDepthFirst()
    {
        Branch[] large = [.. Enumerable.Repeat(new Branch(new byte[Ledger.FrontierBytes / 4], -1), 6)];
        dispatcher.Receive(new ReportWork(grants[0].To, 1, 1, new SubtreeReport([], large, [], default)));
        Assert.Equal([false, true], grants.Select(grant => grant.Quantum == long.MaxValue).Distinct());
    }

    [Fact]
    public void AReport_CountsOnlyOnceItsSolutionsAreValued_AndAStopWaitsForThem()
    {
        var closing = new ReportWork(grants[0].To, 1, 1, new SubtreeReport([], [], [Knapsack.Draw(1, 10).Optimum.Choices], default));
        dispatcher.Receive(closing);
        dispatcher.Receive(closing);
        Chore valuing = dispatcher.NextChore();
        Assert.Equal((null, false), (dispatcher.NextChore(), run.Job.Ledger.IsFinished));

        dispatcher.Stop(run);
        dispatcher.Lose("small");
        Assert.False(run.HasEnded);
        dispatcher.Finish(valuing.Do());
        Assert.Equal((true, Knapsack.Draw(1, 10).Optimum.Objective), (run.HasEnded, run.Job.Outcome.Best.Objective));
    }

    [Fact]
    public void ASearchThatWasOpenedOnAnOlderIncumbent_IsOpenedAgain()
    {
        dispatcher.Receive(new ReportWork(grants[0].To, 1, 1, new SubtreeReport([], [], [], default)));
        Chore opening = dispatcher.NextChore();
        dispatcher.Settle(new ReportWork(grants[0].To, 2, 1, new SubtreeReport([], [], [new byte[10]], default)));

        dispatcher.Finish(opening.Do());
        Assert.False(run.Job.IsComplete);
        dispatcher.Finish(dispatcher.NextChore().Do());
        Assert.True(run.Job.IsComplete);
    }

    [Fact]
    public void AJobWhoseRootIsClosed_EndsWithoutAThread()
    {
        var hopeless = new SiteProblem(1, 2, [5, 5], new SiteShape(1, 1, 0)) { Rules = new SiteRules { Cutoff = 1 } };
        var behind = new JobRun(new Job("behind", 1, hopeless, new SearchRules()));
        dispatcher.Submit(behind);
        Assert.True(behind.Job.AwaitsNextSearch);
        dispatcher.Finish(dispatcher.NextChore().Do());
        Assert.Equal((true, SolveStatus.Infeasible), (behind.HasEnded, behind.Job.Outcome.Status));
    }
}
