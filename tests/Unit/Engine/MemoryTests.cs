using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

/// <summary>What the dispatcher does when a node runs out of memory.</summary>
public class MemoryTests
{
    private readonly List<GrantWork> held = [];
    private readonly Dispatcher dispatcher;

    public MemoryTests() => dispatcher = new Dispatcher(DispatchPolicy.Cluster(TimeSpan.FromDays(1)), message =>
        {
            if (message is GrantWork grant && !held.Contains(grant))
                held.Add(grant);
        });

    [Fact]
    public void ThreadsThatFailTogether_AreHalvedOnce_AndComeBackOneByOne()
    {
        Submit("large");
        dispatcher.Receive(new OfferThreads("pc", "pc", 8));
        Array.ForEach(Held("large"), grant => Fail(grant));
        Assert.Equal(4, Held("large").Length);

        int[] later = [.. Enumerable.Range(0, 5).Select(_ => After(15))];
        Assert.Equal([5, 6, 7, 8, 8], later);
    }

    [Fact]
    public void ATryThatFailsAgain_GoesBackByOne_AndWaitsLonger()
    {
        Submit("large");
        dispatcher.Receive(new OfferThreads("pc", "pc", 8));
        Array.ForEach(Held("large"), grant => Fail(grant));
        Assert.Equal(5, After(15));
        Fail(held[^1]);
        Assert.Equal((4, 5), (After(29), After(1)));
    }

    [Fact]
    public void AJobThatFitsNowhere_SaysWhatItNeeds_AndHoldsUpNoOther()
    {
        Submit("large");
        dispatcher.Receive(new OfferThreads("pc", "pc", 1));
        Submit("small");
        Fail(Held("large")[0]);

        Assert.Single(Held("small"));
        JobStanding standing = dispatcher.Standings()["large"];
        Assert.Equal(JobPhase.Waiting, standing.Phase);
        Assert.Contains("fits on no node: one thread needs more than 256 MB", standing.WaitsBecause);

        dispatcher.Receive(new OfferThreads("server", "server", 64));
        Assert.Equal(JobPhase.Running, dispatcher.Standings()["large"].Phase);
        Assert.All(Held("large"), grant => Assert.Equal("server", grant.To.Node));
    }

    [Fact]
    public void JobsThatFitOnlyOneAtATime_TakeTurns_AndNeitherIsBlamed()
    {
        Submit("first");
        Submit("second");
        dispatcher.Receive(new OfferThreads("pc", "pc", 4));
        Assert.Equal((2, 2), (Held("first").Length, Held("second").Length));
        Array.ForEach([.. held], grant => Fail(grant, isShared: true));

        HashSet<string> served = [];
        for (int step = 0; step < 400; step++)
        {
            served.Add(Assert.Single(held.Select(grant => grant.To.Lease.Search.Job).Distinct()));
            Assert.All(held, grant => Assert.True(grant.TakesOneJob));
            GrantWork done = held[0];
            held.Remove(done);
            dispatcher.Receive(
                new ReportWork(done.To, 1, 1, new SubtreeReport([], [done.Root], [], default) { ThreadTime = TimeSpan.FromSeconds(1) })
            );
        }

        Assert.Equal(2, served.Count);
        Assert.All(dispatcher.Standings().Values, standing => Assert.Equal(JobPhase.Running, standing.Phase));
    }

    private GrantWork[] Held(string job) => [.. held.Where(grant => grant.To.Lease.Search.Job == job)];

    private int After(int seconds)
    {
        dispatcher.Tick(TimeSpan.FromSeconds(seconds));
        return Held("large").Length;
    }

    private void Submit(string id)
    {
        var sack = Knapsack.Draw(1, 10);
        var state = new JobState(1, [new StageState([], sack.Root.Bound, false)], [.. Enumerable.Repeat(sack.Root, 20)], default)
        {
            Closing = sack.Precision.Rule,
        };
        dispatcher.Submit(new JobRun(new Job(id, 1, sack, new SearchRules(), state)));
    }

    private void Fail(GrantWork grant, bool isShared = false)
    {
        held.Remove(grant);
        dispatcher.Receive(
            new WorkFailed(grant.To, FailureKind.OutOfMemory, [], "full") { NeedsOver = 256 << 20, SharedMemory = isShared }
        );
    }
}
