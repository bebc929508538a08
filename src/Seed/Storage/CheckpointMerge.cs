using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;

namespace Siting.Seed.Storage;

/// <summary>
/// Makes one checkpoint of two that different seeds kept of a job. Each is a right one by itself, so the further is taken whole:
/// branches of the two are never mixed.
/// </summary>
internal static class CheckpointMerge
{
    /// <summary>The merged job, with its searches opened, which can take long. Of two that are equally far, the first is taken.</summary>
    /// <param name="restore">Opens a checkpoint under the given rules.</param>
    public static (Checkpoint Saved, JobRun Run) Of(Checkpoint own, Checkpoint theirs, Func<Checkpoint, SearchRules, Job> restore)
    {
        (Checkpoint further, Checkpoint other) = IsFurther(theirs, own) ? (theirs, own) : (own, theirs);

        // What a user last asked for holds, whichever seed was told: a resume, with its settings, and then any stop.
        Checkpoint asked = other.QueuedAt > further.QueuedAt ? other : further;
        bool wasStopped = new[] { further, other }.Any(each =>
            each.QueuedAt == asked.QueuedAt
            && each is { HasEnded: true, Status: SolveStatus.Stopped }
            && (each.Failure is null || each == further)
        );
        Job job = restore(further with { State = WithSolutionsOf(further, other) }, asked.Rules);
        JobRun run = (further with { StopAt = asked.StopAt, Priority = asked.Priority }).RunOf(job);
        var merged = Checkpoint.Of(own.Header, asked.QueuedAt, run.Snapshot());
        return (
            wasStopped && !run.HasEnded ? merged with { HasEnded = true, Failure = asked == further ? further.Failure : null } : merged,
            run
        );
    }

    public static bool IsFurther(Checkpoint saved, Checkpoint rival) => Progress(saved, rival).CompareTo(Progress(rival, saved)) > 0;

    /// <summary>Whether a merge gave nothing that this checkpoint lacked.</summary>
    public static bool AddsNothing(Checkpoint own, Checkpoint merged) =>
        (own.QueuedAt, own.HasEnded, own.Status, own.Failure, own.State.Tally, own.State.Stages.Length)
            == (merged.QueuedAt, merged.HasEnded, merged.Status, merged.Failure, merged.State.Tally, merged.State.Stages.Length)
        && own.State.Stages.Zip(merged.State.Stages).All(pair => Agree(pair.First, pair.Second));

    // After a broken invariant, the copy that never heard of it rests on the same closures. If both have heard of one, the later
    // resume may have followed a second. Format 1 may hold a false proof.
    private static (
        bool IsBroken,
        bool WasBroken,
        bool IsResumedSince,
        bool IsProved,
        bool IsFinished,
        long Effort,
        TimeSpan Searched
    ) Progress(Checkpoint saved, Checkpoint rival)
    {
        bool hasFinished = saved.Status != SolveStatus.Stopped && (saved.State.Closing is not null || rival.State.Closing is null),
            wasBroken = saved.State.Doubt == ReopenReason.BrokenInvariant || saved.State.Reopened == ReopenReason.BrokenInvariant;
        return (
            saved.State.Doubt == ReopenReason.BrokenInvariant && saved.QueuedAt >= rival.QueuedAt,
            wasBroken,
            wasBroken && saved.QueuedAt > rival.QueuedAt,
            hasFinished && saved.Status.IsComplete(),
            hasFinished && saved.QueuedAt >= rival.QueuedAt,
            saved.State.Tally.Effort,
            saved.History.Searched
        );
    }

    // A running search takes the other's solutions only if all before it agree: after a tie, the later searches differ.
    // A finished one takes none, since later ones rest on it.
    private static JobState WithSolutionsOf(Checkpoint further, Checkpoint other)
    {
        (StageState[] stages, StageState[] others) = (further.State.Stages, other.State.Stages);
        if (further.Status != SolveStatus.Stopped || further.State.Closing is null || other.State.Closing is null)
            return further.State;
        int agreed = stages.Zip(others).TakeWhile(pair => Agree(pair.First, pair.Second)).Count();
        if (agreed >= Math.Min(stages.Length, others.Length) || (agreed < stages.Length - 1 && stages[agreed].Unfinished is null))
            return further.State;
        StageState[] merged = [.. stages];
        merged[agreed] = stages[agreed] with
        {
            Solutions = [.. stages[agreed].Solutions.Union(others[agreed].Solutions, ArrayEquality<byte>.Comparer)],
        };
        return further.State with { Stages = merged };
    }

    private static bool Agree(StageState one, StageState other) =>
        one.Solutions.SequenceEqual(other.Solutions, ArrayEquality<byte>.Comparer);
}
