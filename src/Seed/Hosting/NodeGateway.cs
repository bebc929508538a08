using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.PublishSubscribe;
using Siting.Messages;
using Siting.Node.Lending;
using Siting.Node.Transport;
using Siting.Seed.Dispatch;

namespace Siting.Seed.Hosting;

/// <summary>Stands between the dispatcher and the cluster's members. All of it runs on the ledger's thread.</summary>
internal sealed class NodeGateway
{
    private readonly ActorSystem system;
    private readonly Func<HostPort?> standby;
    private readonly Fragments fragments;
    private readonly Dictionary<string, Link> members = [];

    public NodeGateway(ActorSystem system, Func<HostPort?> standby, Action<string> log)
    {
        (this.system, this.standby, Events) = (system, standby, new LabEvents(log));
        fragments = new Fragments(system);
        Dispatcher = new Dispatcher(DispatchPolicy.Cluster(system.Settings.Config.GetTimeSpan("siting.lease-silence")), Send);
    }

    public Dispatcher Dispatcher { get; }

    public LabEvents Events { get; }

    public void Admit(UniqueAddress member) => members.TryAdd(SubtreeSharding.NodeOf(member), new Link(member.Address));

    /// <summary>A member that was given up stays so. Its machine comes back as a new one.</summary>
    public void Dismiss(string node, bool wasLost)
    {
        if (members.Remove(node, out Link? link) && link.Name is not null)
            Events.Went(link.Name, wasLost);
        Dispatcher.Lose(node);
    }

    public void Receive(IWireMessage part, IActorRef sender)
    {
        switch (fragments.Join(part))
        {
            case OfferThreads offer:
                if (!members.TryGetValue(offer.Node, out Link? link))
                    return;
                if (link.Name is null && link.Address != Cluster.Get(system).SelfAddress)
                    Events.Joined(offer.Name, link.Address.Host);
                (link.Name, link.Agent) = (offer.Name, sender);
                Dispatcher.Receive(offer);
                sender.Tell(new OfferAccepted(Dispatcher.Workers[offer.Node].Leases, standby()?.ToString()), ActorRefs.NoSender);
                break;
            case NodeLeaving leaving when members.TryGetValue(leaving.Node, out Link? leaver):
                Dismiss(leaving.Node, wasLost: false);
                Cluster.Get(system).Down(leaver.Address);
                break;
            case { } message:
                Dispatcher.Receive(message);
                break;
        }
    }

    private void Send(IWireMessage message)
    {
        if (message is not IToSubtree addressed)
        {
            foreach (IWireMessage part in fragments.Split(message))
                DistributedPubSub.Get(system).Mediator.Tell(new Publish(Membership.IncumbentTopic, part), ActorRefs.NoSender);
        }
        else if (members.TryGetValue(addressed.To.Node, out Link? link))
        {
            // Only a grant can be large.
            IWireMessage[] parts = message is GrantWork ? [.. fragments.Split(message)] : [message];
            IActorRef route = link.Routes.GoesByAgent(addressed, parts is [Fragment, ..]) ? link.Agent : Membership.Region(system);
            foreach (IWireMessage part in parts)
                route.Tell(part, ActorRefs.NoSender);
        }
    }

    private sealed class Link(Address address)
    {
        public Address Address { get; } = address;

        public string? Name { get; set; }

        public IActorRef Agent { get; set; } = ActorRefs.Nobody;

        public SubtreeRoutes Routes { get; } = new();
    }
}
