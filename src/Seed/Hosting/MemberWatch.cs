using Akka.Actor;
using Akka.Cluster;
using Siting.Node.Lending;
using Siting.Seed.Dispatch;

namespace Siting.Seed.Hosting;

/// <summary>Downs each node that the seed cannot reach, and tells the gateway who is a member. Nothing downs the seed.</summary>
internal sealed class MemberWatch(IActorRef ledger, NodeGateway gateway) : UntypedActor
{
    private readonly Cluster cluster = Cluster.Get(Context.System);

    protected override void PreStart() =>
        cluster.Subscribe(
            Self,
            ClusterEvent.InitialStateAsEvents,
            typeof(ClusterEvent.IMemberEvent),
            typeof(ClusterEvent.UnreachableMember)
        );

    protected override void OnReceive(object message)
    {
        switch (message)
        {
            case ClusterEvent.UnreachableMember { Member: var member } when member.UniqueAddress != cluster.SelfUniqueAddress:
                if (member.Status != MemberStatus.Down)
                    cluster.Down(member.Address);
                break;
            case ClusterEvent.IMemberEvent { Member: { Status: MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up } member }:
                LedgerActor.Run(ledger, _ => gateway.Admit(member.UniqueAddress));
                break;
            case ClusterEvent.IMemberEvent { Member: var member }:
                LedgerActor.Run(ledger, _ => gateway.Dismiss(SubtreeSharding.NodeOf(member.UniqueAddress), wasLost: true));
                break;
        }
    }
}
