using System.Diagnostics;
using Akka.Actor;
using Siting.Messages;

namespace Siting.Seed;

/// <summary>
/// The one owner of the incumbent and the open branches. It gives the dispatcher its messages and its clock, and runs
/// requests from its own process on the actor's thread.
/// </summary>
public sealed class LedgerActor(Dispatcher dispatcher) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan TickInterval = TimeSpan.FromMilliseconds(100);
    private long lastTick = Stopwatch.GetTimestamp();

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>Runs a function on the dispatcher, in turn with the messages.</summary>
    public static Task<T> Run<T>(IActorRef ledger, Func<Dispatcher, T> request)
    {
        var answer = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        ledger.Tell(new Request(dispatcher => answer.SetResult(request(dispatcher)), answer.SetException));
        return answer.Task;
    }

    protected override void PreStart() => Timers.StartPeriodicTimer(nameof(Tick), new Tick(), TickInterval);

    protected override void OnReceive(object message)
    {
        try
        {
            long now = Stopwatch.GetTimestamp();
            dispatcher.Tick(Stopwatch.GetElapsedTime(lastTick, now));
            lastTick = now;
            if (message is IWireMessage wire) dispatcher.Receive(wire);
            else if (message is Request request) request.Run(dispatcher);
        }
        catch (Exception error) when (message is Request request)
        {
            request.Fail(error);
        }
        catch (Exception error)
        {
            // A supervisor's restart would hide the fault and leave the job hanging.
            dispatcher.Abandon(error.ToString());
        }
    }

    private sealed record Tick;

    private sealed record Request(Action<Dispatcher> Run, Action<Exception> Fail) : INoSerializationVerificationNeeded;
}
