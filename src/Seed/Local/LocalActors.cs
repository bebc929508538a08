using Akka.Actor;
using Akka.Configuration;
using Siting.Messages;
using Siting.Node;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Transport;

namespace Siting.Seed.Local;

/// <summary>The actors that a cluster runs, in an actor system that opens no socket.</summary>
internal sealed class LocalActors : IDisposable
{
    private const string Settings = """
        akka.loglevel = OFF
        akka.stdout-loglevel = OFF
        akka.loggers = []
        akka.log-dead-letters = off
        akka.coordinated-shutdown.run-by-clr-shutdown-hook = off
        """;

    private readonly ActorSystem system = ActorSystem.Create("siting", ConfigurationFactory.ParseString(Settings));
    private readonly IActorRef region;
    private IActorRef ledger = ActorRefs.Nobody;

    public LocalActors(string node, SearchThreads threads, Func<GrantWork, Task<ISearch>> openSearch)
    {
        var services = new NodeServices(node, threads, message => ledger.Tell(message), openSearch, context => context.Stop(context.Self));
        region = system.ActorOf(ActorProps.Of(() => new LocalRegion(services)), "subtrees");
    }

    public void StartLedger(LedgerHandler handler) => ledger = system.ActorOf(ActorProps.Of(() => new LocalLedgerActor(handler)), "ledger");

    public void Tell(object message) => ledger.Tell(message, ActorRefs.NoSender);

    // A laptop that sleeps must not end its solve.
    public Task<TAnswer> AskAsync<TAnswer>(ILedgerQuery<TAnswer> query) =>
        new LedgerClient(ledger, Timeout.InfiniteTimeSpan).AskAsync(query);

    public void Deliver(IWireMessage message)
    {
        if (message is IToSubtree)
            region.Tell(message);
        else
            system.EventStream.Publish(message);
    }

    public void Dispose() => system.Dispose();

    private sealed class LocalLedgerActor(LedgerHandler handler) : LedgerActor
    {
        protected override LedgerHandler Handler => handler;
    }
}
