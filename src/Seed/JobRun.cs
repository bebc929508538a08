using Siting.SearchCore.Engine;

namespace Siting.Seed;

/// <summary>How a job stands.</summary>
/// <param name="Searched">Time spent on it, without time queued.</param>
/// <param name="FoundAfter">The value of <paramref name="Searched"/> when the incumbent last improved.</param>
/// <param name="Failure">Set when our own code failed. The outcome is then still true, but unfinished.</param>
public sealed record JobProgress(
    Outcome Outcome, IReadOnlyDictionary<string, long> BranchesByNode, TimeSpan Searched, TimeSpan FoundAfter, string? Failure);

/// <summary>A job with what the dispatcher keeps about it: its clock, who worked on it, and whether it is to stop.</summary>
public sealed class JobRun(Job job, TimeSpan? timeLimit)
{
    private readonly Dictionary<string, long> branchesByNode = [];

    public Job Job { get; } = job;

    public TimeSpan? TimeLimit { get; } = timeLimit;

    public TimeSpan Searched { get; internal set; }

    public TimeSpan FoundAfter { get; internal set; }

    public bool IsStopping { get; internal set; }

    public string? Failure { get; internal set; }

    public bool HasEnded => Job.IsComplete || (IsStopping && Job.Ledger.Leases.Count == 0);

    public JobProgress Progress => new(Job.Outcome, new Dictionary<string, long>(branchesByNode), Searched, FoundAfter, Failure);

    internal void Count(string nodeName, Tally done)
    {
        Job.Count(done);
        branchesByNode[nodeName] = branchesByNode.GetValueOrDefault(nodeName) + done.Branches;
    }
}
