using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>The dispatcher's pace and patience, which differ between one process and a network.</summary>
/// <param name="LeastQuantum">The least effort that a grant is worth, against the cost of its messages.</param>
/// <param name="Silence">After this long without a word, a lease is revoked or a node given up. Null within one process.</param>
/// <param name="RecallSilence">The same for a lease that was recalled.</param>
internal sealed record DispatchPolicy(long LeastQuantum, TimeSpan? Silence, TimeSpan RecallSilence)
{
    /// <summary>Of one job. Each takes its own memory, on the seed and on the nodes.</summary>
    public const int MostSearchesAtOnce = 8;

    private const int QuantaPerSearch = 50;
    private const long EffortOfASecond = 1_000_000_000;

    public static DispatchPolicy Local { get; } = new(5_000_000, null, TimeSpan.FromSeconds(1));

    public bool IsLocal => Silence is null;

    public static DispatchPolicy Cluster(TimeSpan silence) => new(EffortOfASecond / 5, silence, TimeSpan.FromSeconds(2));

    /// <summary>While branches are plenty, a node holds a few in reserve, so that no thread waits for the network.</summary>
    public int MostLeases(Worker worker) => worker.Threads + (IsLocal ? 0 : (worker.Threads + 3) / 4);

    /// <summary>Many threads report less often, so that the seed hears about the same number of messages.</summary>
    public static TimeSpan ReportInterval(int threads) => TimeSpan.FromMilliseconds(Math.Clamp(10 * threads, 250, 2000));

    /// <summary>
    /// Grows with the search, so that threads are sent to the weakest bound often but at a small cost. On a cluster that is
    /// capped, so that threads soon come free for other jobs. It grows with the threads too, since each hand-back leaves many
    /// small branches that each cost the seed a grant.
    /// </summary>
    public long Quantum(Job job, Ledger ledger, int threads, bool isOnlyJob)
    {
        long cap = IsLocal ? long.MaxValue : EffortOfASecond * (isOnlyJob ? 10 : 1);
        return ledger.IsCrowded
            ? long.MaxValue
            : Math.Max(LeastQuantum * Math.Max(1, threads / 4), Math.Min(cap, job.Tally.Effort / QuantaPerSearch / threads));
    }
}
