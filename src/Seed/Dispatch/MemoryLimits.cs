namespace Siting.Seed.Dispatch;

/// <summary>
/// How many threads one job may have on each node where it ran out of memory. A failure halves them, and they come back one
/// by one, since another branch may need less. A try that fails again doubles the wait for the next.
/// </summary>
internal sealed class MemoryLimits
{
    private static readonly TimeSpan FirstWait = TimeSpan.FromSeconds(15),
        LongestWait = TimeSpan.FromMinutes(10);
    private readonly Dictionary<Worker, Limit> limits = [];

    public bool Any => limits.Count > 0;

    /// <summary>The most bytes that were too few for one thread. Zero if that is unknown.</summary>
    public long NeedsOver { get; private set; }

    public int ThreadsOn(Worker worker) => limits.TryGetValue(worker, out Limit? limit) ? limit.Threads : int.MaxValue;

    /// <summary>Not even one thread had room there, and none has had since.</summary>
    public bool IsTooLargeFor(Worker worker) => limits.TryGetValue(worker, out Limit? limit) && limit.IsTooLarge;

    /// <param name="tried">The threads that it had there.</param>
    public void Lower(Worker worker, int tried, long needsOver, TimeSpan now)
    {
        Limit? probe = limits.GetValueOrDefault(worker) is { WasRaised: true } raised ? raised : null;
        TimeSpan wait = probe is null ? FirstWait : new TimeSpan(Math.Min(2 * probe.Wait.Ticks, LongestWait.Ticks));
        limits[worker] = new Limit(probe is null ? tried / 2 : tried - 1, wait, now, IsTooLarge: tried == 1, WasRaised: false);
        if (tried == 1)
            NeedsOver = Math.Max(NeedsOver, needsOver);
    }

    /// <summary>A lease has ended there in the usual way.</summary>
    public void NoteFit(Worker worker)
    {
        if (limits.TryGetValue(worker, out Limit? limit) && limit.IsTooLarge)
            limits[worker] = limit with { IsTooLarge = false };
    }

    public void Raise(TimeSpan now)
    {
        foreach ((Worker worker, Limit limit) in limits.Where(each => now - each.Value.Since >= each.Value.Wait).ToList())
        {
            if (limit.IsTooLarge && limit.WasRaised)
                continue;
            if (limit.WasRaised && worker.Threads > 0 && limit.Threads >= worker.Threads)
                limits.Remove(worker);
            else
                limits[worker] = new Limit(limit.Threads + 1, limit.WasRaised ? FirstWait : limit.Wait, now, limit.IsTooLarge, true);
        }
    }

    public void Forget(Worker worker) => limits.Remove(worker);

    private sealed record Limit(int Threads, TimeSpan Wait, TimeSpan Since, bool IsTooLarge, bool WasRaised);
}
