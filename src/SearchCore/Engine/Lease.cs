namespace Siting.SearchCore.Engine;

/// <summary>Names one search of one job, as one start of the seed knows it.</summary>
/// <param name="Start">Drawn at random at each start, so that nothing from before a restart is taken for current.</param>
internal sealed record SearchId(string Job, int Stage, long Start);

/// <summary>Never reused.</summary>
internal sealed record LeaseId(SearchId Search, long Number)
{
    /// <summary>For its actor.</summary>
    public string ToName() => $"{Search.Job}-{Search.Start}-{Search.Stage}-{Number}";
}

/// <summary>Work that is out on a node, as last reported.</summary>
internal sealed class Lease(LeaseId id, Branch root)
{
    public LeaseId Id { get; } = id;

    /// <summary>It holds no part of the proof, whatever it reports as open.</summary>
    public bool IsScout { get; init; }

    public IReadOnlyList<Branch> Open { get; internal set; } = [root];

    /// <summary>The subtree that reported first. A repeated grant can start a second one, whose reports do not count.</summary>
    public long? Holder { get; internal set; }

    public long ReportsApplied { get; internal set; }

    public double Bound => Open.Min(branch => branch.Bound);
}

internal enum ReportOutcome
{
    Applied,

    /// <summary>Applied before. Its acknowledgement was lost or is late.</summary>
    Repeated,

    /// <summary>The lease has ended or belongs to another holder. Only the report's solutions were taken.</summary>
    Stale,
}
