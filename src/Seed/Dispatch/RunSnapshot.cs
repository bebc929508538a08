using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>How a job stands.</summary>
/// <param name="Failure">Set when our own code failed. The outcome is then still true, but unfinished.</param>
internal sealed record JobProgress(Outcome Outcome, JobHistory History, string? Failure, bool RanOutOfMemory = false);

/// <summary>What the ledger's owner hands out of a job. It is immutable, so any thread may conclude it or save it.</summary>
internal sealed record RunSnapshot(
    string Id,
    JobSnapshot Job,
    JobHistory History,
    TimeSpan? StopAt,
    bool HasEnded,
    string? Failure,
    bool RanOutOfMemory,
    JobPriority Priority
)
{
    /// <summary>Its ledger is lost, and the checkpoint before it is still true.</summary>
    public bool KeepsLastCheckpoint { get; init; }

    public JobProgress Conclude()
    {
        Outcome outcome = Job.Conclude();
        JobHistory history = History with { Trace = [.. History.Trace, TracePoint.Of(History.Searched, outcome.Answer)] };
        return new JobProgress(outcome, history, Failure, RanOutOfMemory && !Job.IsComplete);
    }
}
