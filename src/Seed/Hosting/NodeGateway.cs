using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.PublishSubscribe;
using Siting.Messages;
using Siting.Node.Hosting;
using Siting.Seed.Dispatch;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>Stands between the dispatcher and the cluster's members. All of it runs on the singleton's thread.</summary>
internal sealed class NodeGateway
{
    private readonly ActorSystem system;
    private readonly Func<HostPort?> standby;
    private readonly Fragments fragments;
    private readonly Dictionary<string, Link> members = [];
    private readonly Action<string> log;
    private LabEvents events = new(0, 0, []);

    public NodeGateway(ActorSystem system, Func<HostPort?> standby, Action<string> log)
    {
        (this.system, this.standby, this.log) = (system, standby, log);
        fragments = new Fragments(system);
        Dispatcher = new Dispatcher(DispatchPolicy.Cluster(system.Settings.Config.GetTimeSpan("siting.lease-silence")), Send);
    }

    public Dispatcher Dispatcher { get; }

    public LedgerStatus Describe()
    {
        static NodeSummary Summary(Worker worker) =>
            new(worker.Name, worker.Threads, Math.Min(worker.Threads, worker.Leases), worker.Done.Branches, worker.Done.Steals);
        NodeSummary[] nodes = [.. Dispatcher.Workers.Values.Select(Summary).OrderBy(node => node.Name, StringComparer.Ordinal)];
        return new LedgerStatus(nodes, Dispatcher.Current?.Job.Id, Dispatcher.UsableThreads > 0, events);
    }

    public void Admit(UniqueAddress member) => members.TryAdd(SubtreeSharding.NodeOf(member), new Link(member.Address));

    /// <summary>A member that was given up stays so. Its machine comes back as a new one.</summary>
    public void Dismiss(string node, bool wasLost)
    {
        if (members.Remove(node, out Link? link) && link.Name is not null)
            Note(wasLost ? events.Lost(link.Name) : events.Left(link.Name));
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
                    Note(events.Joined(offer.Name, link.Address.Host));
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

    private void Note(LabEvents later)
    {
        events = later;
        log(later.Latest[0].Text);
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
