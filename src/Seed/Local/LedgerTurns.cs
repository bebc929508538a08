using Siting.Seed.Dispatch;

namespace Siting.Seed.Local;

/// <summary>Gives a local solve's dispatcher one call at a time: on the callers' threads at first, and then through its actor.</summary>
internal sealed class LedgerTurns(Dispatcher dispatcher)
{
    private readonly Lock gate = new();
    private readonly Queue<Action> waiting = [];
    private readonly DispatcherClock clock = new(dispatcher);
    private Action<Action>? toActor;

    public void Post(Action call)
    {
        lock (gate)
        {
            if (toActor is not null)
            {
                toActor(() => Take(call));
                return;
            }

            // A call that is made during another waits for it, as it would in a mailbox.
            waiting.Enqueue(call);
            if (waiting.Count > 1)
                return;
            clock.Tick();
            for (; waiting.TryPeek(out Action? next); waiting.Dequeue())
                Take(next);
        }
    }

    public Task<T> Ask<T>(Func<T> question)
    {
        var answer = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        Post(() =>
        {
            try
            {
                answer.SetResult(question());
            }
            catch (Exception error)
            {
                answer.SetException(error);
            }
        });
        return answer.Task;
    }

    /// <summary>The actor is made between two calls, since it ticks the dispatcher from its start.</summary>
    public void HandOver(Func<Action<Action>> startActor)
    {
        lock (gate)
        {
            clock.Tick();
            toActor = startActor();
        }
    }

    private void Take(Action call)
    {
        try
        {
            call();
        }
        catch (Exception error)
        {
            dispatcher.Abandon(error);
        }
    }
}
