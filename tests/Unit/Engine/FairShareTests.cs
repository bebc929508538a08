using Siting.Bench.Simulation;
using Siting.Bench.Targets;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

/// <summary>All times are simulated.</summary>
public class FairShareTests
{
    private static readonly TimeSpan Minute = TimeSpan.FromMinutes(1);
    private readonly SimulatedCluster lab = new(1);

    private static SyntheticTree Endless => new(1L << 50, 0.01, 0.01);

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 2)]
    [InlineData(3, 4)]
    [InlineData(30, 2)]
    public void Jobs_GetEffortByTheirPriorities(int nodes, int threads)
    {
        Start(nodes, threads);
        JobRun low = lab.Submit(Endless, JobPriority.Low);
        lab.RunFor(Minute);
        JobRun[] jobs = [low, lab.Submit(Endless), lab.Submit(Endless, JobPriority.High)];
        lab.RunFor(Minute / 2);

        long[] efforts = EffortsOver(Minute, jobs);
        Assert.InRange(efforts.Sum() / 60e9 / nodes / threads, 0.95, 1.05);
        foreach ((JobRun job, long effort) in jobs.Zip(efforts))
        {
            Assert.InRange(21.0 * effort / efforts.Sum() / (int)job.Priority, 0.8, 1.2);
            Assert.InRange(21 * lab.Seed.Standings()[job.Job.Id].Share / (int)job.Priority, 0.6, 1.5);
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(200)]
    public void ATinyJob_IsAnsweredInSeconds_HoweverLongOthersHaveRun(int nodes)
    {
        Start(nodes, 1);
        lab.Submit(Endless with { BranchSeconds = 0.2 }, JobPriority.High);
        lab.RunFor(5 * Minute);
        for (int count = 0; count < 10; count++)
        {
            TimeSpan submitted = lab.Time.Now;
            JobRun tiny = lab.Submit(new SyntheticTree(1, 0, 0.06), JobPriority.Low);
            lab.RunUntil(() => tiny.HasEnded);
            Assert.InRange((lab.Time.Now - submitted).TotalSeconds, 0, 3);
        }
    }

    [Fact]
    public void NoJobStarves_AmongManyOnFewThreads()
    {
        Start(2, 1);
        JobRun[] jobs = [.. Enumerable.Range(0, 12).Select(job => lab.Submit(Endless, job < 2 ? JobPriority.Low : JobPriority.High))];
        for (int round = 0; round < 5; round++)
            Assert.All(EffortsOver(2 * Minute, jobs), effort => Assert.True(effort > 0));
    }

    [Fact]
    public void AmongManyJobs_ANodeSeldomNeedsANewWorkspace_AndTheSharesStillHold()
    {
        Start(2, 1);
        Dictionary<string, string[]> lastFour = [];
        int changes = 0;
        lab.Network.Tamper = message =>
        {
            if (message is not GrantWork { To: { Node: var node, Lease.Search.Job: var job } })
                return message;
            string[] kept = lastFour.GetValueOrDefault(node, []);
            changes += kept.Contains(job) ? 0 : 1;
            lastFour[node] = [.. kept.Prepend(job).Distinct().Take(4)];
            return message;
        };
        JobRun[] jobs = [.. Enumerable.Range(0, 20).Select(_ => lab.Submit(Endless))];
        Assert.All(EffortsOver(20 * Minute, jobs), effort => Assert.InRange(effort / 1e9, 96, 144));

        // At most one for every 3 s of a thread.
        Assert.InRange(changes, 20, 2400 / 3);
    }

    [Fact]
    public void AJobWhoseLeasesNeverEnd_IsRecalledForTheOthers()
    {
        Start(8, 1);
        lab.Network.Tamper = message =>
            message is GrantWork { To.Lease.Search.Job: "job0" } grant ? grant with { Quantum = long.MaxValue } : message;
        JobRun crowded = lab.Submit(Endless);
        lab.RunFor(Minute);
        JobRun later = lab.Submit(Endless);
        lab.RunFor(Minute / 4);
        long[] efforts = EffortsOver(2 * Minute, crowded, later);
        Assert.InRange((double)efforts[1] / efforts[0], 0.75, 1.33);
    }

    [Fact]
    public void AJobThatCouldUseOnlyOneThread_DoesNotShutOthersOutLater()
    {
        Start(10, 1);
        JobRun[] jobs = [lab.Submit(Endless), lab.Submit(Endless with { RootSeconds = 5 })];
        lab.Network.Tamper = message =>
            message is ShareWork { To.Lease.Search.Job: "job1" } share ? new ReportAccepted(share.To, 0, 0)
            : message is GrantWork { To.Lease.Search.Job: "job1" } grant ? grant with { Quantum = 300_000_000_000 }
            : message;
        lab.RunFor(5 * Minute);
        lab.Network.Tamper = message => message;
        long[] efforts = EffortsOver(Minute, jobs);
        Assert.InRange((double)efforts[0] / efforts.Sum(), 0.35, 0.7);
    }

    [Fact]
    public void ATimeLimit_CountsOnlyTheTimeThatItsJobWasSearched()
    {
        JobRun limited = lab.Submit(Endless, timeLimit: TimeSpan.FromSeconds(10));
        lab.Submit(Endless, JobPriority.High);
        lab.RunFor(Minute);
        Assert.Equal(TimeSpan.Zero, limited.Searched);

        Start(1, 1);
        lab.RunUntil(() => limited.HasEnded);
        Assert.InRange(limited.Job.Tally.Effort / 1e9, 9.5, 11);
        Assert.InRange((lab.Time.Now - Minute).TotalSeconds, 40, 60);
    }

    [Fact]
    public void IndependentSearchesOfOneJob_RunAtOnce()
    {
        Start(4, 1);
        Knapsack[] sacks = [.. Enumerable.Range(0, 8).Select(seed => Knapsack.Draw(seed, 1, effortPerBranch: 2_000_000_000))];
        JobRun run = lab.Submit(new Sacks(sacks));
        lab.RunUntil(() => run.HasEnded);

        // Each is a root and one leaf, so a search alone has no use for a second thread.
        Assert.Equal((SolveStatus.Optimal, 16), (run.Job.Outcome.Status, run.Job.Tally.Branches));
        Assert.InRange(lab.Time.Now.TotalSeconds, 0, 9);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public void AThousandNodes_AreNineTenthsEfficient(int jobs) => Assert.InRange(LabPlan.Simulate(1000, jobs, 0.4).Efficiency, 0.9, 1);

    private void Start(int nodes, int threads)
    {
        for (int node = 0; node < nodes; node++)
            lab.AddNode(threads);
    }

    private long[] EffortsOver(TimeSpan length, params JobRun[] jobs)
    {
        long[] before = [.. jobs.Select(job => job.Job.Tally.Effort)];
        lab.RunFor(length);
        return [.. jobs.Select((job, at) => job.Job.Tally.Effort - before[at])];
    }
}
