namespace Siting.SearchCore.Engine;

internal enum SolveStatus
{
    Optimal,
    WithinGap,
    Stopped,
    Infeasible,
    Heuristic,
}

/// <summary>What a job's searches have found and proved, in the minimised objective.</summary>
/// <param name="Stages">Each search so far, the unfinished one included.</param>
internal sealed record Outcome(SolveStatus Status, Answer Answer, IReadOnlyList<Stage> Stages, Tally Tally)
{
    public Solution? Best => Answer.Solutions.Count > 0 ? Answer.Solutions[0] : null;

    public double Bound => Answer.Bound;

    /// <summary>The last search's open branches. They are left out of reports on a job that is still running.</summary>
    public IReadOnlyList<Branch> Open { get; init; } = [];
}

/// <summary>One search as it is stored.</summary>
internal sealed record StageState(byte[][] Solutions, double Bound, bool IsProved);

/// <summary>All that it takes to carry a job on. However old, it is true.</summary>
/// <param name="Stages">The last is the current search, even when the job is complete.</param>
/// <param name="Open">The current search's open branches, leased or not.</param>
internal sealed record JobState(int BranchingVersion, StageState[] Stages, Branch[] Open, Tally Tally)
{
    /// <summary>The last stage starts again from its root, with its solutions and its bound.</summary>
    internal bool ReopensRoot { get; private init; }

    /// <summary>For a smaller gap. Earlier searches keep no branches, so the first that was left unproved is searched again.</summary>
    public JobState BackToFirstUnproved() =>
        Array.FindIndex(Stages[..^1], stage => !stage.IsProved) is >= 0 and int first
            ? this with
            {
                Stages = Stages[..(first + 1)],
                Open = [new Branch([], Stages[first].Bound)],
                ReopensRoot = true,
            }
            : this;
}

/// <summary>Takes one problem through its sequence of searches.</summary>
internal sealed class Job
{
    private readonly List<Stage> earlier = [];

    /// <param name="state">What an earlier job of the same problem saved, to carry on from.</param>
    public Job(string id, long start, IProblem problem, SearchRules rules, JobState? state = null)
    {
        (Id, Problem, Rules) = (id, problem, rules);
        (ISearch search, Incumbent[] finished) = Replay(problem, state?.Stages[..^1].Select(stage => stage.Solutions) ?? []);
        var searchId = new SearchId(id, finished.Length, start);
        if (state is null)
        {
            Ledger = new Ledger(searchId, search, rules);
            return;
        }

        earlier.AddRange(finished.Zip(state.Stages, (incumbent, stage) => new Stage(incumbent, stage.Bound, stage.IsProved)));
        Tally = state.Tally;

        // The stored decisions mean something else now. The root holds them all, and their bound is still true.
        ReopenedRoot = state.BranchingVersion != problem.Model.BranchingVersion && state.Open.Length > 0;
        Branch[] open =
            ReopenedRoot || state.ReopensRoot ? [search.Root with { Bound = state.Open.Min(branch => branch.Bound) }] : state.Open;
        Ledger = new Ledger(searchId, search, rules, Incumbent.Of(search, state.Stages[^1].Solutions), open);
        Advance();
    }

    public string Id { get; }

    public IProblem Problem { get; }

    public SearchRules Rules { get; }

    /// <summary>Of the current search, or of the last once the job is complete.</summary>
    public Ledger Ledger { get; private set; }

    public IEnumerable<Incumbent> EarlierStages => earlier.Select(stage => stage.Incumbent);

    /// <summary>The stored branches came from another branching version, so only solutions and the bound were kept.</summary>
    public bool ReopenedRoot { get; }

    public bool IsComplete { get; private set; }

    public Tally Tally { get; private set; }

    /// <summary>True at any moment: an incomplete job reads as stopped.</summary>
    public Outcome Outcome
    {
        get
        {
            Stage[] stages = [.. earlier, CurrentStage];
            Answer answer = Problem.Conclude(stages);
            SolveStatus status =
                !IsComplete ? SolveStatus.Stopped
                : answer.Solutions.Count == 0 ? SolveStatus.Infeasible
                : answer.IsHeuristic ? SolveStatus.Heuristic
                : stages.All(stage => stage.IsProved) ? SolveStatus.Optimal
                : SolveStatus.WithinGap;
            return new Outcome(status, answer, stages, Tally);
        }
    }

    public Outcome FinalOutcome => Outcome with { Open = [.. Ledger.OpenBranches] };

    private Stage CurrentStage => new(Ledger.Incumbent, Ledger.Bound, Ledger.IsProved);

    /// <summary>Finds the search that follows those with the given solutions.</summary>
    public static (ISearch Search, Incumbent[] Finished) Replay(IProblem problem, IEnumerable<byte[][]> stages)
    {
        List<Incumbent> finished = [];
        ISearch Next() => problem.NextSearch(finished) ?? throw new BrokenInvariantException("A stage that was begun has a search.");
        foreach (byte[][] solutions in stages)
            finished.Add(Incumbent.Of(Next(), solutions));
        return (Next(), [.. finished]);
    }

    public JobState Save() =>
        new(
            Problem.Model.BranchingVersion,
            [.. earlier.Append(CurrentStage).Select(stage => new StageState(stage.Incumbent.Choices(), stage.Bound, stage.IsProved))],
            [.. Ledger.OpenBranches],
            Tally
        );

    public void Count(Tally done) => Tally += done;

    /// <summary>Moves on past every search that has finished.</summary>
    public void Advance()
    {
        while (!IsComplete && Ledger.IsFinished)
        {
            ISearch? next = Problem.NextSearch([.. EarlierStages, Ledger.Incumbent]);
            IsComplete = next is null;
            if (next is null)
                return;
            earlier.Add(CurrentStage);
            Ledger = new Ledger(Ledger.Id with { Stage = earlier.Count }, next, Rules);
        }
    }
}
