using System.Diagnostics;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>Gives a dispatcher its messages and the real time. One thread calls it at a time.</summary>
/// <param name="receive">Takes every message that is not known here.</param>
internal sealed class LedgerHandler(Dispatcher dispatcher, Action<object> receive)
{
    // A longer pause is the seed's own, as when its PC sleeps, and must not count as search or as others' silence.
    private static readonly TimeSpan LongestTick = TimeSpan.FromSeconds(2),
        ShortestTick = TimeSpan.FromMilliseconds(2);
    private long lastTick = Stopwatch.GetTimestamp();

    public Dispatcher Dispatcher => dispatcher;

    /// <summary>Returns the reply to a query. A fault ends the jobs that it may have touched: a supervisor's restart would only hide it.</summary>
    public LedgerReply? Handle(object message)
    {
        // Ticking between the timer's ticks, too, gives short jobs a true time.
        if (message is Tick or ILedgerRequest || Stopwatch.GetElapsedTime(lastTick) > ShortestTick)
            MoveClock();
        try
        {
            return Take(message);
        }
        catch (Exception error)
        {
            string? read = (message as SnapshotJob)?.Id ?? (message as FindSearch)?.Id.Job;
            dispatcher.Abandon(error, isLedgerWhole: read is not null, only: read);
            return read is not null || message is WithdrawJob ? new LedgerReply(null) : null;
        }
    }

    private LedgerReply? Take(object message)
    {
        switch (message)
        {
            case SnapshotJob wanted:
                return new LedgerReply(dispatcher.Find(wanted.Id)?.Snapshot());
            case FindSearch wanted:
                Job? job = dispatcher.Find(wanted.Id.Job)?.Job;
                Ledger? ledger = job?.LedgerOf(wanted.Id.Stage);
                return new LedgerReply(ledger?.Id == wanted.Id ? new FoundSearch(ledger.Search, job!.Incumbents[..wanted.Id.Stage]) : null);
            case WithdrawJob wanted:
                return new LedgerReply(dispatcher.Withdraw(wanted.Id));
            case QueueJob queued:
                dispatcher.Submit(queued.Run);
                break;
            case StopJob stop when dispatcher.Find(stop.Id) is { } run:
                if (stop.IsOutOfMemory)
                    run.RunOutOfMemory();
                dispatcher.Stop(run);
                break;
            case ChoreResult result:
                dispatcher.Finish(result);
                break;
            case not (Tick or StopJob):
                receive(message);
                break;
        }

        return null;
    }

    private void MoveClock()
    {
        TimeSpan elapsed = Stopwatch.GetElapsedTime(lastTick);
        lastTick = Stopwatch.GetTimestamp();
        try
        {
            dispatcher.Tick(elapsed < LongestTick ? elapsed : LongestTick);
        }
        catch (Exception error)
        {
            dispatcher.Abandon(error);
        }
    }

    public sealed record Tick;
}
