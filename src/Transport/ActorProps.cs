using Akka.Actor;

namespace Siting.Transport;

/// <summary>Makes actors from a plain delegate. Akka's usual way compiles an expression tree, which slows every start.</summary>
internal static class ActorProps
{
    public static Props Of<TActor>(Func<TActor> create)
        where TActor : ActorBase => Props.CreateBy(new Delegating<TActor>(create));

    private sealed class Delegating<TActor>(Func<TActor> create) : IIndirectActorProducer
        where TActor : ActorBase
    {
        public Type ActorType => typeof(TActor);

        public ActorBase Produce() => create();

        public void Release(ActorBase actor) { }
    }
}
