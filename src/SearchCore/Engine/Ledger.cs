namespace Siting.SearchCore.Engine;

/// <summary>
/// Accounts for one search. Its waiting, set-aside and leased branches always hold every solution that could improve
/// its incumbent. It owns the incumbent too, so that a closure and the solution that it rests on are one step.
/// One thread uses it at a time: on a seed, the singleton's.
/// </summary>
internal sealed class Ledger
{
    /// <summary>The memory that waiting branches should keep to. Past it, subtrees search depth-first to their end.</summary>
    public const long FrontierBytes = 24_000_000;

    /// <summary>The memory for their hints, on top of that. Past it, branches wait without one.</summary>
    public const long HintBytes = 24_000_000;

    private const int BytesAroundABranch = 80;

    private readonly PriorityQueue<Branch, (double Bound, long Newest)> waiting = new();
    private readonly List<Branch> setAside = [];
    private readonly Dictionary<LeaseId, Lease> leases = [],
        scouts = [];
    private readonly SearchRules rules;
    private double setAsideBound = double.PositiveInfinity;
    private long branchesQueued,
        leasesIssued,
        waitingBytes,
        hintBytes,
        setAsideBytes;

    public Ledger(SearchId id, ISearch search, SearchRules rules)
        : this(id, search, rules, search.EmptyIncumbent, [search.Root]) { }

    /// <summary>Carries on from an earlier ledger's <see cref="Incumbent"/> and <see cref="OpenBranches"/>.</summary>
    public Ledger(SearchId id, ISearch search, SearchRules rules, Incumbent incumbent, IEnumerable<Branch> open)
    {
        (Id, Search, this.rules, Incumbent) = (id, search, rules, incumbent);
        Queue(open);
    }

    public SearchId Id { get; }

    public ISearch Search { get; }

    public Incumbent Incumbent { get; private set; }

    public int WaitingCount => waiting.Count;

    public bool IsCrowded => waitingBytes >= FrontierBytes;

    public IReadOnlyCollection<Lease> Leases => leases.Values;

    public IEnumerable<Branch> OpenBranches =>
        waiting.UnorderedItems.Select(item => item.Element).Concat(setAside).Concat(leases.Values.SelectMany(lease => lease.Open));

    /// <summary>Nothing is left to search, though branches may have been set aside.</summary>
    public bool IsFinished => waiting.Count == 0 && leases.Count == 0;

    public bool IsProved => IsFinished && (setAsideBound >= ClosingBound || setAside.TrueForAll(IsClosed));

    /// <summary>As an objective, the weakest of the incumbent and all open branches. Infinite once the search is proved infeasible.</summary>
    public double Bound
    {
        get
        {
            double open = setAsideBound;
            if (waiting.TryPeek(out Branch? first, out _))
                open = Math.Min(open, first.Bound);
            foreach (Lease lease in leases.Values)
                open = Math.Min(open, lease.Bound);
            double best = Incumbent.Best?.Objective ?? double.PositiveInfinity;
            return open >= ClosingBound ? best : Math.Min(best, Search.Precision.Objective(Search.Precision.RoundUp(open)));
        }
    }

    private double ClosingBound => Search.Precision.ClosingBound(Incumbent.Cutoff);

    /// <summary>Leases the waiting branch with the weakest bound, if there is one.</summary>
    public Lease? Grant()
    {
        if (waiting.Count == 0)
            return null;
        var lease = new Lease(new LeaseId(Id, ++leasesIssued), Dequeue());
        leases.Add(lease.Id, lease);
        Tidy();
        return lease;
    }

    /// <summary>A lease for a thread that has no branch. Only its solutions count.</summary>
    public Lease GrantScout()
    {
        var lease = new Lease(new LeaseId(Id, ++leasesIssued), Search.Root) { IsScout = true };
        scouts.Add(lease.Id, lease);
        return lease;
    }

    /// <summary>Values a report's solutions from their choices alone. It can take long, and is safe on any thread.</summary>
    public Solution[] Value(LeaseId id, SubtreeReport report) =>
        // Before a restart this stage may have followed other solutions, and so had other rules.
        id.Search == Id
            ? Array.ConvertAll(report.Witnesses, Search.Value)
            : [.. report.Witnesses.Select(Search.TryValue).OfType<Solution>()];

