namespace Siting.Seed.Dispatch;

/// <summary>Which nodes there are and which leases they hold. Finding an idle thread takes no search, however many there are.</summary>
internal sealed class WorkerTable
{
    private readonly Dictionary<string, Worker> workers = [];
    private readonly HashSet<Worker> idle = [];

    public IReadOnlyDictionary<string, Worker> Workers => workers;

    public IReadOnlyCollection<Worker> Idle => idle;

    public int Threads { get; private set; }

    public int IdleThreads { get; private set; }

    /// <summary>The node whose lease has just ended, until threads have been given out.</summary>
    public Worker? JustFreed { get; set; }

    public Worker Enrol(string node) => workers.TryGetValue(node, out Worker? known) ? known : workers[node] = new Worker(node);

    public void SetThreads(Worker worker, int threads) => Change(worker, () => worker.Threads = threads);

    public void Remove(Worker worker)
    {
        SetThreads(worker, 0);
        workers.Remove(worker.Node);
    }

    public void Add(PlacedLease placed) => Change(placed.Worker, () => placed.Worker.Leases.Add(placed));

    public void Remove(PlacedLease placed) => Change(placed.Worker, () => placed.Worker.Leases.Remove(placed));

    // Every change to a worker's threads or leases goes through here, which keeps the totals.
    private void Change(Worker worker, Action change)
    {
        (Threads, IdleThreads) = (Threads - worker.Threads, IdleThreads - worker.IdleThreads);
        change();
        (Threads, IdleThreads) = (Threads + worker.Threads, IdleThreads + worker.IdleThreads);
        if (worker.IdleThreads > 0)
            idle.Add(worker);
        else
            idle.Remove(worker);
    }
}
