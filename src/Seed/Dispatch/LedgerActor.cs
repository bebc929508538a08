using Akka.Actor;
using Siting.Messages;

namespace Siting.Seed.Dispatch;

/// <summary>
/// The one owner of the incumbent and the open branches: on a cluster, the singleton. It gives the dispatcher its messages
/// and its clock, and runs requests from its own process on the actor's thread.
/// </summary>
/// <param name="receive">Takes a message and its sender to the dispatcher.</param>
internal sealed class LedgerActor(Dispatcher dispatcher, Action<IWireMessage, IActorRef> receive) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(100);
    private readonly DispatcherClock clock = new(dispatcher);

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>Runs a function on the dispatcher, in turn with the messages.</summary>
    public static Task<T> Run<T>(IActorRef ledger, Func<Dispatcher, T> request)
    {
        var answer = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        ledger.Tell(new Request(dispatcher => answer.SetResult(request(dispatcher)), answer.SetException));
        return answer.Task;
    }

    public static Task Run(IActorRef ledger, Action<Dispatcher> request) => Run(ledger, dispatcher =>
        {
            request(dispatcher);
            return true;
        });

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);

    protected override void OnReceive(object message)
    {
        // Ticking at the messages that end or improve a job, too, gives short jobs a true time.
        if (message is Tick or Request || (message is ReportWork { Report.Witnesses.Length: > 0 } && clock.SinceTick.TotalMilliseconds > 5))
            clock.Tick();
        try
        {
            if (message is IWireMessage wire)
                receive(wire, Sender);
            else if (message is Request request)
                request.Run(dispatcher);
        }
        catch (Exception error) when (message is Request request)
        {
            request.Fail(error);
        }
        catch (Exception error)
        {
            // A supervisor's restart would hide the fault and leave the job hanging.
            dispatcher.Abandon(error);
        }
    }

    private sealed record Tick;

    private sealed record Request(Action<Dispatcher> Run, Action<Exception> Fail) : INoSerializationVerificationNeeded;
}
