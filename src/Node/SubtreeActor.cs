using System.Diagnostics;
using Akka.Actor;
using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Node;

/// <summary>What subtree actors need of the process that they run in. It is all that differs between a laptop and a cluster.</summary>
/// <param name="Node">This incarnation of the node.</param>
/// <param name="ToLedger">Sends a message to the ledger's actor.</param>
/// <param name="OpenSearch">Finds a search in memory, or fetches its problem.</param>
/// <param name="Retire">Ends a subtree actor in the way that its parent expects.</param>
internal sealed record NodeServices(
    string Node,
    SearchThreads Threads,
    Action<IWireMessage> ToLedger,
    Func<GrantWork, Task<ISearch>> OpenSearch,
    Action<IActorContext> Retire
);

/// <summary>Holds one lease: hands it to a search thread, passes messages in, and gets the thread's reports to the ledger.</summary>
internal sealed class SubtreeActor(NodeServices node) : UntypedActor, IWithTimers
{
    private (LeaseSession LeaseSession, SubtreeRunner SubtreeRunner)? lease;
    private bool retired;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void OnReceive(object message)
    {
        if (retired)
            return;
        if (lease is not var (session, runner))
        {
            // A late message can start an actor that holds no lease, or start one on another node than was meant.
            if (message is GrantWork granted && granted.To.Node == node.Node)
                Start(granted);
            else
                Retire();
            return;
        }

        switch (message)
        {
            case ISearch search:
                node.Threads.Run(runner, search);
                break;
            case SubtreeReport report:
                session.Report(report);
                break;
            case Reminder:
                session.Remind();
                break;
            case IWireMessage wire:
                session.Receive(wire);
                break;
        }

        if (session.IsOver)
            Retire();
    }

    protected override void PostStop() => lease?.LeaseSession.End();

    private void Start(GrantWork grant)
    {
        IActorRef self = Self;
        var runner = new SubtreeRunner(grant, () => Stopwatch.GetElapsedTime(0), report => self.Tell(report), failed => self.Tell(failed));
        var session = new LeaseSession(grant, Random.Shared.NextInt64(), node.ToLedger, runner.Post);
        lease = (session, runner);
        Context.System.EventStream.Subscribe(self, typeof(IncumbentImproved));
        Timers.StartPeriodicTimer(nameof(Reminder), new Reminder(), session.ReminderInterval);

        Task<ISearch> search = node.OpenSearch(grant);
        if (search.IsCompletedSuccessfully)
            node.Threads.Run(runner, search.Result);
        else
            search.PipeTo(self, failure: error => LeaseSession.Failure(grant, error));
    }

    private void Retire()
    {
        retired = true;
        Context.System.EventStream.Unsubscribe(Self);
        node.Retire(Context);
    }

    private sealed record Reminder;
}
