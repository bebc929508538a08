using Akka.Actor;

namespace Siting.Seed.Dispatch;

/// <summary>The one owner of the incumbent and the open branches. Nothing on its thread may block or take long.</summary>
internal abstract class LedgerActor : UntypedActor, IWithTimers
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(100);

    public ITimerScheduler Timers { get; set; } = null!;

    protected abstract LedgerHandler Handler { get; }

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(LedgerHandler.Tick), new LedgerHandler.Tick(), TickInterval);

    protected override void OnReceive(object message)
    {
        if (Handler.Handle(message) is { } reply)
            Sender.Tell(reply);
        while (Handler.Dispatcher.NextChore() is { } chore)
        {
            // Actors run on the thread pool too, and opening a search can take a minute.
            TaskCreationOptions where = chore is OpenStage ? TaskCreationOptions.LongRunning : TaskCreationOptions.PreferFairness;
            Task.Factory.StartNew(chore.Do, CancellationToken.None, where, TaskScheduler.Default).PipeTo(Self);
        }
    }
}
