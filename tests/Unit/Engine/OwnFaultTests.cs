using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;
using Siting.Seed.Dispatch;
using Siting.Seed.Local;
using Siting.Seed.Storage;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

/// <summary>What is left of a job when Siting, its memory or its disk fails.</summary>
public sealed class OwnFaultTests
{
    private static readonly Knapsack Problem = Knapsack.Draw(3, 12);
    private static readonly JobHeader Header = new("job", "job", "knapsack", false, Blob.Of([]), Blob.Of([]));

    [Theory]
    [InlineData("in a subtree")]
    [InlineData("in a subtree whose lease has gone")]
    [InlineData("in a report")]
    [InlineData("in the dispatcher")]
    public async Task AfterABrokenInvariant_NothingThatWasClosedIsTrusted(string place)
    {
        List<GrantWork> grants = [];
        var dispatcher = new Dispatcher(DispatchPolicy.Local, message => grants.AddRange(new[] { message }.OfType<GrantWork>()));
        var run = new JobRun(new Job("job", 1, Problem, new SearchRules()));
        dispatcher.Submit(run);
        dispatcher.Settle(new OfferThreads("pc", "pc", 1));

        // A faulty subtree drops all but one poor branch.
        byte[] poor = [1, .. new byte[11]];
        dispatcher.Settle(
            new ReportWork(grants[0].To, 1, 1, new SubtreeReport([new Branch(poor, -Problem.Values[0] - 1)], [], [poor], default))
        );
        if (place == "in a subtree")
            dispatcher.Settle(new WorkFailed(grants[0].To, FailureKind.BrokenInvariant, [], "boom"));
        else if (place == "in a subtree whose lease has gone")
            dispatcher.Settle(
                new WorkFailed(
                    grants[0].To with
                    {
                        Lease = grants[0].To.Lease with { Number = -1 },
                    },
                    FailureKind.BrokenInvariant,
                    [],
                    "boom"
                )
            );
        else if (place == "in a report")
            dispatcher.Settle(new ReportWork(grants[0].To, 1, 2, new SubtreeReport([], [], [new byte[5]], default)));
        else
            dispatcher.Abandon(new InvalidOperationException("boom"));

        Checkpoint saved = Checkpoint.Decode(Checkpoint.Of(Header, default, run.Snapshot()).Encode());
        Assert.Equal((SolveStatus.Stopped, Problem.Root.Bound), (saved.Status, saved.Bound));
        var resumed = new JobRun(saved.OpenToRead(Problem, 2));
        Assert.Equal(poor, resumed.Job.Outcome.Best.Choices);
        Assert.Contains("cannot be trusted", Checkpoint.Decode(Checkpoint.Of(Header, default, resumed.Snapshot()).Encode()).Summary().Note);
        await AssertProves(resumed);
    }

    [Theory]
    [InlineData("Siting.SearchCore.Engine.BrokenInvariantException: The items fit.", ReopenReason.BrokenInvariant)]
    [InlineData("System.IndexOutOfRangeException", ReopenReason.None)]
    internal void AFailedJobOfFormat1_StartsOverOnlyAfterABrokenInvariant(string failure, ReopenReason doubt)
    {
        Checkpoint saved = Checkpoint.Of(Header, default, new JobRun(new Job("job", 1, Problem, new SearchRules())).Snapshot());
        byte[] stored = (saved with { Failure = failure, State = saved.State with { Closing = null } }).Encode();
        Assert.Equal(doubt, Checkpoint.Decode(stored).OpenToRead(Problem, 2).Doubt);
    }

    [Fact]
    public async Task BranchesThatWereClosedByAnotherRule_AreSearchedAgain()
    {
        var finished = new JobState(1, [new StageState([new byte[12]], 0, true)], [], default)
        {
            Closing = Precision.Whole.Rule with { RelativeTolerance = 1e-3 },
        };
        var job = new Job("job", 1, Problem, new SearchRules(), finished);
        Assert.Equal((ReopenReason.Tolerance, SolveStatus.Stopped, 0), (job.Doubt, job.Outcome.Status, job.Outcome.Best.Objective));
        await AssertProves(new JobRun(job));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    [System.Diagnostics.CodeAnalysis.SuppressMessage("Usage", "CA2201", Justification = "It stands for the runtime's.")]
    public void ALedgerOutOfMemory_LeavesTheLastCheckpoint_UnlessAnInvariantBrokeToo(bool breaks)
    {
        using var files = new Scratch();
        var towns = Siting.Library.Problem.Load(Tools.Example("six-towns"));
        var run = new JobRun(new Job("local", 1, towns.Study.Problem, new SearchRules()));
        var dispatcher = new Dispatcher(DispatchPolicy.Local, _ => { });
        dispatcher.Submit(run);
        using var checkpoints = new LocalCheckpoints(files.Root, new Siting.Library.JobInput(towns), _ => { });
        checkpoints.Save(run.Snapshot());
        if (breaks)
            run.Distrust("boom");
        dispatcher.Abandon(new OutOfMemoryException());
        checkpoints.Save(run.Snapshot());
        Assert.Equal(
            breaks ? ReopenReason.BrokenInvariant : ReopenReason.None,
            LocalCheckpoints.Find(files.Root, _ => { }).Value.Saved.State.Doubt
        );
    }

    [Fact]
    public async Task ASearchOutOfMemory_StopsWithItsBestAnswer_AndCanGoOn()
    {
        using var solver = new LocalSolver(2);
        var run = new JobRun(new Job("job", 1, new Greedy(), new SearchRules()));
        JobProgress ended = (await solver.RunAsync(run, null, null, default)).Conclude();
        Assert.Equal((true, SolveStatus.Stopped, true), (ended.RanOutOfMemory, ended.Outcome.Status, ended.Outcome.Best is not null));
        var resumed = new Job("job", 2, Problem, new SearchRules(), run.Job.Snapshot().Save());
        Assert.Equal(ReopenReason.None, resumed.Doubt);
        await AssertProves(new JobRun(resumed));
    }

    private static async Task AssertProves(JobRun run)
    {
        using var solver = new LocalSolver(1);
        Outcome outcome = (await solver.RunAsync(run, null, null, default)).Conclude().Outcome;
        Assert.Equal((SolveStatus.Optimal, Problem.Optimum.Objective), (outcome.Status, outcome.Best.Objective));
    }

    // Asks for more memory than there is, once it has a solution.
    private sealed class Greedy : IProblem, ISearch, IBrancher
    {
        public IModel Model => Problem.Model;

        public Branch Root => Problem.Root;

        public Incumbent EmptyIncumbent => Problem.EmptyIncumbent;

        public Precision Precision => Problem.Precision;

        public byte[] Encode() => Problem.Encode();

        public ISearch NextSearch(IReadOnlyList<Incumbent> finished) => finished.Count == 0 ? this : null;

        public Solution Value(byte[] choices) => Problem.Value(choices);

        public IBrancher CreateBrancher() => this;

        public void Expand(Branch branch, Visit visit)
        {
            GC.KeepAlive(new long[visit.Incumbent.Best is null ? 0 : int.MaxValue]);
            Problem.Expand(branch, visit);
        }
    }
}
