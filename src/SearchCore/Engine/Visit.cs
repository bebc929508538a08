using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Engine;

/// <summary>What a brancher may see and do while it expands one branch.</summary>
internal sealed class Visit
{
    internal const long EffortBetweenPulses = 500_000;

    private readonly ISearch search;
    private readonly Action<Solution> found;
    private readonly Action pulse;
    private Visit? outer;
    private long nextPulse = EffortBetweenPulses;

    internal Visit(ISearch search, Incumbent incumbent, Action<Solution> found, Action pulse)
    {
        (this.search, this.found, this.pulse) = (search, found, pulse);
        Incumbent = incumbent;
        ClosingBound = search.Precision.ClosingBound(incumbent.Cutoff);
    }

    public Precision Precision => search.Precision;

    /// <summary>May improve during any <see cref="Offer"/> or <see cref="Spend"/>.</summary>
    public Incumbent Incumbent { get; private set; }

    /// <summary>A bound that reaches this value closes its branch. It never rises.</summary>
    public double ClosingBound { get; private set; }

    /// <summary>The best bound known for the branch.</summary>
    public double Bound { get; private set; }

    public bool IsClosed => Bound >= ClosingBound;

    /// <summary>On the first dive after a restart, the solution whose choices to branch on first.</summary>
    public Solution? Guide { get; private set; }

    /// <summary>What the parent left for this branch, if this thread expanded it; else see <see cref="Branch.Hint"/>. It only saves time.</summary>
    public IWarmStart? WarmStart { get; private set; }

    public long Effort { get; private set; }

    internal List<(Branch Branch, IWarmStart? WarmStart)> Children { get; } = [];

    internal List<byte[]> Records { get; } = [];

    /// <summary>Records a true bound for the whole branch, and says whether it is now closed.</summary>
    public bool RaiseBound(double bound)
    {
        BrokenInvariantException.Unless(!double.IsNaN(bound), "A bound is a number.");
        if (bound > Bound)
            Bound = bound;
        return IsClosed;
    }

    /// <summary>Offers any feasible solution, inside the branch or not.</summary>
    public void Offer(byte[] choices) => found(search.Value(choices));

    /// <summary>Sends the ledger a record of this expansion, which is saved in the same step that drops the branch.</summary>
    public void Record(byte[] record) => Records.Add(record);

    public void AddChild(byte[] decisions, double bound = double.NegativeInfinity, IWarmStart? warmStart = null)
    {
        BrokenInvariantException.Unless(!double.IsNaN(bound), "A bound is a number.");
        Children.Add((new Branch(decisions, Math.Max(bound, Bound)), warmStart));
    }

    /// <summary>Accounts for about this many nanoseconds of work. Long loops call it often, so that the search can be stopped.</summary>
    /// <exception cref="OperationCanceledException">The subtree was recalled.</exception>
    public void Spend(long effort)
    {
        outer?.Spend(effort);
        Effort += effort;
        if (Effort < nextPulse)
            return;
        nextPulse = Effort + EffortBetweenPulses;
        pulse();
    }

    /// <summary>A visit to another search, whose work counts as this one's. What it finds is only passed on.</summary>
    public Visit Nest(ISearch inner, Incumbent incumbent, Action<Solution> take) => new(inner, incumbent, take, () => { }) { outer = this };

    /// <summary>A visit to a part of the same search, for a heuristic. Its bounds say nothing of this branch.</summary>
    public Visit Aside() => new(search, Incumbent, found, () => { }) { outer = this, Bound = Bound };

    /// <summary>A visit for a bound that is only sought, up to some value. Its work counts as this one's.</summary>
    public Visit AimingAt(double closingBound) =>
        new(search, Incumbent, _ => { }, () => { })
        {
            outer = this,
            Bound = double.NegativeInfinity,
            ClosingBound = closingBound,
        };

    internal void Begin(Branch branch, IWarmStart? warmStart, Solution? guide)
    {
        (Bound, WarmStart, Guide) = (branch.Bound, warmStart, guide);
        Children.Clear();
        Records.Clear();
    }

    internal void Adopt(Incumbent incumbent)
    {
        Incumbent = incumbent;
        ClosingBound = search.Precision.ClosingBound(incumbent.Cutoff);
    }
}
