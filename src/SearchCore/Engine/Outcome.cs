using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Engine;

internal enum SolveStatus
{
    Optimal,
    WithinGap,
    Stopped,
    Infeasible,
    Heuristic,
}

internal static class SolveStatuses
{
    /// <summary>Nothing that was asked for is missing or unproved.</summary>
    public static bool IsComplete(this SolveStatus status) => status is SolveStatus.Optimal or SolveStatus.Infeasible;
}

/// <param name="Proof">The bytes of its file.</param>
/// <param name="Tolerance">With the rounding to its own whole numbers.</param>
internal sealed record Certificate(byte[] Proof, double Tolerance);

/// <summary>What a job's searches have found and proved, in the minimised objective.</summary>
/// <param name="Stages">Each search for the answer so far, the unfinished one included.</param>
internal sealed record Outcome(SolveStatus Status, Conclusion Answer, IReadOnlyList<Stage> Stages, SearchStatistics Tally)
{
    public Solution? Best => Answer.Solutions.Count > 0 ? Answer.Solutions[0] : null;

    public double Bound => Answer.Bound;

    public bool IsComplete => Status.IsComplete();

    /// <summary>0 if every solution's proof is exact.</summary>
    public double Tolerance => Answer.Solutions.Select(solution => solution.Tolerance).Append(Certificate?.Tolerance ?? 0).Max();

    /// <summary>Null unless one was asked for, and holds.</summary>
    public Certificate? Certificate { get; init; }

    /// <summary>The answer has been found, and its certificate is unfinished.</summary>
    public bool IsCertifying { get; init; }

    /// <summary>That certificate has passed the size that a job can hold, so resuming would not finish it.</summary>
    public bool IsProofTooLarge { get; init; }

    /// <summary>The searches that follow <see cref="Stages"/>, and tell more about their answer.</summary>
    public IReadOnlyList<Stage> PostOptimal { get; init; } = [];

    /// <summary>Null where one solution is asked for.</summary>
    public Entries? Entries { get; init; }

    public int ProvedCount => Entries?.Proved ?? (IsComplete ? Answer.Solutions.Count : 0);

    /// <summary>Of the last search.</summary>
    public Precision Precision { get; init; } = Precision.None;

    /// <summary>The last search's open branches.</summary>
    public IReadOnlyList<Branch> Open { get; init; } = [];
}
