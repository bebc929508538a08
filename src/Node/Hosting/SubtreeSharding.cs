using System.Collections.Immutable;
using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Sharding;
using Siting.Messages;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <summary>
/// Subtrees as sharded entities. Each incarnation of a node is one shard, placed on that node and never moved: the
/// ledger balances the load, and a shard for each subtree would outgrow the coordinator.
/// </summary>
internal sealed class SubtreeSharding(Address self) : IMessageExtractor, IShardAllocationStrategy
{
    private const string TypeName = "subtree";

    /// <summary>Any member's way to the subtrees of all.</summary>
    public static IActorRef Region(ActorSystem system) => ClusterSharding.Get(system).ShardRegion(TypeName);

    public static string NodeOf(UniqueAddress member) => $"{Place(member.Address)}{(uint)member.Uid}";

    public static void Start(ActorSystem system, NodeServices node)
    {
        var sharding = new SubtreeSharding(Cluster.Get(system).SelfAddress);
        ClusterSharding
            .Get(system)
            .Start(
                TypeName,
                ActorProps.Of(() => new SubtreeActor(node)),
                ClusterShardingSettings.Create(system),
                sharding,
                sharding,
                PoisonPill.Instance
            );
    }

    public static void Retire(IActorContext entity) => entity.Parent.Tell(new Passivate(PoisonPill.Instance), entity.Self);

    public string? EntityId(object message) => message is IToSubtree { To: var to } ? $"{to.Node}/{to.Lease.ToName()}" : null;

    public object EntityMessage(object message) => message;

    public string? ShardId(object message) => (message as IToSubtree)?.To.Node;

    public string ShardId(string entityId, object? messageHint = null) => entityId.Split('/')[0];

    // The shard of a node that is gone falls to the asking region, where its entities find no lease and stop.
    public Task<IActorRef> AllocateShard(
        IActorRef requester,
        string shardId,
        IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations
    ) =>
        Task.FromResult(
            currentShardAllocations.Keys.FirstOrDefault(
                region =>
                    shardId.StartsWith(Place(region.Path.Address.HasLocalScope ? self : region.Path.Address), StringComparison.Ordinal),
                requester
            )
        );

    public Task<IImmutableSet<string>> Rebalance(
        IImmutableDictionary<IActorRef, IImmutableList<string>> currentShardAllocations,
        IImmutableSet<string> rebalanceInProgress
    ) => Task.FromResult<IImmutableSet<string>>(ImmutableHashSet<string>.Empty);

    private static string Place(Address address) => $"{address.Host}:{address.Port}#";
}
