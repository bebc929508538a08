using Akka.Actor;
using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Node;

/// <summary>What subtree actors need of the process that they run in. It is all that differs between a laptop and a cluster.</summary>
/// <param name="Node">This incarnation of the node.</param>
/// <param name="ToLedger">Sends a message to the ledger's actor.</param>
/// <param name="OpenSearch">Finds a search in memory, or fetches its problem.</param>
/// <param name="Retire">Ends a subtree actor in the way that its parent expects.</param>
public sealed record NodeServices(
    string Node,
    SearchThreads Threads,
    Action<IWireMessage> ToLedger,
    Func<SearchId, Task<ISearch>> OpenSearch,
    Action<IActorContext> Retire);

/// <summary>Holds one lease: hands it to a search thread, passes messages in, and gets the thread's reports to the ledger.</summary>
public sealed class SubtreeActor(NodeServices node) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan ReminderInterval = TimeSpan.FromSeconds(1);
    private (GrantWork Grant, Assignment Assignment, ReportOutbox Outbox)? lease;
    private bool retired;

    public ITimerScheduler Timers { get; set; } = null!;

    protected override void OnReceive(object message)
    {
        if (retired) return;
        if (lease is not var (grant, assignment, outbox))
        {
            // A late message can start an actor that holds no lease, or start one on another node than was meant.
            if (message is GrantWork granted && granted.To.Node == node.Node) Start(granted);
            else Retire();
            return;
        }

        switch (message)
        {
            case ISearch search:
                node.Threads.Run(assignment, search);
                break;
            case SubtreeReport report:
                Send(outbox.Add(report));
                break;
            case ReportAccepted accepted:
                Send(outbox.Accept(accepted));
                if (outbox.IsDrained) Retire();
                break;
            case Reminder:
                Send(outbox.Remind());
                break;
            case ShareWork or RecallWork:
            case IncumbentImproved improved when improved.Search == assignment.SearchId:
                assignment.Post(message);
                break;
            case LeaseEnded ended when ended.Holder == outbox.Holder:
                Retire();
                break;
            case Status.Failure failure:
                node.ToLedger(new WorkFailed(grant.To, failure.Cause.ToString()));
                Retire();
                break;
        }
    }

    protected override void PostStop() => FreeThread();

    private void Start(GrantWork grant)
    {
        IActorRef self = Self;
        var assignment = new Assignment(grant, report => self.Tell(report), error => self.Tell(new Status.Failure(error)));
        lease = (grant, assignment, new ReportOutbox(grant.To, Random.Shared.NextInt64(), grant.Root));
        Context.System.EventStream.Subscribe(self, typeof(IncumbentImproved));
        Timers.StartPeriodicTimer(nameof(Reminder), new Reminder(), ReminderInterval);

        Task<ISearch> search = node.OpenSearch(assignment.SearchId);
        if (search.IsCompletedSuccessfully) node.Threads.Run(assignment, search.Result);
        else search.PipeTo(self);
    }

    private void Send(ReportWork? report)
    {
        if (report is not null) node.ToLedger(report);
    }

    private void Retire()
    {
        retired = true;
        FreeThread();
        Context.System.EventStream.Unsubscribe(Self);
        node.Retire(Context);
    }

    private void FreeThread() => lease?.Assignment.Post(new RecallWork(lease.Value.Grant.To));

    private sealed record Reminder;
}
