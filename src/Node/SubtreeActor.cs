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
    Func<SearchId, Task<ISearch>> OpenSearch,
    Action<IActorContext> Retire
);

/// <summary>Holds one lease: hands it to a search thread, passes messages in, and gets the thread's reports to the ledger.</summary>
internal sealed class SubtreeActor(NodeServices node) : UntypedActor, IWithTimers
{
    private (Holding Holding, Assignment Assignment)? lease;
    private bool retired;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void OnReceive(object message)
    {
        if (retired)
            return;
        if (lease is not var (holding, assignment))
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
                node.Threads.Run(assignment, search);
                break;
            case SubtreeReport report:
                holding.Report(report);
                break;
            case Reminder:
                holding.Remind();
                break;
            case IWireMessage wire:
                holding.Receive(wire);
                break;
        }

        if (holding.IsOver)
            Retire();
    }

    protected override void PostStop() => lease?.Holding.End();

    private void Start(GrantWork grant)
    {
        IActorRef self = Self;
        var assignment = new Assignment(grant, () => Stopwatch.GetElapsedTime(0), report => self.Tell(report), failed => self.Tell(failed));
        var holding = new Holding(grant, Random.Shared.NextInt64(), node.ToLedger, assignment.Post);
        lease = (holding, assignment);
        Context.System.EventStream.Subscribe(self, typeof(IncumbentImproved));
        Timers.StartPeriodicTimer(nameof(Reminder), new Reminder(), holding.ReminderInterval);

        Task<ISearch> search = node.OpenSearch(grant.To.Lease.Search);
        if (search.IsCompletedSuccessfully)
            node.Threads.Run(assignment, search.Result);
        else
            search.PipeTo(self, failure: error => Holding.Failure(grant, error));
    }

    private void Retire()
    {
        retired = true;
        Context.System.EventStream.Unsubscribe(Self);
        node.Retire(Context);
    }

    private sealed record Reminder;
}
