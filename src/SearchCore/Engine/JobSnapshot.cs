using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Engine;

/// <summary>A job at one moment. It is immutable, so any thread may read it while the search goes on.</summary>
/// <param name="Open">The last search's open branches, leased or not.</param>
/// <param name="Precision">Of the last search.</param>
internal sealed record JobSnapshot(
    IProblem Problem,
    SearchRules Rules,
    Stage[] Stages,
    Branch[] Open,
    Precision Precision,
    SearchStatistics Tally,
    bool IsComplete
)
{
    /// <inheritdoc cref="JobState.Doubt"/>
    public ReopenReason Doubt { get; init; }

    /// <inheritdoc cref="JobState.Reopened"/>
    public ReopenReason Reopened { get; init; }

    /// <inheritdoc cref="JobState.Kept"/>
    public byte[][] Kept { get; init; } = [];

    /// <summary>By stage, the searches before the last that are still running.</summary>
    public IReadOnlyDictionary<int, OpenWork> Unfinished { get; init; } = new Dictionary<int, OpenWork>();

    /// <summary>True at any moment: a job whose answer is incomplete reads as stopped.</summary>
    public Outcome Conclude() => Problem.OutcomeOf(this);

    /// <summary>What its searches say by themselves.</summary>
    public Outcome PlainOutcome()
    {
        Conclusion answer = Problem.Conclude(Stages);
        Stage[] own = [.. Stages.SkipLast(answer.PostOptimalityStages)];
        bool waitsForNone = answer is { PostOptimalityStages: > 0, NeedsPostOptimality: false };
        SolveStatus status =
            !IsComplete && !waitsForNone ? SolveStatus.Stopped
            : answer.Solutions.Count == 0 ? SolveStatus.Infeasible
            : answer.IsHeuristic ? SolveStatus.Heuristic
            : (waitsForNone ? own : Stages).All(stage => stage.IsProved) ? SolveStatus.Optimal
            : SolveStatus.WithinGap;
        return new Outcome(status, answer, own, Tally)
        {
            PostOptimal = [.. Stages.Skip(own.Length)],
            Entries = Problem.CountEntries(own, Open),
            Precision = Precision,
            Open = Open,
        };
    }

    public JobState Save() =>
        new(
            Problem.Model.BranchingVersion,
            [
                .. Stages.Select(
                    (stage, at) =>
                        new StageState(stage.Incumbent.Choices(), stage.Bound, stage.IsProved)
                        {
                            Unfinished = Unfinished.GetValueOrDefault(at),
                        }
                ),
            ],
            Open,
            Tally
        )
        {
            Closing = Precision.Rule,
            Doubt = Doubt,
            Reopened = Reopened,
            Kept = Kept,
        };
}
