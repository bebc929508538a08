using Siting.Messages;

namespace Siting.Seed.Dispatch;

/// <summary>What the dispatch of all jobs shares.</summary>
internal sealed class DispatchContext(DispatchPolicy policy, Action<IWireMessage> send)
{
    public DispatchPolicy Policy => policy;

    public Action<IWireMessage> Send => send;

    public WorkerTable Workers { get; } = new();

    public Queue<Chore> Chores { get; } = [];

    /// <summary>The sum of the ticks. It stands still while the seed does.</summary>
    public TimeSpan Now { get; set; }

    public void Begin(Chore? chore)
    {
        if (chore is not null)
            Chores.Enqueue(chore);
    }
}
