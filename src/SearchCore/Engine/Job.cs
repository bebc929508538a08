using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Engine;

/// <summary>
/// Takes one problem through its sequence of searches, of which those that do not rest on each other may run at once. One
/// thread uses it at a time; others read its snapshots.
/// </summary>
internal sealed class Job
{
    // A search that has finished, and is not the last, keeps only its outcome.
    private readonly List<(Ledger? Ledger, Stage? Outcome, double RootBound)> stages = [];
    private readonly List<Ledger> ledgers = [];
    private readonly byte[][] kept = [];
    private readonly long start;
    private bool isDistrusted;

    /// <param name="state">What an earlier job of the same problem saved, to carry on from.</param>
    public Job(string id, long start, IProblem problem, SearchRules rules, JobState? state = null)
    {
        (Id, this.start, Problem, Rules) = (id, start, problem, rules);
        if (state is null)
        {
            Add(Begin());
            return;
        }

        (Tally, kept) = (state.Tally, state.Kept);
        if (state.Doubt == ReopenReason.None && CarryOn(state))
        {
            Doubt = BranchesOtherwise(state) ? ReopenReason.Branching : ReopenReason.None;
        }
        else
        {
            stages.Clear();
            ledgers.Clear();
            kept = [.. state.Stages.SelectMany(stage => stage.Solutions).Union(kept, ArrayEquality<byte>.Comparer)];
            Add(Begin());
            Doubt = state.Doubt == ReopenReason.None ? ReopenReason.Tolerance : state.Doubt;
        }

        Reopened = Doubt == ReopenReason.None ? state.Reopened : Doubt;
        Advance();
    }

    public string Id { get; }

    public IProblem Problem { get; }

    public SearchRules Rules { get; }

    /// <summary>Of the search that was begun last.</summary>
    public Ledger Ledger => ledgers[^1];

    /// <summary>That one, after any earlier ones that are still running.</summary>
    public IReadOnlyList<Ledger> Ledgers => ledgers;

    /// <summary>Of every search so far.</summary>
    public Incumbent[] Incumbents => [.. stages.Select(stage => stage.Ledger?.Incumbent ?? stage.Outcome!.Incumbent)];

    /// <summary>Why it did not carry on the branches that it was given.</summary>
    public ReopenReason Doubt { get; }

    /// <summary>The same, for the last time that this happened in any run.</summary>
    public ReopenReason Reopened { get; }

    public bool IsComplete { get; private set; }

    public SearchStatistics Tally { get; private set; }

    /// <summary>All its searches have finished, and the next, if there is one, is yet to be opened.</summary>
    public bool AwaitsNextSearch => !IsComplete && !isDistrusted && ledgers.TrueForAll(ledger => ledger.IsFinished);

    /// <summary>The next search need not wait for those that are running.</summary>
    public bool CanOverlap => !IsComplete && !isDistrusted && Problem.CanOverlap(Incumbents);

    public NextStage NextStage => new(Problem, Rules, NextId, Stages, kept) { Overlaps = CanOverlap };

    /// <inheritdoc cref="JobSnapshot.Conclude"/>
    public Outcome Outcome => Snapshot().Conclude();

    private IEnumerable<Branch> OpenBranches => isDistrusted ? [Ledger.Search.Root] : Ledger.OpenBranches;

    public Stage[] Stages =>
        [
            .. from each in stages
            let stage = each.Outcome ?? StageOf(each.Ledger!)
            select isDistrusted ? new Stage(stage.Incumbent, each.RootBound, false) : stage,
        ];

    private SearchId NextId => new(Id, stages.Count, start);

    /// <summary>Finds the search that follows those with the given solutions.</summary>
    public static ISearch Replay(IProblem problem, IEnumerable<byte[][]> stages)
    {
        List<Incumbent> finished = [];
        foreach (byte[][] solutions in stages)
            finished.Add(Incumbent.Of(Next(problem, finished), solutions));
        return Next(problem, finished);
    }

    /// <summary>Null once a later search rests on this one's solutions, or it has been retired.</summary>
    public Ledger? LedgerOf(int stage) => stage >= 0 && stage < stages.Count ? stages[stage].Ledger : null;

