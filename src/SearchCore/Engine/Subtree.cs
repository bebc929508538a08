namespace Siting.SearchCore.Engine;

/// <summary>
/// Searches one leased branch depth-first, on one thread. At every moment, even inside an expansion, its open and
/// released branches hold all of that branch that could improve on its incumbent, so a report can be taken at any time.
/// </summary>
internal sealed class Subtree
{
    /// <summary>What the hints of one hand-back may add to a report.</summary>
    public const int MostHintBytes = 256_000;

    private const long EffortOfAStep = 300;
    private const long CheapRestartEffort = 2_000_000;

    // A branch that is handed back may lose its warm start, so even costly ones get a short dive.
    private const int LeastStepsPastQuantum = 12,
        LeastStepsWithAHint = 4;

    private readonly IBrancher brancher;
    private readonly SearchRules rules;
    private readonly long quantum;
    private readonly Visit visit;

    // With a visit of its own, the search around a solution can neither bound nor split the branch in hand.
    private readonly Visit aside;
    private readonly List<Pending> stack = [];
    private readonly List<Branch> released = [];
    private readonly List<byte[]> witnesses = [];
    private long branches,
        restarts,
        steals,
        reportedEffort,
        stepsPastQuantum;
    private bool expanding,
        recalled,
        shareWanted;
    private Solution? improvement,
        guide;

    /// <param name="quantum">After this much effort all open branches go back, so that the ledger can pick the most promising.</param>
    public Subtree(ISearch search, IBrancher brancher, Branch root, Incumbent incumbent, SearchRules rules, long quantum)
    {
        (this.brancher, this.rules, this.quantum) = (brancher, rules, quantum);
        visit = new Visit(search, incumbent, Found, Pulse);
        aside = new Visit(search, incumbent, Found, Pulse);
        stack.Add(new Pending(root, null, null, 0));
    }

    /// <summary>Called now and then inside an expansion, so that the host can deliver messages and take reports.</summary>
    public Action? OnPulse { get; set; }

    /// <summary>Takes turns with the tree after an improvement.</summary>
    public NeighbourhoodSearch? Neighbourhood { get; init; }

    /// <summary>It only searches around the best solution, and in the end hands its branch back as it came.</summary>
    public bool IsScout { get; init; }

    public long Effort => visit.Effort + aside.Effort;

    public bool HasEnded => stack.Count == 0;

    /// <summary>There is something that the ledger should hear at once.</summary>
    public bool HasNews { get; private set; }

    public Incumbent Incumbent => visit.Incumbent;

    /// <summary>The branch that is searched next, or whose expansion threw.</summary>
    public Branch? Top => HasEnded ? null : stack[^1].Branch;

    /// <summary>Takes in a solution that the lease's own ledger already holds, and which so needs no witness.</summary>
    public void Learn(Solution solution) => Merge(solution);

    /// <summary>
    /// Takes in the ledger's solutions, for a subtree that began with what its thread already knew. Whatever it knows
    /// beyond them is reported as found, since closures may come to rest on it.
    /// </summary>
    public void CatchUp(ISearch search, byte[][] ledgerSolutions)
    {
        HashSet<byte[]> known = new(Incumbent.Choices(), ArrayEquality<byte>.Comparer),
            held = new(ledgerSolutions, ArrayEquality<byte>.Comparer);
        Adopt(
            ledgerSolutions
                .Where(choices => !known.Contains(choices))
                .Aggregate(Incumbent, (merged, choices) => merged.Merge(search.Value(choices)))
        );
        witnesses.AddRange(Incumbent.Choices().Where(choices => !held.Contains(choices)));
    }

    /// <summary>Releases the shallowest open branch as soon as there are two.</summary>
    public void Share() => shareWanted = true;

    /// <summary>Releases everything, breaking off an expansion if need be.</summary>
    public void Recall() => recalled = true;

    public void Step()
    {
        if (IsScout)
        {
            Scout();
            return;
        }

        if (!recalled)
            ExpandTop();
        if (improvement is not null && !recalled)
            ConsiderRestart(improvement);
        improvement = null;

        if (
            recalled
            || (
                Effort >= quantum
                && ++stepsPastQuantum > (stack is [.., { WarmStart: IPortableWarmStart }] ? LeastStepsWithAHint : LeastStepsPastQuantum)
            )
        )
            Release(stack.Count);
        else if (shareWanted && stack.Count > 1)
            GiveToThief();
    }

    public SubtreeReport TakeReport()
    {
        Branch[] open = [.. stack.Select(pending => pending.Branch.WithoutHint())];
        if (expanding)
            open[^1] = open[^1] with { Bound = visit.Bound };
        var report = new SubtreeReport(
            open,
            [.. released],
            [.. witnesses],
            new SearchStatistics(branches, restarts, steals, Effort - reportedEffort)
        );
        released.Clear();
        witnesses.Clear();
        (branches, restarts, steals, reportedEffort, HasNews) = (0, 0, 0, Effort, false);
        return report;
    }

