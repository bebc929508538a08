using Akka.Actor;
using Akka.Cluster;
using Siting.Messages;
using Siting.Node.Hosting;
using Siting.Seed.Dispatch;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>Where the singleton finds its jobs, and leaves them when they end. No call blocks.</summary>
internal interface IJobSource
{
    /// <summary>The jobs that have not ended, from their last checkpoints, in the order of their queue.</summary>
    Task<JobRun[]> LoadAsync();

    void JobEnded(JobRun run);
}

/// <summary>
/// The cluster's incumbent singleton. It starts with nothing and loads its jobs, so a restart loses only what was not saved.
/// It also downs each node that the seed cannot reach. Nothing downs the seed.
/// </summary>
internal sealed class LedgerSingleton : LedgerActor, IWithUnboundedStash
{
    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly IJobSource jobs;
    private readonly NodeGateway gateway;
    private bool isLoaded;

    /// <param name="log">It must not block.</param>
    public LedgerSingleton(IJobSource jobs, Func<HostPort?> standby, Action<string> log)
    {
        this.jobs = jobs;
        gateway = new NodeGateway(Context.System, standby, log);
        gateway.Dispatcher.JobEnded += jobs.JobEnded;
        Handler = new LedgerHandler(gateway.Dispatcher, Hear);
    }

    public IStash Stash { get; set; } = null!;

    protected override LedgerHandler Handler { get; }

    protected override void PreStart()
    {
        base.PreStart();
        cluster.Subscribe(
            Self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.IMemberEvent),
            typeof(ClusterEvent.UnreachableMember)
        );
        Task.Run(jobs.LoadAsync).PipeTo(Self, success: runs => new JobsLoaded(runs));
    }

    protected override void PostStop() => cluster.Unsubscribe(Self);

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case JobsLoaded loaded when !isLoaded:
                isLoaded = true;
                foreach (JobRun run in loaded.Runs)
                    base.OnReceive(new QueueJob(run));
                Stash.UnstashAll();
                break;
            case ILedgerRequest when !isLoaded:
                Stash.Stash();
                break;
            case DescribeLedger:
                Sender.Tell(new LedgerReply(gateway.Describe()));
                break;
            default:
                base.OnReceive(message);
                break;
        }
    }

    private void Hear(object message)
    {
        switch (message)
        {
            case IWireMessage wire:
                gateway.Receive(wire, Sender);
                break;
            case ClusterEvent.UnreachableMember { Member: var member } when member.UniqueAddress != cluster.SelfUniqueAddress:
                if (member.Status != MemberStatus.Down)
                    cluster.Down(member.Address);
                break;
            case ClusterEvent.IMemberEvent { Member: { Status: MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up } member }:
                gateway.Admit(member.UniqueAddress);
                break;
            case ClusterEvent.IMemberEvent { Member: var member }:
                gateway.Dismiss(SubtreeSharding.NodeOf(member.UniqueAddress), wasLost: true);
                break;
        }
    }

    private sealed record JobsLoaded(JobRun[] Runs);
}
