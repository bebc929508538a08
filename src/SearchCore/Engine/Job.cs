using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Engine;

/// <summary>Takes one problem through its sequence of searches. One thread uses it at a time; others read its snapshots.</summary>
internal sealed class Job
{
    private readonly List<(Stage Stage, double RootBound)> earlier = [];
    private readonly byte[][] kept = [];
    private readonly long start;
    private bool isDistrusted;

    /// <param name="state">What an earlier job of the same problem saved, to carry on from.</param>
    public Job(string id, long start, IProblem problem, SearchRules rules, JobState? state = null)
    {
        (Id, this.start, Problem, Rules) = (id, start, problem, rules);
        if (state is null)
        {
            Ledger = Begin();
            return;
        }

        (Tally, kept) = (state.Tally, state.Kept);
        if (state.Doubt == Doubt.None && CarryOn(state) is { } ledger)
        {
            (Ledger, Doubt) = (ledger, BranchesOtherwise(state) ? Doubt.Branching : Doubt.None);
        }
        else
        {
            earlier.Clear();
            kept = [.. state.Stages.SelectMany(stage => stage.Solutions).Union(kept, SameItems<byte>.Comparer)];
            (Ledger, Doubt) = (Begin(), state.Doubt == Doubt.None ? Doubt.Tolerance : state.Doubt);
        }

        Reopened = Doubt == Doubt.None ? state.Reopened : Doubt;
        Advance();
    }

    public string Id { get; }

    public IProblem Problem { get; }

    public SearchRules Rules { get; }

    /// <summary>Of the current search, or of the last once the job is complete.</summary>
    public Ledger Ledger { get; private set; }

    public IEnumerable<Incumbent> EarlierStages => earlier.Select(done => done.Stage.Incumbent);

    /// <summary>Why it did not carry on the branches that it was given.</summary>
    public Doubt Doubt { get; }

    /// <summary>The same, for the last time that this happened in any run.</summary>
    public Doubt Reopened { get; }

    public bool IsComplete { get; private set; }

    public Tally Tally { get; private set; }

    /// <summary>The current search has finished, and the next, if there is one, is yet to be opened.</summary>
    public bool AwaitsNextSearch => !IsComplete && !isDistrusted && Ledger.IsFinished;

    public NextStage NextStage =>
        new(Problem, Rules, SearchId with { Stage = earlier.Count + 1 }, [.. EarlierStages, Ledger.Incumbent], kept);

    /// <inheritdoc cref="JobSnapshot.Conclude"/>
    public Outcome Outcome => Snapshot().Conclude();

    private IEnumerable<Branch> OpenBranches => isDistrusted ? [Ledger.Search.Root] : Ledger.OpenBranches;

    private (Stage Stage, double RootBound) Current => (new(Ledger.Incumbent, Ledger.Bound, Ledger.IsProved), RootBound(Ledger.Search));

    public Stage[] Stages =>
        [.. earlier.Append(Current).Select(each => isDistrusted ? new Stage(each.Stage.Incumbent, each.RootBound, false) : each.Stage)];

    private SearchId SearchId => new(Id, earlier.Count, start);

    /// <summary>Finds the search that follows those with the given solutions.</summary>
    public static ISearch Replay(IProblem problem, IEnumerable<byte[][]> stages)
    {
        List<Incumbent> finished = [];
        foreach (byte[][] solutions in stages)
            finished.Add(Incumbent.Of(Next(problem, finished), solutions));
        return Next(problem, finished);
    }

    /// <summary>It copies references only, and runs no code of the model.</summary>
    public JobSnapshot Snapshot() =>
        new(Problem, Rules, Stages, [.. OpenBranches], Ledger.Search.Precision, Tally, IsComplete)
        {
            Doubt = isDistrusted ? Doubt.BrokenInvariant : Doubt.None,
            Reopened = Reopened,
            Kept = IsComplete ? [] : kept,
        };

    public void Count(Tally done) => Tally += done;

    /// <summary>After a broken invariant. Its solutions still stand, but nothing that it closed does, and it never completes.</summary>
    public void Distrust() => (isDistrusted, IsComplete) = (true, false);

    /// <summary>Moves on past every search that has finished. Opening one can take long.</summary>
    public void Advance()
    {
        while (AwaitsNextSearch)
        {
            NextStage next = NextStage;
            Enter(next, next.Open());
        }
    }

    /// <summary>Moves on to a search that was opened elsewhere. It is passed over if a late solution has changed what it follows.</summary>
    /// <param name="opened">Null if there is no further search.</param>
    public void Enter(NextStage next, Ledger? opened)
    {
        if (!AwaitsNextSearch || next.Id.Stage != earlier.Count + 1 || next.Finished[^1] != Ledger.Incumbent)
            return;
        IsComplete = opened is null;
        if (opened is null)
            return;
        earlier.Add(Current);
        Ledger = opened;
    }

    private static ISearch Next(IProblem problem, IReadOnlyList<Incumbent> finished) =>
        problem.NextSearch(finished) ?? throw new BrokenInvariantException("A stage that was begun has a search.");

    private static double RootBound(ISearch search) => search.Precision.Objective(search.Root.Bound);

    private ISearch Next(IReadOnlyList<Incumbent> finished) => Next(Problem, finished);

    private Ledger Begin() =>
        new NextStage(Problem, Rules, SearchId, [], kept).Open() ?? throw new BrokenInvariantException("A problem has a search.");

    private bool BranchesOtherwise(JobState state) => state.BranchingVersion != Problem.Model.BranchingVersion && state.Open.Length > 0;

    // Null if something was closed that would be open today.
    private Ledger? CarryOn(JobState state)
    {
        while (true)
        {
            (ISearch search, StageState stored) = (Next([.. EarlierStages]), state.Stages[earlier.Count]);

            // Format 1 let a solution pass a limit by a little, and closed branches against it.
            if (state.Closing is null && stored.Solutions.Any(choices => search.TryValue(choices) is null))
                return null;
            Incumbent incumbent = Incumbent.Of(search, stored.Solutions);
            if (state.Closing is null && !search.ClosesLikeFormat1(incumbent))
                return null;
            if (earlier.Count == state.Stages.Length - 1)
                return StoredBranches(state, search) is { } open ? new Ledger(SearchId, search, Rules, incumbent, open) : null;
            double bound = stored.IsProved ? incumbent.Best?.Objective ?? stored.Bound : stored.Bound;
            earlier.Add((new Stage(incumbent, bound, stored.IsProved), RootBound(search)));
        }
    }

    private IEnumerable<Branch>? StoredBranches(JobState state, ISearch search)
    {
        Precision precision = search.Precision;
        if (state.ReopensRoot)
            return [search.Root with { Bound = precision.ScoreBound(state.Stages[^1].Bound) }];
        if (state.Closing is not null && state.Closing != precision.Rule)
            return null;
        IEnumerable<Branch> open = state.Closing is null
            ? state.Open.Select(branch => branch with { Bound = precision.ScoreBound(branch.Bound) })
            : state.Open;

        // The stored decisions mean something else now. The root holds them all, and their bound is still true.
        return BranchesOtherwise(state) ? [search.Root with { Bound = open.Min(branch => branch.Bound) }] : open;
    }
}
