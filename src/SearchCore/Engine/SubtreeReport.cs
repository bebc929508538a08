namespace Siting.SearchCore.Engine;

/// <summary>Work done.</summary>
/// <param name="Effort">The models' own estimate, in about nanoseconds. Unlike a clock, it repeats exactly.</param>
internal readonly record struct SearchStatistics(long Branches, long Restarts, long Steals, long Effort)
{
    public static SearchStatistics operator +(SearchStatistics a, SearchStatistics b) =>
        new(a.Branches + b.Branches, a.Restarts + b.Restarts, a.Steals + b.Steals, a.Effort + b.Effort);
}

/// <summary>What changed in a subtree since its last report.</summary>
/// <param name="Open">All branches that it still holds. None means that the subtree has ended.</param>
/// <param name="Released">Branches that it hands back, for a thief or for later.</param>
/// <param name="Witnesses">Solutions that it found. They travel with the closures that rest on them.</param>
internal sealed record SubtreeReport(Branch[] Open, Branch[] Released, byte[][] Witnesses, SearchStatistics Done)
{
    /// <summary>For how long it has had a thread since its last report. Its host sets this, since a search reads no clock.</summary>
    public TimeSpan ThreadTime { get; init; }

    /// <summary>One report that has the effect of this one followed by the later one.</summary>
    public SubtreeReport Then(SubtreeReport later) =>
        new(later.Open, [.. Released, .. later.Released], [.. Witnesses, .. later.Witnesses], Done + later.Done)
        {
            ThreadTime = ThreadTime + later.ThreadTime,
        };
}
