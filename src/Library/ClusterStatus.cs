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
        Drained = summary.Drained;
    }

    /// <summary>By name.</summary>
    public IReadOnlyList<ClusterNode> Nodes { get; }

    /// <summary>In the order in which they were queued.</summary>
    public IReadOnlyList<ClusterJob> Jobs { get; }

    /// <summary>The standby's address, if there is one.</summary>
    public string? Standby { get; }

    /// <summary>The names of the nodes that get no work, whether or not they are here now.</summary>
    public IReadOnlyList<string> Drained { get; }
}

/// <summary>A PC that lends its threads.</summary>
public sealed class ClusterNode
{
    private readonly NodeSummary node;

    internal ClusterNode(NodeSummary node) => this.node = node;

    /// <summary>The PC's, unless it was given another. One that others share gets "@" and its host, or "#" and a number.</summary>
    public string Name => node.Name;

    /// <summary>Its address on the network.</summary>
    public string Host => node.Host;

    /// <summary>Why it offers no thread: "outside hours", "in use", "drained" or "leaving". Null while it does.</summary>
    public string? Away => node.Away;

    /// <summary>How many it offers now.</summary>
    public int Threads => node.Threads;

    /// <summary>How many of those hold work.</summary>
    public int Busy => node.Busy;

    /// <summary>How many it has searched since it joined.</summary>
    public long Branches => node.Branches;

    /// <summary>How many branches it has given to idle threads.</summary>
    public long Steals => node.Steals;
}