    /// <summary>Reports count in the order of their sequence numbers, from 1, and each once.</summary>
    public ReportOutcome Apply(LeaseId id, long holder, long sequence, SubtreeReport report) =>
        Apply(id, holder, sequence, report, Value(id, report));

    /// <summary>The same with the solutions that <see cref="Value"/> gave for the report.</summary>
    public ReportOutcome Apply(LeaseId id, long holder, long sequence, SubtreeReport report, Solution[] witnesses)
    {
        Array.ForEach(Incumbent.IsShared ? witnesses : [], Merge);
        if ((leases.GetValueOrDefault(id) ?? scouts.GetValueOrDefault(id)) is not { } lease || (lease.Holder ?? holder) != holder)
            return ReportOutcome.Stale;
        if (sequence <= lease.ReportsApplied)
            return ReportOutcome.Repeated;
        BrokenInvariantException.Unless(sequence == lease.ReportsApplied + 1, "A subtree sends a report only after the last was accepted.");

        // A record counts only together with the branches that it leaves open.
        Array.ForEach(Incumbent.IsShared ? [] : witnesses, Merge);
        (lease.Holder, lease.ReportsApplied, lease.Open) = (holder, sequence, report.Open);
        if (report.Open.Length == 0)
            (lease.IsScout ? scouts : leases).Remove(id);
        if (!lease.IsScout)
            Queue(report.Released);
        return ReportOutcome.Applied;
    }

    /// <summary>Takes a lease's work back as last reported.</summary>
    public void Revoke(LeaseId id)
    {
        scouts.Remove(id);
        if (leases.Remove(id, out Lease? lease))
            Queue(lease.Open);
    }

    private void Merge(Solution solution)
    {
        Incumbent = Incumbent.Merge(solution);
        Tidy();
    }

    private void Queue(IEnumerable<Branch> branches)
    {
        // Among equal bounds the newest goes first, which keeps ties depth-first and the queue short.
        foreach (Branch branch in branches)
        {
            Branch kept = hintBytes + HintSize(branch) <= HintBytes ? branch : branch.WithoutHint();
            waiting.Enqueue(kept, (kept.Bound, -++branchesQueued));
            (waitingBytes, hintBytes) = (waitingBytes + Size(kept), hintBytes + HintSize(kept));
        }

        Tidy();
    }

    private static int Size(Branch branch) => BytesAroundABranch + branch.Decisions.Length;

    private static int HintSize(Branch branch) => branch.Hint?.Length ?? 0;

    private bool IsClosed(Branch branch) => branch.Bound >= Search.Precision.ClosingBound(Incumbent.CutoffIn(branch));

    private Branch Dequeue()
    {
        Branch branch = waiting.Dequeue();
        (waitingBytes, hintBytes) = (waitingBytes - Size(branch), hintBytes - HintSize(branch));
        return branch;
    }

    // When too many are set aside, the root stands in for them. It holds them all, at the price of a repeated search
    // should the job be resumed with a smaller gap.
    private void SetAside(Branch branch)
    {
        setAsideBound = Math.Min(setAsideBound, branch.Bound);
        setAsideBytes += Size(branch);
        if (setAsideBytes >= FrontierBytes)
            setAside.Clear();
        setAside.Add(setAsideBytes < FrontierBytes ? branch : Search.Root with { Bound = setAsideBound });
    }

    // Keeps the head of the queue worth searching. The rest have stronger bounds, so they are looked at in their turn.
    private void Tidy()
    {
        while (waiting.TryPeek(out Branch? head, out _))
        {
            if (head.Bound >= ClosingBound)
            {
                waiting.Clear();
                waitingBytes = hintBytes = 0;
                return;
            }

            if (IsClosed(head))
                Dequeue();
            else if (rules.SetsAside(head.Bound, Incumbent.CutoffIn(head), Search.Precision))
                SetAside(Dequeue().WithoutHint());
            else
                return;
        }
    }
}
