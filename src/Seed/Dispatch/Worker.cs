using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>One incarnation of a node, as the dispatcher sees it.</summary>
internal sealed class Worker(string node, string name)
{
    public string Node { get; } = node;

    public string Name { get; } = name;

    public int Threads { get; internal set; }

    public int Leases { get; internal set; }

    public Tally Done { get; internal set; }

    /// <summary>The threads that may work on the current job.</summary>
    public int UsableThreads => Math.Min(Threads, ThreadsThatFit);

    internal int ThreadsThatFit { get; set; } = int.MaxValue;

    internal int IdleThreads => Math.Max(0, UsableThreads - Leases);

    internal TimeSpan LastHeard { get; set; }
}

/// <summary>A lease, where it is, and what was last asked of it.</summary>
internal sealed class PlacedLease(Lease lease, Worker worker, GrantWork grant)
{
    public Lease Lease { get; } = lease;

    public Worker Worker { get; } = worker;

    public GrantWork Grant { get; } = grant;

    public TimeSpan GrantedAt { get; set; }

    public TimeSpan LastHeard { get; set; }

    public TimeSpan? RecalledAt { get; set; }
}
