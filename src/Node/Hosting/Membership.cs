using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.Singleton;
using Siting.Messages;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <summary>The actors that every member of a cluster runs, the seed included.</summary>
internal static class Membership
{
    public const string LedgerName = "ledger",
        IncumbentTopic = "incumbent";

    /// <summary>Any member's way to the subtrees of all.</summary>
    public static IActorRef Region(ActorSystem system) => ClusterSharding.Get(system).ShardRegion("subtree");

    /// <summary>Joins the cluster.</summary>
    public static (IActorRef Agent, IActorRef Ledger) Start(
        ActorSystem system,
        NodeResources resources,
        HostPort seed,
        Action<OfferAccepted> onAccepted
    )
    {
        IActorRef ledger = system.ActorOf(
            ClusterSingletonProxy.Props($"/user/{LedgerName}", ClusterSingletonProxySettings.Create(system)),
            "ledger-proxy"
        );
        var (fragments, link) = (new Fragments(system), new SeedLink(system, seed));
        void ToLedger(IWireMessage message)
        {
            if (message is WorkFailed failed)
                resources.Explain(failed);
            foreach (IWireMessage part in fragments.Split(message))
                ledger.Tell(part, ActorRefs.NoSender);
        }

        string node = SubtreeSharding.NodeOf(Cluster.Get(system).SelfUniqueAddress);
        SubtreeSharding.Start(
            system,
            new NodeServices(node, resources.Threads, ToLedger, id => resources.Open(id, link), SubtreeSharding.Retire)
        );
        return (system.ActorOf(ActorProps.Of(() => new NodeAgent(resources, seed, ledger, onAccepted)), "agent"), ledger);
    }
}