    /// <summary>It copies references only, and runs no code of the model.</summary>
    public JobSnapshot Snapshot() =>
        new(Problem, Rules, Stages, [.. OpenBranches], Ledger.Search.Precision, Tally, IsComplete)
        {
            Doubt = isDistrusted ? ReopenReason.BrokenInvariant : ReopenReason.None,
            Reopened = Reopened,
            Kept = IsComplete ? [] : kept,
            Unfinished = ledgers
                .SkipLast(1)
                .Where(ledger => !isDistrusted && !ledger.IsFinished)
                .ToDictionary(ledger => ledger.Id.Stage, ledger => new OpenWork(ledger.Search.Precision.Rule, [.. ledger.OpenBranches])),
        };

    public void Count(SearchStatistics done) => Tally += done;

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
        bool follows = next.Overlaps
            ? CanOverlap
            : AwaitsNextSearch && next.Earlier.Select(stage => stage.Incumbent).SequenceEqual(Incumbents);
        if (next.Id != NextId || !follows)
            return;
        IsComplete = opened is null;
        if (opened is not null)
            Add(opened);
        RetireFinished();
    }

    /// <summary>Lets go of the searches that have finished, but for the last.</summary>
    public void RetireFinished()
    {
        for (int at = ledgers.Count - 2; at >= 0; at--)
        {
            if (ledgers[at] is not { IsFinished: true } done)
                continue;
            stages[done.Id.Stage] = (null, StageOf(done), RootBound(done.Search));
            ledgers.RemoveAt(at);
        }
    }

    private static Stage StageOf(Ledger ledger) => new(ledger.Incumbent, ledger.Bound, ledger.IsProved);

    private static ISearch Next(IProblem problem, IReadOnlyList<Incumbent> finished) =>
        problem.NextSearch(finished) ?? throw new BrokenInvariantException("A stage that was begun has a search.");

    private static double RootBound(ISearch search) => search.Precision.Objective(search.Root.Bound);

    private void Add(Ledger ledger)
    {
        stages.Add((ledger, null, RootBound(ledger.Search)));
        ledgers.Add(ledger);
    }

    private Ledger Begin() =>
        new NextStage(Problem, Rules, NextId, [], kept).Open() ?? throw new BrokenInvariantException("A problem has a search.");

    private bool BranchesOtherwise(JobState state) =>
        state.BranchingVersion != Problem.Model.BranchingVersion
        && (state.Open.Length > 0 || state.Stages.Any(stage => stage.Unfinished is not null));

    // False if something was closed that would be open today.
    private bool CarryOn(JobState state)
    {
        foreach (StageState stored in state.Stages)
        {
            ISearch search = Next(Problem, Incumbents);

            // Format 1 let a solution pass a limit by a little, and closed branches against it.
            if (state.Closing is null && stored.Solutions.Any(choices => search.TryValue(choices) is null))
                return false;
            Incumbent incumbent = Incumbent.Of(search, stored.Solutions);
            if (state.Closing is null && !search.ClosesLikeFormat1(incumbent))
                return false;
            bool isLast = stages.Count == state.Stages.Length - 1;
            if (!isLast && stored.Unfinished is null)
            {
                double bound = stored.IsProved ? incumbent.Best?.Objective ?? stored.Bound : stored.Bound;
                stages.Add((null, new Stage(incumbent, bound, stored.IsProved), RootBound(search)));
                continue;
            }

            IEnumerable<Branch>? open =
                !isLast ? StoredBranches(state, stored.Unfinished!.Closing, stored.Unfinished.Open, search)
                : state.ReopensRoot ? [search.Root with { Bound = search.Precision.ScoreBound(stored.Bound) }]
                : StoredBranches(state, state.Closing, state.Open, search);
            if (open is null)
                return false;
            Add(new Ledger(NextId, search, Rules, incumbent, open));
        }

        return true;
    }

    private IEnumerable<Branch>? StoredBranches(JobState state, ClosingRule? closing, Branch[] stored, ISearch search)
    {
        Precision precision = search.Precision;
        if (closing is not null && closing != precision.Rule)
            return null;
        IEnumerable<Branch> open = closing is null
            ? stored.Select(branch => branch with { Bound = precision.ScoreBound(branch.Bound) })
            : stored;

        // The stored decisions mean something else now. The root holds them all, and their bound is still true.
        return BranchesOtherwise(state) && stored.Length > 0 ? [search.Root with { Bound = open.Min(branch => branch.Bound) }] : open;
    }
}
