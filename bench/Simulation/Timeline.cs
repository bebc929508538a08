namespace Siting.Bench.Simulation;

/// <summary>Simulated time. Events at the same moment happen in the order in which they were planned.</summary>
internal sealed class Timeline
{
    private readonly PriorityQueue<Action, (long Ticks, long Order)> events = new();
    private long planned;

    public TimeSpan Now { get; private set; }

    public void After(TimeSpan delay, Action action) => events.Enqueue(action, ((Now + delay).Ticks, planned++));

    /// <summary>Repeats for as long as the action returns true.</summary>
    public void Every(TimeSpan interval, Func<bool> action) => After(interval, () =>
        {
            if (action())
                Every(interval, action);
        });

    public void Step()
    {
        if (!events.TryDequeue(out Action? action, out (long Ticks, long Order) when))
            throw new InvalidOperationException("Nothing is left to happen.");
        Now = new TimeSpan(when.Ticks);
        action();
    }
}
