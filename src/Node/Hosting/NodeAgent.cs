using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Remote;
using Siting.Messages;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <summary>Speaks for one member of the cluster: offers its threads, and passes on what the ledger publishes.</summary>
internal sealed class NodeAgent(NodeResources resources, SeedContact contact, IActorRef ledger) : UntypedActor, IWithTimers
{
    private static readonly TimeSpan Hurried = TimeSpan.FromMilliseconds(200),
        Settled = TimeSpan.FromSeconds(2);

    private readonly Fragments fragments = new(Context.System);
    private readonly Cluster cluster = Cluster.Get(Context.System);
    private readonly IActorRef self = Context.Self;
    private bool isRegistered;

    public ITimerScheduler Timers { get; set; } = null!;

    private string Node => SubtreeSharding.NodeOf(cluster.SelfUniqueAddress);

    protected override void PreStart()
    {
        cluster.JoinSeedNodes([SecureSystem.AddressOf(contact.Seed)]);
        if (resources.Threads.Count == 0)
            return;
        cluster.Subscribe(Self, ClusterEvent.InitialStateAsEvents, typeof(ClusterEvent.IMemberEvent));
        Context.System.EventStream.Subscribe(Self, typeof(RemotingLifecycleEvent));
        resources.Changed += OfferAgain;
    }

    protected override void PostStop() => resources.Changed -= OfferAgain;

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ClusterEvent.IMemberEvent { Member: var member } when member.UniqueAddress == cluster.SelfUniqueAddress:
                contact.IsMember = true;
                contact.IsDismissed |= member.Status is MemberStatus.Down or MemberStatus.Removed;
                if (member.Status == MemberStatus.Up)
                    Timers.StartPeriodicTimer(nameof(OfferNow), new OfferNow(), TimeSpan.Zero, Hurried);
                break;
            case AssociationEvent change when change.RemoteAddress == SecureSystem.AddressOf(contact.Seed):
                // The seed that answers a new connection may be another, so only a node that has yet to join forgives a break.
                contact.WasCut = change is not AssociatedEvent || (contact.WasCut && contact.IsMember);
                break;
            case ThisActorSystemQuarantinedEvent:
                contact.IsDismissed = true;
                break;

            // Work that came before the coordinator knew this region would fix the node's shard in the wrong place.
            case OfferNow when !isRegistered:
                SubtreeSharding.Region(Context.System).Tell(GetCurrentRegions.Instance);
                break;
            case CurrentRegions regions when !isRegistered && regions.Regions.Contains(cluster.SelfAddress):
                isRegistered = true;
                Self.Tell(new OfferNow());
                break;
            case OfferNow:
                ledger.Tell(resources.Offer(Node, contact.OwnHost));
                break;
            case OfferAccepted accepted:
                Timers.StartPeriodicTimer(nameof(OfferNow), new OfferNow(), resources.IsLeaving ? Hurried : Settled);
                resources.Note(accepted);
                contact.Hear(accepted);
                break;
            case Leave:
                ledger.Tell(new NodeLeaving(Node));
                break;
            case IWireMessage wire when fragments.Join(wire) is { } whole:
                if (whole is IToSubtree)
                    SubtreeSharding.Region(Context.System).Tell(whole);
                else
                    Context.System.EventStream.Publish(whole);
                break;
        }
    }

    private void OfferAgain() => self.Tell(new OfferNow());

    public sealed record OfferNow;

    public sealed record Leave;
}
