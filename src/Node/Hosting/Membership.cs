using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.Singleton;
using Siting.Messages;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <summary>The actors that every member of a cluster runs, the seed included.</summary>
internal static class Membership
{
    public const string LedgerName = "ledger";

    /// <summary>Joins the cluster.</summary>
    public static (IActorRef Agent, IActorRef Ledger) Start(
        ActorSystem system,
        NodeResources resources,
        Credentials credentials,
        SeedContact contact
    )
    {
        IActorRef ledger = system.ActorOf(
            ClusterSingletonProxy.Props($"/user/{LedgerName}", ClusterSingletonProxySettings.Create(system)),
            "ledger-proxy"
        );
        var (fragments, link) = (new Fragments(system), new SeedLink(system, contact.Seed, credentials));
        void ToLedger(IWireMessage message)
        {
            foreach (IWireMessage part in fragments.Split(message is WorkFailed failed ? resources.Explain(failed) : message))
                ledger.Tell(part, ActorRefs.NoSender);
        }

        string node = SubtreeSharding.NodeOf(Cluster.Get(system).SelfUniqueAddress);
        SubtreeSharding.Start(
            system,
            new NodeServices(node, resources.Threads, ToLedger, grant => resources.Open(grant, link), SubtreeSharding.Retire)
        );
        return (system.ActorOf(ActorProps.Of(() => new NodeAgent(resources, contact, ledger)), "agent"), ledger);
    }
}
