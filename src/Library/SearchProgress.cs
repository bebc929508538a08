using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Library;

/// <summary>How a running search stands.</summary>
public sealed class SearchProgress
{
    private SearchProgress() { }

    /// <summary>Of the best solution so far, if there is one.</summary>
    public double? Objective { get; private init; }

    /// <summary>No solution is better than this.</summary>
    public double? Bound { get; private init; }

    /// <summary>The difference of the two, as a share of the larger.</summary>
    public double? Gap { get; private init; }

    /// <summary>How many solutions are listed so far. The gap speaks of the first alone.</summary>
    public int ListedCount { get; private init; }

    /// <summary>How many of those are proved.</summary>
    public int ProvedCount { get; private init; }

    /// <summary>How many branches have been searched.</summary>
    public long Branches { get; private init; }

    /// <summary>The time so far. On a cluster, only that in which the job was searched.</summary>
    public TimeSpan Elapsed { get; private init; }

    internal Entries? Entries { get; private init; }

    /// <summary>Known only on this machine.</summary>
    internal bool IsCertifying => SoFar?.Outcome.IsCertifying == true;

    /// <summary>With its solutions. Null on a cluster.</summary>
    internal Result? SoFar { get; private init; }

    /// <summary>The key that makes the search long, if one does.</summary>
    internal string? HardKey { get; private init; }

    internal static SearchProgress Of(Result soFar) =>
        new()
        {
            Objective = soFar.Objective,
            Bound = soFar.Bound,
            Gap = soFar.Gap,
            ListedCount = soFar.Outcome.Answer.Solutions.Count,
            ProvedCount = soFar.Outcome.ProvedCount,
            Branches = soFar.Outcome.Tally.Branches,
            Elapsed = soFar.Elapsed,
            Entries = soFar.Outcome.Entries,
            HardKey = soFar.Hardship?.Key,
            SoFar = soFar,
        };

    /// <param name="hardship">Known only where the problem is at hand.</param>
    internal static SearchProgress Of(JobSummary saved, SlowSetting? hardship = null) =>
        new()
        {
            Objective = saved.Objective,
            Bound = saved.Bound,
            Gap = saved.Gap,
            ListedCount = saved.Entries?.Listed ?? (saved.Objective is null ? 0 : 1),
            ProvedCount = saved.Entries?.Proved ?? (saved.Status == SolveStatus.Optimal ? 1 : 0),
            Branches = saved.Branches,
            Elapsed = saved.Searched,
            Entries = saved.Entries,
            HardKey = hardship?.Key,
        };
}
