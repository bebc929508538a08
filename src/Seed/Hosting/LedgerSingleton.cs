using Akka.Actor;
using Akka.Cluster;
using Akka.Remote;
using Siting.Seed.Dispatch;
using Siting.Seed.Jobs;

namespace Siting.Seed.Hosting;

/// <summary>The cluster's incumbent singleton. It starts with nothing and loads its jobs, so a restart loses only what was not saved.</summary>
internal sealed class LedgerSingleton : LedgerActor, IWithUnboundedStash
{
    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly IJobSource jobs;
    private readonly NodeGateway gateway;
    private bool isLoaded;

    /// <param name="log">It must not block.</param>
    public LedgerSingleton(IJobSource jobs, LabFacts facts, Action<string> log)
    {
        this.jobs = jobs;
        gateway = new NodeGateway(Context.System, facts, log);
        gateway.Dispatcher.JobEnded += jobs.JobEnded;
        Handler = new LedgerHandler(gateway.Dispatcher, message => gateway.Hear(message, Sender));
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
            typeof(ClusterEvent.IReachabilityEvent)
        );
        Context.System.EventStream.Subscribe(Self, typeof(AssociationEvent));
        Timers.StartPeriodicTimer(nameof(ReviewMembers), new ReviewMembers(), TimeSpan.FromMilliseconds(500));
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
            case ReviewMembers:
                gateway.Review();
                base.OnReceive(new LedgerHandler.Tick());
                break;
            default:
                base.OnReceive(message);
                break;
        }
    }

    private sealed record ReviewMembers;

    private sealed record JobsLoaded(JobRun[] Runs);
}
