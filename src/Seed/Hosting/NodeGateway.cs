using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.PublishSubscribe;
using Akka.Remote;
using Siting.Messages;
using Siting.Node.Hosting;
using Siting.Seed.Dispatch;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>What the singleton reads of the seed's folder. No call blocks.</summary>
internal sealed record LabFacts(Func<HostPort?> Standby, Func<string[]> Drained);

/// <summary>
/// Stands between the dispatcher and the cluster's members, and downs those that have fallen silent. Nothing downs the seed.
/// All of it runs on the singleton's thread.
/// </summary>
internal sealed class NodeGateway
{
    private const string IncumbentTopic = "incumbent";
    private readonly ActorSystem system;
    private readonly Cluster cluster;
    private readonly IActorRef mediator;
    private readonly LabFacts facts;
    private readonly Fragments fragments;
    private readonly NodeRoster roster;
    private readonly Action<string> log;
    private readonly ThrottledLog troubles;
    private LabEvents events = new(0, 0, []);

    public NodeGateway(ActorSystem system, LabFacts facts, Action<string> log)
    {
        (this.system, this.facts, this.log) = (system, facts, log);
        (cluster, mediator) = (Cluster.Get(system), DistributedPubSub.Get(system).Mediator);
        fragments = new Fragments(system);
        troubles = new ThrottledLog(log);
        TimeSpan silence = system.Settings.Config.GetTimeSpan("siting.lease-silence");
        roster = new NodeRoster(silence);
        Dispatcher = new Dispatcher(DispatchPolicy.Cluster(silence), Send);
    }

    public Dispatcher Dispatcher { get; }

    public LedgerStatus Describe()
    {
        IEnumerable<NodeSummary> nodes =
            from worker in Dispatcher.Workers.Values
            let busy = Math.Min(worker.Threads, worker.Leases.Count)
            select Named(roster.Find(worker.Node)!) with
            {
                Threads = worker.Threads,
                Busy = busy,
                Branches = worker.Done.Branches,
                Steals = worker.Done.Steals,
                Away = worker.Absence.Words(),
            };
        return new LedgerStatus(
            [.. nodes.OrderBy(node => node.Name, StringComparer.Ordinal)],
            Dispatcher.Standings(),
            Dispatcher.IsSearching,
            events
        );
    }

    public void Review()
    {
        foreach (RosterEntry silent in roster.Silent(Dispatcher.Now))
            Down(silent, wasLost: true);
    }

    /// <summary>Takes a node's message, or Akka's news of a member or a connection.</summary>
    public void Hear(object message, IActorRef sender)
    {
        switch (message)
        {
            case IWireMessage part:
                TryReceive(part, sender);
                break;
            case ClusterEvent.ReachabilityEvent change when roster.Find(SubtreeSharding.NodeOf(change.Member.UniqueAddress)) is { } member:
                member.IsUnreachable = change is ClusterEvent.UnreachableMember && member.Address != cluster.SelfAddress;
                break;
            case AssociationEvent change when roster.Members.FirstOrDefault(each => each.Address == change.RemoteAddress) is { } member:
                member.IsCut = change is not AssociatedEvent;
                break;
            case ClusterEvent.IMemberEvent { Member: { Status: MemberStatus.Joining or MemberStatus.WeaklyUp or MemberStatus.Up } member }:
                roster.Admit(SubtreeSharding.NodeOf(member.UniqueAddress), member.Address, Dispatcher.Now);
                break;
            case ClusterEvent.IMemberEvent { Member: var member }:
                Dismiss(SubtreeSharding.NodeOf(member.UniqueAddress), wasLost: true);
                break;
        }
    }

    private static NodeSummary Named(RosterEntry member) =>
        new(member.Label, 0, 0, 0, 0)
        {
            GivenName = member.GivenName!,
            Host = member.Host,
            Number = member.Number,
        };

    // A fault within one job's ledger ends that job. What is left is a malformed message, which must not end them all.
    private void TryReceive(IWireMessage part, IActorRef sender)
    {
        try
        {
            Receive(fragments.Join(part), sender);
        }
        catch (Exception error)
        {
            troubles.Say($"warning: a node's message was dropped ({error.GetType().Name}: {LogText.Printable(error.Message)})");
        }
    }

    private void Receive(IWireMessage? message, IActorRef sender)
    {
        switch (message)
        {
            case OfferThreads offer:
                if (roster.Find(offer.Node) is { } member)
                    Accept(member, offer, sender);
                break;
            case NodeLeaving leaving when roster.Find(leaving.Node) is { } leaver && leaver.Address != cluster.SelfAddress:
                Down(leaver, wasLost: false);
                break;
            case not null:
                Dispatcher.Receive(message);
                break;
        }
    }

    private void Accept(RosterEntry member, OfferThreads offer, IActorRef agent)
    {
        if (member.GivenName is null)
        {
            roster.Name(member, LogText.Printable(offer.Name), LogText.Printable(offer.Host));

            // Subscribing here spares the mediators their gossip, which takes half a minute to reach 30 nodes.
            mediator.Tell(new Subscribe(IncumbentTopic, member.Agent = agent), ActorRefs.NoSender);
            if (member.Address != cluster.SelfAddress)
                Note(events.Joined(member.Label, member.Host));
        }

        member.LastHeard = Dispatcher.Now;
        bool isDrained = Array.Exists(facts.Drained(), Named(member).IsCalled);
        Dispatcher.Receive((isDrained ? offer with { Threads = 0, Absence = Absence.Drained } : offer) with { Name = member.Label });
        string[] jobs = [.. Dispatcher.Workers[offer.Node].Leases.Select(placed => placed.Job.Id).Distinct()];
        agent.Tell(new OfferAccepted(jobs, facts.Standby()?.ToString()) { Name = member.Label, IsDrained = isDrained }, ActorRefs.NoSender);
    }

    private void Down(RosterEntry member, bool wasLost)
    {
        Dismiss(member.Node, wasLost);
        cluster.Down(member.Address);
    }

    // A member that was given up stays so. Its machine comes back as a new one.
    private void Dismiss(string node, bool wasLost)
    {
        if (roster.Remove(node) is { GivenName: not null } member)
        {
            mediator.Tell(new Unsubscribe(IncumbentTopic, member.Agent), ActorRefs.NoSender);
            Note(wasLost ? events.Lost(member.Label) : events.Left(member.Label));
        }

        Dispatcher.Lose(node);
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
                mediator.Tell(new Publish(IncumbentTopic, part), ActorRefs.NoSender);
        }
        else if (roster.Find(addressed.To.Node) is { } member)
        {
            // Only a grant can be large.
            IWireMessage[] parts = message is GrantWork ? [.. fragments.Split(message)] : [message];
            IActorRef route = member.Routes.GoesByAgent(addressed, parts is [Fragment, ..]) ? member.Agent : SubtreeSharding.Region(system);
            foreach (IWireMessage part in parts)
                route.Tell(part, ActorRefs.NoSender);
        }
    }
}
