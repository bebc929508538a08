using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>How a job stands.</summary>
/// <param name="Failure">Set when our own code failed. The outcome is then still true, but unfinished.</param>
internal sealed record JobProgress(Outcome Outcome, JobHistory History, string? Failure, bool RanOutOfMemory = false);

/// <summary>A job with what the dispatcher keeps about it: its clock, who worked on it, and whether it is to stop.</summary>
/// <param name="stopAt">The time searched at which it stops.</param>
internal sealed class JobRun(Job job, TimeSpan? stopAt = null, JobHistory? earlier = null)
{
    private const int FaultsOfABranch = 3,
        FaultsOfAJob = 30;
    private readonly Dictionary<string, long> branchesByNode = earlier?.BranchesByNode.ToDictionary() ?? [];
    private readonly SearchTrace trace = new(earlier?.Trace ?? []);
    private readonly List<byte[]> faults = [];
    private TimeSpan foundAfter = earlier?.FoundAfter ?? default;

    public Job Job { get; } = job;

    public TimeSpan? StopAt { get; } = stopAt;

    public TimeSpan Searched { get; private set; } = earlier?.Searched ?? default;

    public bool IsStopping { get; internal set; }

    public string? Failure { get; private set; }

    public bool RanOutOfMemory { get; private set; }

    public bool HasEnded => Job.IsComplete || (IsStopping && Job.Ledger.Leases.Count == 0);

    public JobProgress Progress
    {
        get
        {
            Outcome outcome = HasEnded ? Job.FinalOutcome : Job.Outcome;
            return new(
                outcome,
                new JobHistory(Searched, foundAfter, branchesByNode.ToDictionary(), trace.Until(Searched, outcome)),
                Failure,
                RanOutOfMemory && !Job.IsComplete
            );
        }
    }

    internal void Spend(TimeSpan elapsed)
    {
        Searched += elapsed;
        IsStopping |= Searched >= StopAt;
        if (trace.IsDue(Searched))
            trace.Add(Searched, Job.Outcome);
    }

    internal void NoteImprovement() => foundAfter = Searched;

    internal void Count(string nodeName, Tally done)
    {
        Job.Count(done);
        branchesByNode[nodeName] = branchesByNode.GetValueOrDefault(nodeName) + done.Branches;
    }

    /// <summary>One PC's hiccup should not end a long job, and a branch that always throws must. Its branch stays open.</summary>
    internal void CountFault(WorkFailed failed)
    {
        faults.Add(failed.Branch);
        if (faults.Count >= FaultsOfAJob || faults.Count(branch => branch.AsSpan().SequenceEqual(failed.Branch)) >= FaultsOfABranch)
            Fail(failed.Error);
    }

    internal void RunOutOfMemory() => RanOutOfMemory = IsStopping = true;

    /// <summary>For a failure after which the ledger cannot be trusted.</summary>
    internal void Distrust(string error)
    {
        Job.Distrust();
        Fail(error);
    }

    private void Fail(string error)
    {
        Failure ??= error;
        IsStopping = true;
    }
}
