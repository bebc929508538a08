using Siting.Messages;

namespace Siting.Seed.Dispatch;

/// <summary>What one job has had of the lab's threads, by its subtrees' own reports.</summary>
internal sealed class ThreadAccount(JobPriority priority, double virtualTime)
{
    private const double MemorySeconds = 20;

    // A little over the longest time between two reports.
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(2.5);
    private TimeSpan unclaimed,
        credit;

    public int Weight => (int)priority;

    /// <summary>Seconds of a thread over its weight, as in weighted fair queueing. The job with the least is furthest behind.</summary>
    public double VirtualTime { get; set; } = virtualTime;

    /// <summary>Seconds of a thread, of which the older count less.</summary>
    public double Lately { get; private set; }

    public bool IsNew { get; private set; } = true;

    public void Charge(TimeSpan threadTime)
    {
        VirtualTime += threadTime.TotalSeconds / Weight;
        Lately += threadTime.TotalSeconds;
        IsNew &= threadTime == TimeSpan.Zero;
    }

    /// <summary>The shares are new, so the old ones should soon cease to show.</summary>
    public void Fade() => Lately /= 10;

    public void Age(TimeSpan elapsed) => Lately *= Math.Exp(-elapsed.TotalSeconds / MemorySeconds);

    /// <summary>Time passes in which it holds leases beside other jobs. Some of those may only be waiting for their turn.</summary>
    public void Hold(TimeSpan elapsed) => unclaimed += elapsed;

    /// <summary>How much of that time it was searched: all while it has a thread of its own, and its part of one that it shares.</summary>
    public TimeSpan Claim(TimeSpan threadTime)
    {
        if (threadTime == TimeSpan.Zero)
            return default;
        TimeSpan searched = Least(unclaimed, credit + threadTime);
        credit = Least(credit + threadTime - searched, Slack);
        unclaimed = Least(unclaimed - searched, Slack);
        return searched;
    }

    private static TimeSpan Least(TimeSpan one, TimeSpan other) => one < other ? one : other;
}
