using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.PublishSubscribe;
using Akka.Cluster.Tools.Singleton;
using Siting.Messages;
using Siting.Node.Transport;

namespace Siting.Node.Lending;

/// <summary>Speaks for one member of the cluster: offers its threads, and passes on what the ledger publishes.</summary>
public sealed class NodeAgent(Lender lender, HostPort seed, IActorRef ledger, Action<OfferAccepted> onAccepted) : UntypedActor, IWithTimers
{
    public const string LedgerName = "ledger",
        IncumbentTopic = "incumbent";
    private static readonly TimeSpan Hurried = TimeSpan.FromMilliseconds(100),
        Settled = TimeSpan.FromSeconds(2);

    private readonly Fragments fragments = new(Context.System);
    private readonly Cluster cluster = Cluster.Get(Context.System);
    private bool isRegistered;

    public ITimerScheduler Timers { get; set; } = null!;

    /// <summary>Any member's way to the subtrees of all.</summary>
    public static IActorRef Region(ActorSystem system) => ClusterSharding.Get(system).ShardRegion("subtree");

    private string Node => SubtreeSharding.NodeOf(cluster.SelfUniqueAddress);

    /// <summary>Starts all that a member runs. The agent takes <see cref="OfferNow"/> and <see cref="Leave"/>.</summary>
    public static (IActorRef Agent, IActorRef Ledger) Start(
        ActorSystem system,
        Lender lender,
        HostPort seed,
        Action<OfferAccepted> onAccepted
    )
    {
        IActorRef ledger = system.ActorOf(
            ClusterSingletonProxy.Props($"/user/{LedgerName}", ClusterSingletonProxySettings.Create(system)),
            "ledger-proxy"
        );
        var (fragments, desk) = (new Fragments(system), new DeskLink(system, seed));
        void ToLedger(IWireMessage message)
        {
            if (message is WorkFailed failed)
                lender.Explain(failed);
            foreach (IWireMessage part in fragments.Split(message))
                ledger.Tell(part, ActorRefs.NoSender);
        }

        string node = SubtreeSharding.NodeOf(Cluster.Get(system).SelfUniqueAddress);
        SubtreeSharding.Start(
            system,
            new NodeServices(node, lender.Threads, ToLedger, id => lender.Open(id, desk), SubtreeSharding.Retire)
        );
        return (system.ActorOf(Producer.Of(() => new NodeAgent(lender, seed, ledger, onAccepted)), "agent"), ledger);
    }

    protected override void PreStart()
    {
        cluster.JoinSeedNodes([SecureSystem.AddressOf(seed)]);
        IActorRef mediator = DistributedPubSub.Get(Context.System).Mediator;
        if (lender.Threads.Count == 0)
            return;
        mediator.Tell(new Subscribe(IncumbentTopic, Self));
        Timers.StartPeriodicTimer(nameof(OfferNow), new OfferNow(), Hurried);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            // Work that came before the coordinator knew this region would fix the node's shard in the wrong place.
            case OfferNow when !isRegistered:
                Region(Context.System).Tell(GetCurrentRegions.Instance);
                break;
            case CurrentRegions regions when !isRegistered && regions.Regions.Contains(cluster.SelfAddress):
                isRegistered = true;
                Self.Tell(new OfferNow());
                break;
            case OfferNow:
                ledger.Tell(new OfferThreads(Node, lender.Name, lender.ThreadsOnOffer()));
                break;
            case OfferAccepted accepted:
                Timers.StartPeriodicTimer(nameof(OfferNow), new OfferNow(), lender.IsLeaving ? Hurried : Settled);
                lender.Note(accepted);
                onAccepted(accepted);
                break;
            case Leave:
                ledger.Tell(new NodeLeaving(Node));
                break;
            case IWireMessage wire when fragments.Join(wire) is { } whole:
                if (whole is IToSubtree)
                    Region(Context.System).Tell(whole);
                else
                    Context.System.EventStream.Publish(whole);
                break;
        }
    }

    public sealed record OfferNow;

    public sealed record Leave;
}
