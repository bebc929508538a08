using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Engine;

/// <summary>Why stored branches cannot be carried on. The numbers are stored.</summary>
internal enum ReopenReason : byte
{
    None = 0,

    /// <summary>Their decisions mean something else now. The solutions and the bound still hold.</summary>
    Branching = 1,

    /// <summary>Others were closed under another tolerance.</summary>
    Tolerance = 2,

    /// <summary>The same files gave another problem.</summary>
    Preparation = 3,

    /// <summary>The search contradicted itself.</summary>
    BrokenInvariant = 4,
}

/// <summary>One search as it is stored.</summary>
/// <param name="Bound">An objective, not a score.</param>
internal sealed record StageState(byte[][] Solutions, double Bound, bool IsProved)
{
    /// <summary>Set for a search before the last that is still running beside it.</summary>
    public OpenWork? Unfinished { get; init; }
}

/// <summary>What is left of a search, and the rule by which the rest was closed.</summary>
internal sealed record OpenWork(ClosingRule Closing, Branch[] Open);

/// <summary>All that it takes to carry a job on. However old, it is true.</summary>
/// <param name="Stages">The last is the current search, even when the job is complete.</param>
/// <param name="Open">The current search's open branches, leased or not.</param>
internal sealed record JobState(int BranchingVersion, StageState[] Stages, Branch[] Open, SearchStatistics Tally)
{
    /// <summary>Of the current search. Null in format 1, whose branches are bounded by objectives.</summary>
    public ClosingRule? Closing { get; init; }

    /// <summary>Set when the job must start over, with only its solutions.</summary>
    public ReopenReason Doubt { get; init; }

    /// <summary>Why the job last went back to a root, if it ever did.</summary>
    public ReopenReason Reopened { get; init; }

    /// <summary>The solutions from before it started over. Each search takes those that meet its rules.</summary>
    public byte[][] Kept { get; init; } = [];

    /// <summary>The last stage starts again from its root, with its solutions and its bound.</summary>
    internal bool ReopensRoot { get; private init; }

    /// <summary>For a smaller gap. Finished searches keep no branches, so the first that was left unproved is searched again.</summary>
    public JobState BackToFirstUnproved() =>
        Doubt == ReopenReason.None
        && Array.FindIndex(Stages[..^1], stage => stage is { IsProved: false, Unfinished: null }) is >= 0 and int first
            ? this with
            {
                Stages = Stages[..(first + 1)],
                Kept = [.. Stages[(first + 1)..].SelectMany(stage => stage.Solutions).Union(Kept, ArrayEquality<byte>.Comparer)],
                Open = [],
                ReopensRoot = true,
            }
            : this;
}
