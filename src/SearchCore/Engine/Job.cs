namespace Siting.SearchCore.Engine;

public enum SolveStatus
{
    Optimal,
    WithinGap,
    Stopped,
    Infeasible,
}

/// <summary>What a job's searches have found and proved, in the minimised objective.</summary>
/// <param name="Stages">The incumbent of each search so far, the unfinished one included.</param>
/// <param name="Bound">Of the first search. Infinite only when that is infeasible.</param>
public sealed record Outcome(SolveStatus Status, IReadOnlyList<Incumbent> Stages, double Bound, Tally Tally)
{
    public Solution? Best => Stages[0].Best;
}

/// <summary>Takes one problem through its sequence of searches.</summary>
public sealed class Job
{
    private readonly List<Incumbent> finished = [];
    private double? firstBound;
    private bool allProved = true;

    public Job(string id, long start, IProblem problem, SearchRules rules)
    {
        (Id, Problem, Rules) = (id, problem, rules);
        ISearch? first = problem.NextSearch([]);
        BrokenInvariantException.Unless(first is not null, "A problem has a first search.");
        Ledger = new Ledger(new SearchId(id, 0, start), first, rules);
    }

    public string Id { get; }

    public IProblem Problem { get; }

    public SearchRules Rules { get; }

    /// <summary>Of the current search, or of the last once the job is complete.</summary>
    public Ledger Ledger { get; private set; }

    public IReadOnlyList<Incumbent> FinishedStages => finished;

    public bool IsComplete { get; private set; }

    public Tally Tally { get; private set; }

    /// <summary>True at any moment: an incomplete job reads as stopped.</summary>
    public Outcome Outcome
    {
        get
        {
            SolveStatus status = !IsComplete ? SolveStatus.Stopped
                : finished[0].Best is null ? SolveStatus.Infeasible
                : allProved ? SolveStatus.Optimal
                : SolveStatus.WithinGap;
            return new Outcome(status, IsComplete ? [.. finished] : [.. finished, Ledger.Incumbent], firstBound ?? Ledger.Bound, Tally);
        }
    }

    public void Count(Tally done) => Tally += done;

    /// <summary>Moves on past every search that has finished.</summary>
    public void Advance()
    {
        while (!IsComplete && Ledger.IsFinished)
        {
            firstBound ??= Ledger.Bound;
            allProved &= Ledger.IsProved;
            finished.Add(Ledger.Incumbent);
            if (Problem.NextSearch(finished) is { } next) Ledger = new Ledger(Ledger.Id with { Stage = finished.Count }, next, Rules);
            else IsComplete = true;
        }
    }
}
