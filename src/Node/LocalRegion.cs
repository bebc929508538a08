using Akka.Actor;
using Siting.Messages;
using Siting.Transport;

namespace Siting.Node;

/// <summary>Stands in for the shard region in a solve without a cluster: one child for each lease, started by its grant.</summary>
internal sealed class LocalRegion(NodeServices node) : UntypedActor
{
    private readonly Props subtree = ActorProps.Of(() => new SubtreeActor(node));

    protected override void OnReceive(object message)
    {
        if (message is not IToSubtree { To.Lease: var lease })
            return;
        string name = lease.ToName();
        IActorRef child = Context.Child(name);
        if (child.IsNobody() && message is GrantWork)
            child = Context.ActorOf(subtree, name);
        child.Forward(message);
    }
}
