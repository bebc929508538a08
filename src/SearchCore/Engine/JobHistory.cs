namespace Siting.SearchCore.Engine;

/// <summary>What has been spent on a job, over all its runs.</summary>
/// <param name="Searched">Without time queued, with no node, or with the seed down.</param>
/// <param name="FoundAfter">The value of <paramref name="Searched"/> when the incumbent last improved.</param>
internal sealed record JobHistory(
    TimeSpan Searched,
    TimeSpan FoundAfter,
    IReadOnlyDictionary<string, long> BranchesByNode,
    IReadOnlyList<TracePoint> Trace
);
