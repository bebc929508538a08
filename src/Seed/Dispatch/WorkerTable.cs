using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>Which nodes there are and which leases they hold. Finding an idle thread takes no search, however many there are.</summary>
internal sealed class WorkerTable
{
    private readonly Dictionary<string, Worker> workers = [];
    private readonly HashSet<Worker> idle = [];

    public IReadOnlyDictionary<string, Worker> Workers => workers;

    public Dictionary<LeaseId, PlacedLease> Leases { get; } = [];

    public int UsableThreads { get; private set; }

    public int IdleThreads { get; private set; }

    public Worker? Idle => idle.FirstOrDefault();

    public Worker Enrol(string node, string name) =>
        workers.TryGetValue(node, out Worker? known) ? known : workers[node] = new Worker(node, name);

    public void Remove(Worker worker)
    {
        Change(worker, () => worker.Threads = 0);
        workers.Remove(worker.Node);
    }

    public void Add(PlacedLease placed)
    {
        Leases.Add(placed.Lease.Id, placed);
        Change(placed.Worker, () => placed.Worker.Leases++);
    }

    public void Remove(PlacedLease placed)
    {
        Leases.Remove(placed.Lease.Id);
        Change(placed.Worker, () => placed.Worker.Leases--);
    }

    /// <summary>Every change to a worker's threads or leases goes through here, which keeps the totals.</summary>
    public void Change(Worker worker, Action change)
    {
        (UsableThreads, IdleThreads) = (UsableThreads - worker.UsableThreads, IdleThreads - worker.IdleThreads);
        change();
        (UsableThreads, IdleThreads) = (UsableThreads + worker.UsableThreads, IdleThreads + worker.IdleThreads);
        if (worker.IdleThreads > 0)
            idle.Add(worker);
        else
            idle.Remove(worker);
    }
}
