using Akka.Actor;
using Akka.Remote.Transport;
using AkkaTransport = Akka.Remote.Transport.Transport;

namespace Siting.Transport;

/// <summary>
/// Keeps a cluster a star: a node calls only the seed, and the seed calls nobody, since it answers over its callers' own
/// connections. Akka's members would all call each other, and 30 of them make 435 TLS handshakes and hear none through a firewall.
/// </summary>
internal sealed class StarTransport : ITransportAdapterProvider
{
    /// <summary>
    /// The host by which Akka knows a node. Akka's leader is the member whose host sorts first, and in a star only the seed
    /// learns who has seen its gossip. So a node's must sort after the seed's. It is never looked up.
    /// </summary>
    public static string NodeHost(string own, HostPort seed)
    {
        // Akka compares hosts in lower case.
        string first = seed.Host.ToLowerInvariant();
        return $"{(string.CompareOrdinal(first, "node") > 0 ? first : "node")}-{own.Replace(':', '-').Replace('%', '-')}.invalid";
    }

    /// <summary>The type's name has no space, since Akka would keep its quotes.</summary>
    /// <param name="seed">The one address that the system may call, if any.</param>
    public static string Settings(Address? seed) =>
        $"""
            akka.remote.adapters.star = "{typeof(StarTransport).FullName},{typeof(StarTransport).Assembly.GetName().Name}"
            akka.remote.dot-netty.tcp.applied-adapters = [star]
            siting.calls = "{seed?.Host}:{seed?.Port}"
            """;

    public AkkaTransport Create(AkkaTransport wrappedTransport, ExtendedActorSystem system) =>
        new Guarded(wrappedTransport, system.Settings.Config.GetString("siting.calls"));

    private sealed class Guarded : AkkaTransport
    {
        private readonly AkkaTransport inner;
        private readonly string calls;

        public Guarded(AkkaTransport inner, string calls)
        {
            (this.inner, this.calls) = (inner, calls);
            (Config, System) = (inner.Config, inner.System);
        }

        public override string SchemeIdentifier => inner.SchemeIdentifier;

        public override long MaximumPayloadBytes => inner.MaximumPayloadBytes;

        public override Task<(Address, TaskCompletionSource<IAssociationEventListener>)> Listen() => inner.Listen();

        public override bool IsResponsibleFor(Address remote) => inner.IsResponsibleFor(remote);

        public override Task<AssociationHandle> Associate(Address remoteAddress) =>
            $"{remoteAddress.Host}:{remoteAddress.Port}" == calls
                ? inner.Associate(remoteAddress)
                : Task.FromException<AssociationHandle>(new InvalidAssociationException("Only the seed is called."));

        public override Task<bool> Shutdown() => inner.Shutdown();
    }
}
