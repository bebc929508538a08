using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.PublishSubscribe;
using Siting.Messages;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <summary>Speaks for one member of the cluster: offers its threads, and passes on what the ledger publishes.</summary>
internal sealed class NodeAgent(NodeResources resources, HostPort seed, IActorRef ledger, Action<OfferAccepted> onAccepted)
    : UntypedActor,
        IWithTimers
{
    private static readonly TimeSpan Hurried = TimeSpan.FromMilliseconds(100),
        Settled = TimeSpan.FromSeconds(2);

    private readonly Fragments fragments = new(Context.System);
    private readonly Cluster cluster = Cluster.Get(Context.System);
    private bool isRegistered;

    public ITimerScheduler Timers { get; set; } = null!;

    private string Node => SubtreeSharding.NodeOf(cluster.SelfUniqueAddress);

    protected override void PreStart()
    {
        cluster.JoinSeedNodes([SecureSystem.AddressOf(seed)]);
        IActorRef mediator = DistributedPubSub.Get(Context.System).Mediator;
        if (resources.Threads.Count == 0)
            return;
        mediator.Tell(new Subscribe(Membership.IncumbentTopic, Self));
        Timers.StartPeriodicTimer(nameof(OfferNow), new OfferNow(), Hurried);
    }

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            // Work that came before the coordinator knew this region would fix the node's shard in the wrong place.
            case OfferNow when !isRegistered:
                Membership.Region(Context.System).Tell(GetCurrentRegions.Instance);
                break;
            case CurrentRegions regions when !isRegistered && regions.Regions.Contains(cluster.SelfAddress):
                isRegistered = true;
                Self.Tell(new OfferNow());
                break;
            case OfferNow:
                ledger.Tell(new OfferThreads(Node, resources.Name, resources.ThreadsOnOffer()));
                break;
            case OfferAccepted accepted:
                Timers.StartPeriodicTimer(nameof(OfferNow), new OfferNow(), resources.IsLeaving ? Hurried : Settled);
                resources.Note(accepted);
                onAccepted(accepted);
                break;
            case Leave:
                ledger.Tell(new NodeLeaving(Node));
                break;
            case IWireMessage wire when fragments.Join(wire) is { } whole:
                if (whole is IToSubtree)
                    Membership.Region(Context.System).Tell(whole);
                else
                    Context.System.EventStream.Publish(whole);
                break;
        }
    }

    public sealed record OfferNow;

    public sealed record Leave;
}
