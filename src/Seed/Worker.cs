namespace Siting.Seed;

/// <summary>One incarnation of a node, as the dispatcher sees it.</summary>
public sealed class Worker(string node, string name)
{
    public string Node { get; } = node;

    public string Name { get; } = name;

    public int Threads { get; internal set; }

    public int Leases { get; internal set; }

    public long Branches { get; internal set; }

    public int IdleThreads => Math.Max(0, Threads - Leases);
}
