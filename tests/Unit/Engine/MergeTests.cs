using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

public class MergeTests
{
    // The first two items are worth the same, and only one of any fits.
    private static readonly Knapsack Sack = new([5, 5, 9], [1, 1, 1], 1);
    private static readonly byte[] First = [1, 0, 0],
        Second = [0, 1, 0],
        Best = [0, 0, 1];

    [Fact]
    public void TheFurtherIsTakenWhole_WithTheOthersBetterSolution()
    {
        Checkpoint merged = Merge(Saved(200, [First], open: 0), Saved(100, [Best], open: 1));
        Assert.Equal((200, -9, 0), (merged.State.Tally.Effort, merged.Objective, (int)Assert.Single(merged.State.Open).Decisions[0]));
    }

    [Fact]
    public void AfterATie_TheLaterSolutionsAreNotMixed()
    {
        Assert.Equal([Best], Merge(Saved(200, [First, First]), Saved(100, [First, Best])).State.Stages[1].Solutions);
        Assert.Equal([First], Merge(Saved(200, [First, First]), Saved(100, [Second, Best])).State.Stages[1].Solutions);
    }

    [Fact]
    public void AProof_BeatsMoreEffort()
    {
        Checkpoint merged = Merge(Saved(900, [First]), Saved(100, [Best, Best], open: null));
        Assert.Equal((SolveStatus.Optimal, true), (merged.Status, merged.HasEnded));
    }

    [Fact]
    public void ABrokenInvariant_OutweighsAProofThatNeverHeardOfIt()
    {
        Checkpoint broken = Saved(100, [First]);
        broken = broken with { HasEnded = true, Failure = "boom", State = broken.State with { Doubt = ReopenReason.BrokenInvariant } };
        Checkpoint merged = Merge(broken, Saved(900, [Best, Best], open: null));
        Assert.Equal((SolveStatus.Stopped, "boom", -9), (merged.Status, merged.Failure, merged.Objective));
    }

    [Fact]
    public void ASecondBrokenInvariant_OutweighsAProofThatHeardOnlyOfTheFirst()
    {
        static Checkpoint Reopened(Checkpoint saved, ReopenReason since) =>
            saved with
            {
                State = saved.State with { Reopened = ReopenReason.BrokenInvariant, Doubt = since },
            };
        Checkpoint broken = Reopened(Saved(100, [First]) with { HasEnded = true, Failure = "boom" }, ReopenReason.BrokenInvariant),
            proof = Reopened(Saved(900, [Best, Best], open: null), ReopenReason.None);
        Assert.Equal(SolveStatus.Stopped, Merge(proof, broken).Status);
        Assert.Equal(SolveStatus.Optimal, Merge(broken, proof with { QueuedAt = DateTime.UnixEpoch }).Status);
        Checkpoint resumed = Reopened(Saved(100, [First]), ReopenReason.None) with { QueuedAt = DateTime.UnixEpoch };
        Assert.Equal(SolveStatus.Stopped, Merge(proof, resumed).Status);
    }

    [Fact]
    public void AStop_HoldsThoughTheOtherSearchedOn_UnlessItWasResumedSince()
    {
        Checkpoint cancelled = Saved(100, [First]) with { HasEnded = true };
        Checkpoint merged = Merge(cancelled, Saved(900, [First]));
        Assert.Equal((true, 900), (merged.HasEnded, merged.State.Tally.Effort));

        Checkpoint resumed = Saved(100, [First]) with { QueuedAt = DateTime.UnixEpoch, Priority = JobPriority.High };
        merged = Merge(resumed, Saved(900, [First]) with { HasEnded = true });
        Assert.Equal((false, 900, JobPriority.High), (merged.HasEnded, merged.State.Tally.Effort, merged.Priority));
    }

    [Fact]
    public void AnOlderCopy_AddsNothing()
    {
        Checkpoint own = Saved(200, [Best]);
        Assert.True(CheckpointMerge.AddsNothing(own, Merge(own, Saved(100, [First]))));
        Assert.False(CheckpointMerge.AddsNothing(own, Merge(own, Saved(300, [First]))));
    }

    [Fact]
    public void Records_KeepEveryRecentTombstone_AndTheLatestOrders()
    {
        LabRecord old = LabRecord.Empty.WithNewNodeToken().WithDrained(["a"]).Forgetting("both"),
            newer = old.WithNewNodeToken().WithDrained(["b"]).Forgetting("there");
        LabRecord merged = LabRecord.Decode(old.Forgetting("here").Merge(newer).Encode());
        Assert.Equal(["both", "here", "there"], merged.Forgotten.Order());
        Assert.Equal(("b", newer.NodeTokenEdition), (Assert.Single(merged.Drained), merged.NodeTokenEdition));

        LabRecord full = LabRecord.Empty with { Forgotten = [.. Enumerable.Range(0, LabRecord.MostForgotten).Select(job => $"{job}")] };
        Assert.Equal([.. full.Forgotten[1..], "last"], full.Forgetting("last").Merge(full).Forgotten);
    }

    // The order of the two does not matter.
    private static Checkpoint Merge(Checkpoint one, Checkpoint other)
    {
        static Checkpoint Of(Checkpoint own, Checkpoint theirs) =>
            CheckpointMerge.Of(own, theirs, (saved, rules) => new Job("job", 1, new Twice(), rules, saved.State)).Saved with
            {
                SavedAt = default,
            };
        Assert.Equal(Of(one, other).Encode(), Of(other, one).Encode());
        return Checkpoint.Decode(Of(one, other).Encode());
    }

    private static Checkpoint Saved(long effort, byte[][] stages, byte? open = 0)
    {
        StageState[] states = [.. stages.Select((best, at) => new StageState([best], -19, at < stages.Length - 1))];
        var state = new JobState(1, states, open is { } first ? [new Branch([first], -19)] : [], new SearchStatistics(0, 0, 0, effort))
        {
            Closing = Sack.Precision.Rule,
        };
        var header = new JobHeader("job", "job", "knapsack", false, Blob.Of([]), Blob.Of([]));
        return Checkpoint.Of(header, default, new JobRun(new Job("job", 1, new Twice(), new SearchRules(), state)).Snapshot());
    }

    private sealed class Twice : IProblem
    {
        public IModel Model => Sack.Model;

        public byte[] Encode() => [];

        public ISearch NextSearch(IReadOnlyList<Incumbent> finished) => finished.Count < 2 ? Sack : null;
    }
}
