using Siting.Messages;

namespace Siting.Library;

/// <summary>A cluster's nodes and jobs.</summary>
public sealed class ClusterStatus
{
    internal ClusterStatus(ClusterSummary summary)
    {
        Nodes = [.. summary.Nodes.Select(node => new ClusterNode(node))];
        Jobs = [.. summary.Jobs.Select(job => new ClusterJob(job))];
        Standby = summary.Standby;
    }

    /// <summary>By name.</summary>
    public IReadOnlyList<ClusterNode> Nodes { get; }

    /// <summary>In the order in which they were queued.</summary>
    public IReadOnlyList<ClusterJob> Jobs { get; }

    /// <summary>The standby's address, if there is one.</summary>
    public string? Standby { get; }
}

/// <summary>A PC that lends its threads.</summary>
public sealed class ClusterNode
{
    private readonly NodeSummary node;

    internal ClusterNode(NodeSummary node) => this.node = node;

    /// <summary>The PC's, unless it was given another.</summary>
    public string Name => node.Name;

    /// <summary>How many it offers now.</summary>
    public int Threads => node.Threads;

    /// <summary>How many of those hold work.</summary>
    public int Busy => node.Busy;

    /// <summary>How many it has searched since it joined.</summary>
    public long Branches => node.Branches;

    /// <summary>How many branches it has given to idle threads.</summary>
    public long Steals => node.Steals;
}