    private void Scout()
    {
        try
        {
            if (!recalled && Neighbourhood?.Try(aside) == true)
                return;
        }
        catch (OperationCanceledException) when (recalled) { }

        Release(stack.Count);
    }

    private void ExpandTop()
    {
        Pending top = stack[^1];
        long effortBefore = visit.Effort;
        visit.Begin(top.Branch, top.WarmStart, guide);
        if (!visit.IsClosed && rules.SetsAside(top.Branch.Bound, Incumbent.CutoffIn(top.Branch), visit.Precision))
        {
            released.Add(top.Branch.WithoutHint());
        }
        else if (!visit.IsClosed && !TryExpand(top.Branch))
        {
            stack[^1] = top with { Branch = top.Branch with { Bound = visit.Bound } };
            return;
        }

        witnesses.AddRange(visit.Records);
        stack.RemoveAt(stack.Count - 1);
        int depth = stack.Count;
        for (int i = visit.Children.Count - 1; i >= 0; i--)
        {
            (Branch child, IWarmStart? warmStart) = visit.Children[i];
            if (child.Bound < visit.ClosingBound)
                stack.Add(new Pending(child, warmStart, top.Branch, effortBefore));
        }

        if (stack.Count == depth)
            guide = null;
    }

    private bool TryExpand(Branch branch)
    {
        expanding = true;
        try
        {
            visit.Spend(EffortOfAStep);
            brancher.Expand(branch, visit);
            branches++;
            return true;
        }
        catch (OperationCanceledException) when (recalled)
        {
            return false;
        }
        finally
        {
            expanding = false;
        }
    }

    // The parent of the shallowest open branch is an ancestor of all others, so a restart there loses nothing. Its new bound holds
    // only for what was on the stack. Its other children are closed, or the ledger has them under their own bounds, so closing them
    // again here is safe. Each restart needs a better solution, so restarts end.
    private void ConsiderRestart(Solution better)
    {
        if (rules.Restarts == RestartMode.Never || HasEnded)
            return;
        Pending shallowest = stack[0];

        // A lone branch loses no work, but where branches are costly, the guide's splits give a larger tree than the model's own.
        if (rules.Restarts == RestartMode.Auto && visit.Effort - shallowest.EffortBeforeParent > CheapRestartEffort)
            return;
        if (stack.Count > 1 && shallowest.Parent is { } root)
        {
            double bound = stack.Min(pending => pending.Branch.Bound);
            stack.Clear();
            stack.Add(new Pending(root with { Bound = bound }, null, null, visit.Effort));
        }

        guide = better;
        restarts++;
    }

    private void GiveToThief()
    {
        // A branch that the incumbent has closed meanwhile would only send the thief back for more.
        if (stack[0].Branch.Bound >= visit.ClosingBound)
        {
            stack.RemoveAt(0);
            return;
        }

        Release(1);
        shareWanted = false;
        steals++;
    }

    // The shallowest have the most search below them, so their hints come first.
    private void Release(int shallowest)
    {
        int room = MostHintBytes;
        foreach ((Branch branch, IWarmStart? warmStart, _, _) in stack.Take(shallowest))
        {
            byte[]? hint = room > 0 && warmStart is IPortableWarmStart portable ? portable.ToHint() : branch.Hint;
            room -= hint?.Length ?? 0;
            released.Add(branch with { Hint = room >= 0 ? hint : null });
        }

        stack.RemoveRange(0, shallowest);
        HasNews = true;
    }

    private void Found(Solution solution)
    {
        if (!Merge(solution))
            return;
        witnesses.Add(solution.Choices);
        HasNews = true;
    }

    private bool Merge(Solution solution)
    {
        Incumbent before = Incumbent;
        Adopt(before.Merge(solution));
        if (Incumbent.Beats(before))
            improvement = solution;
        return Incumbent != before;
    }

    private void Adopt(Incumbent incumbent)
    {
        visit.Adopt(incumbent);
        aside.Adopt(incumbent);
    }

    private void Pulse()
    {
        OnPulse?.Invoke();
        if (recalled)
            throw new OperationCanceledException();

        // A thread that waits for a share scouts meanwhile, so this one keeps to the tree.
        if (!expanding || shareWanted || rules.Restarts == RestartMode.Never || Neighbourhood is null)
            return;
        if (Neighbourhood.TakeTurn(visit.Effort, visit.Precision.GapBetween(Incumbent.Cutoff, visit.Bound), aside))
            restarts++;
    }

    private readonly record struct Pending(Branch Branch, IWarmStart? WarmStart, Branch? Parent, long EffortBeforeParent);
}
