using Siting.Formats.Results;

namespace Siting.Library;

/// <summary>How to search. The defaults use every core and go on to the proof.</summary>
public sealed class SolveOptions
{
    /// <summary>How many threads search, from 1.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Stop after this long, with the best answer and its gap.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Stop once the answer is proved within this share of the optimum, such as 0.01.</summary>
    public double Gap { get; init; }

    /// <summary>Told about five times a second how the search stands.</summary>
    public IProgress<SearchProgress>? Progress { get; init; }
}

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

    internal static SearchProgress Of(Result soFar) =>
        new()
        {
            Objective = soFar.Objective,
            Bound = soFar.Bound,
            Gap = soFar.Gap,
            ListedCount = soFar.Outcome.Answer.Solutions.Count,
            ProvedCount = soFar.Outcome.ProvedCount,
        };
}
