using System.Net;
using System.Security.Cryptography.X509Certificates;
using Akka;
using Akka.Actor;
using Akka.Cluster.Sharding;
using Akka.Cluster.Tools.PublishSubscribe;
using Akka.Cluster.Tools.Singleton;
using Akka.Configuration;
using Akka.Remote.Transport.DotNetty;

namespace Siting.Transport;

/// <summary>Starts actor systems that talk only to the same cluster and build.</summary>
internal static class SecureSystem
{
    private const string Name = "siting",
        Scheme = "akka.ssl.tcp";
    private static readonly TimeSpan StopPatience = TimeSpan.FromSeconds(3);

    // DotNetty's buffer pool takes 16 MB at a time, and never gets back what a broken connection held. Akka's setting
    // for it misses some channels, and DotNetty reads its own from the environment.
    static SecureSystem()
    {
        Environment.SetEnvironmentVariable("io.netty.allocator.numHeapArenas", "0");
        Environment.SetEnvironmentVariable("io.netty.allocator.numDirectArenas", "0");
    }

    public static Address AddressOf(HostPort address) =>
        new(Scheme, Name, address.Host.Contains(':', StringComparison.Ordinal) ? $"[{address.Host}]" : address.Host, address.Port);

    /// <param name="role">The name of a file under hocon/.</param>
    /// <param name="seed">The one that a node joins.</param>
    /// <exception cref="TransportException">The address or the settings cannot be used.</exception>
    public static ActorSystem Start(
        string role,
        HostPort address,
        Credentials credentials,
        Installation installation,
        HostPort? seed = null
    )
    {
        Config settings = installation.Settings(role);
        if (!settings.GetBoolean("akka.remote.dot-netty.tcp.enable-ssl"))
            throw new TransportException(
                TransportTrouble.Refused,
                "plain text is refused: a cluster speaks only TLS. Take enable-ssl out of the --config file."
            );
        if (address.Port != 0)
            LocalAddress.Claim(address);
        IPAddress bound = LocalAddress.Resolve(address.Host);
        string known = seed is null ? address.Host : StarTransport.NodeHost(address.Host, seed);
        Config config = ConfigurationFactory
            .ParseString(
                $$"""
                akka.remote.dot-netty.tcp { hostname = "{{bound}}", public-hostname = "{{known}}", port = {{address.Port}} }
                {{(role == "client" ? "" : StarTransport.Settings(seed is null ? null : AddressOf(seed)))}}
                """
            )
            .WithFallback(settings);
        if (role != "client")
            config = config
                .WithFallback(ClusterSharding.DefaultConfig())
                .WithFallback(DistributedPubSub.DefaultConfig())
                .WithFallback(ClusterSingleton.DefaultConfig());

        var refusals = new ThrottledLog(installation.Log);
        var tls = new DotNettySslSetup(credentials.Certificate, false, true, (peer, _, _, _, _) => Admits(credentials, peer, refusals));
        var system = ActorSystem.Create(Name, BootstrapSetup.Create().WithConfig(config).And(tls));
        if (((ExtendedActorSystem)system).Provider.DefaultAddress.Protocol != Scheme)
        {
            system.Dispose();
            throw new TransportException(
                TransportTrouble.Refused,
                "plain text is refused: a cluster speaks only TLS. Take the transport settings out of the --config file."
            );
        }

        // After one failed outgoing handshake, as when another program has a dead seed's port, Akka shuts the system
        // down. A task that fails in the first phase stops that for good.
        CoordinatedShutdown
            .Get(system)
            .AddTask(CoordinatedShutdown.PhaseBeforeServiceUnbind, "stay-up", () =>
                Task.FromException<Done>(new InvalidOperationException("Only Siting ends this system."))
            );
        system.ActorOf(ActorProps.Of(() => new AkkaLogReader(refusals, settings.GetBoolean("siting.show-akka-log"))), "log");
        return system;
    }

    /// <summary>Does not wait long for peers that are gone.</summary>
    public static Task StopAsync(ActorSystem system) => Task.WhenAny(system.Terminate(), Task.Delay(StopPatience));

    private static bool Admits(Credentials credentials, X509Certificate2? peer, ThrottledLog log)
    {
        string? reason =
            !credentials.Accepts(peer) ? "wrong token"
            : !credentials.SharesBuild(peer!) ? $"another build, {Credentials.BuildOf(peer!)}"
            : null;
        if (reason is not null)
            log.Say($"Refused a connection: {reason}.");
        return reason is null;
    }
}
