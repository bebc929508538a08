using System.Diagnostics;

namespace Siting.Seed.Dispatch;

/// <summary>Tells a dispatcher how much real time has passed.</summary>
internal sealed class DispatcherClock(Dispatcher dispatcher)
{
    // A longer pause is the seed's own, as when its PC sleeps, and must not count as search or as others' silence.
    private static readonly TimeSpan LongestTick = TimeSpan.FromSeconds(2);
    private long lastTick = Stopwatch.GetTimestamp();

    public TimeSpan SinceTick => Stopwatch.GetElapsedTime(lastTick);

    /// <summary>A fault ends the job, and not the message that is in hand.</summary>
    public void Tick()
    {
        TimeSpan elapsed = SinceTick;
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
}
