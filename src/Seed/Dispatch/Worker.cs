using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>One incarnation of a node, as the dispatcher sees it.</summary>
internal sealed class Worker(string node)
{
    public string Node { get; } = node;

    public string Name { get; internal set; } = "";

    public int Threads { get; internal set; }

    public Absence Absence { get; internal set; }

    /// <summary>Those beyond its threads wait on the node, or take turns.</summary>
    public List<PlacedLease> Leases { get; } = [];

    public SearchStatistics Done { get; internal set; }

    /// <summary>It ran out of memory with several jobs, and now takes one at a time.</summary>
    internal bool TakesOneJob { get; set; }

    internal string? LastJob { get; set; }

    internal int IdleThreads => Math.Max(0, Threads - Leases.Count);

    internal TimeSpan LastHeard { get; set; }
}

/// <summary>A lease, where it is, and what was last asked of it.</summary>
internal sealed class PlacedLease(JobDispatch job, Ledger ledger, Lease lease, Worker worker, GrantWork grant, TimeSpan now)
{
    public JobDispatch Job { get; } = job;

    public Ledger Ledger { get; } = ledger;

    public Lease Lease { get; } = lease;

    public Worker Worker { get; } = worker;

    public GrantWork Grant { get; } = grant;

    public TimeSpan GrantedAt { get; set; } = now;

    public TimeSpan LastHeard { get; set; } = now;

    public TimeSpan? RecalledAt { get; set; }

    public TimeSpan ThreadTime { get; set; }

    /// <summary>It has finished a branch, so that a recall would not undo all that it did.</summary>
    public bool HasProgressed { get; set; }

    /// <summary>It was there when another lease ran out of memory, so that its own lack of it is no news.</summary>
    public bool IgnoresOutOfMemory { get; set; }
}
