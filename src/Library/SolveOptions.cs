using System.Diagnostics;
using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Library;

/// <summary>What a subtree does when it learns of a better solution.</summary>
public enum Restarts
{
    /// <summary>It starts again around that solution while little work would be lost.</summary>
    Auto,

    /// <summary>It starts again.</summary>
    Always,

    /// <summary>It carries on.</summary>
    Never,
}

/// <summary>A job's share of a cluster while others run beside it.</summary>
public enum Priority
{
    /// <summary>Four parts.</summary>
    Normal,

    /// <summary>One part.</summary>
    Low,

    /// <summary>Sixteen parts.</summary>
    High,
}

/// <summary>How to search. The defaults use every core and go on to the proof.</summary>
public sealed class SolveOptions
{
    /// <summary>How many threads search, from 1. On a cluster each node has its own.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Stop after this long, with the best answer and its gap.</summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>Stop once the answer is proved within this share of the optimum, such as 0.01.</summary>
    public double Gap { get; init; }

    /// <summary>Told about five times a second how the search stands.</summary>
    public IProgress<SearchProgress>? Progress { get; init; }

    /// <summary>Whether subtrees start again around a better solution.</summary>
    public Restarts Restarts { get; init; }

    /// <summary>
    /// Where a search on this machine is saved every few seconds, and when it stops: the same as the program's output folder.
    /// The checkpoint is deleted once a proved answer has been written.
    /// </summary>
    public string? CheckpointFolder { get; init; }

    /// <summary>Carry on from the checkpoint in <see cref="CheckpointFolder"/>, if there is one.</summary>
    public bool Resume { get; init; }

    /// <summary>Go on to a certificate, which <see cref="Answer.WriteTo(string)"/> writes and <see cref="Problem.Verify(string)"/> checks.</summary>
    public bool Certificate { get; init; }

    /// <summary>Search there, and not on this machine. Its seed keeps the checkpoints.</summary>
    public ClusterConnection? Cluster { get; init; }

    /// <summary>Counts only on a cluster.</summary>
    public Priority Priority { get; init; }

    /// <summary>Takes the lines that the program would print beside its progress. A warning starts with "warning: ".</summary>
    public Action<string>? Log { get; init; }

    /// <summary>The time limit and the result's seconds count on it. Null starts one with the search.</summary>
    internal Stopwatch? Clock { get; init; }

    /// <inheritdoc cref="Seed.Local.LocalSolver.FirstProgress"/>
    internal TimeSpan? FirstProgress { get; init; }

    /// <summary>False only reads the folder.</summary>
    internal bool SavesCheckpoints { get; init; } = true;

    internal SearchRules Rules =>
        new(
            Gap,
            Restarts switch
            {
                Restarts.Always => RestartMode.Always,
                Restarts.Never => RestartMode.Never,
                _ => RestartMode.Auto,
            }
        );

    internal static JobPriority WeightOf(Priority priority) =>
        priority switch
        {
            Priority.Low => JobPriority.Low,
            Priority.High => JobPriority.High,
            _ => JobPriority.Normal,
        };

    internal static void Check(TimeSpan? timeLimit, double gap, string name)
    {
        if (gap is not (>= 0 and < 1) || timeLimit <= TimeSpan.Zero)
            throw new ArgumentOutOfRangeException(name, "Gap is a share from 0 to below 1, and TimeLimit is above 0.");
    }

    internal void Check(string name = "options")
    {
        Check(TimeLimit, Gap, name);
        if ((Resume && CheckpointFolder is null) || (Cluster is not null && CheckpointFolder is not null))
            throw new ArgumentOutOfRangeException(name, "Resume needs a CheckpointFolder, and a Cluster takes none.");
    }
}
