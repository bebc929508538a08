using System.Net;
using System.Net.Security;
using System.Net.Sockets;
using System.Security.Authentication;
using System.Security.Cryptography.X509Certificates;

namespace Siting.Transport;

/// <param name="LocalHost">This machine's address that leads to the seed.</param>
internal sealed record FoundSeed(HostPort Address, long Term, string LocalHost);

/// <summary>Finds the active seed with a TLS handshake of its own, which unlike Akka's can tell why it failed.</summary>
internal sealed class SeedFinder(JoinString join, Installation installation) : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(5);
    private readonly SeedAddressCache note = new(join.Token);
    private HostPort? lastFound;

    public Credentials Credentials { get; } = new(join.Token, installation.Build);

    /// <summary>For the handshake, once something has answered.</summary>
    public TimeSpan HandshakePatience { get; init; } = Patience;

    public void Dispose() => Credentials.Dispose();

    public void LearnStandby(string? address)
    {
        if (HostPort.Parse(address) is { } standby)
            note.Keep(lastFound is null ? [standby] : [lastFound, standby]);
    }

    /// <summary>Of two active seeds, the one with the later term counts, and the other will step down.</summary>
    /// <exception cref="TransportException">There is none that admits us.</exception>
    public async Task<FoundSeed> FindAsync(CancellationToken stop)
    {
        Task<FoundSeed>[] probes = [.. join.Seeds.Union(note.Addresses).Select(address => ProbeAsync(address, stop))];
        await ((Task)Task.WhenAll(probes)).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        stop.ThrowIfCancellationRequested();
        FoundSeed found = probes.Where(probe => probe.IsCompletedSuccessfully).Select(probe => probe.Result).MaxBy(seed => seed.Term)
            ?? await probes[0];
        lastFound = found.Address;
        return found;
    }

    /// <exception cref="TransportException">No active seed admits us there.</exception>
    public async Task<FoundSeed> ProbeAsync(HostPort address, CancellationToken stop)
    {
        using var timeout = CancellationTokenSource.CreateLinkedTokenSource(stop);
        timeout.CancelAfter(Patience);
        using var socket = new Socket(SocketType.Stream, ProtocolType.Tcp);
        try
        {
            await socket.ConnectAsync(address.Host, address.Port, timeout.Token);
            timeout.CancelAfter(HandshakePatience);
            IPAddress local = ((IPEndPoint)socket.LocalEndPoint!).Address;
            using X509Certificate2? peer = await ShakeHandsAsync(socket, timeout.Token);
            return new FoundSeed(address, Judge(address, peer), (local.IsIPv4MappedToIPv6 ? local.MapToIPv4() : local).ToString());
        }
        catch (Exception error)
            when (error is SocketException or IOException || (error is OperationCanceledException && !stop.IsCancellationRequested))
        {
            throw Unreachable(address, error, socket);
        }
    }

    private static TransportException Unreachable(HostPort address, Exception error, Socket socket)
    {
        string runs = LocalAddress.IsLoopback(address.Host)
            ? "Check that it runs on this PC. For other PCs, start it with --host and its address on the network."
            : "Check that the seed runs, and on that port.";
        (string cause, string cure) = (error as SocketException)?.SocketErrorCode switch
        {
            SocketError.ConnectionRefused => ("nothing listens there", runs),
            SocketError.HostUnreachable or SocketError.NetworkUnreachable or SocketError.HostDown or SocketError.NetworkDown => (
                "no route leads there",
                "Check that its PC is on, and that this one is on the same network."
            ),
            SocketError.HostNotFound or SocketError.NoData or SocketError.TryAgain => (
                "its name is unknown here",
                "Check this PC's network, or start the seed with --host and its IP address."
            ),
            _ when socket.Connected => ("what listens there does not answer TLS", $"It may be too busy. {runs}"),
            { } other and not SocketError.TimedOut => (new SocketException((int)other).Message, runs),
            _ => ("no answer", $"Check that its PC is on, and that its firewall lets in TCP port {address.Port}."),
        };
        return new TransportException(TransportTrouble.Unreachable, $"the seed at {address} is unreachable ({cause}). {cure}");
    }

    // Returns the certificate that the peer showed, if any.
    private async Task<X509Certificate2?> ShakeHandsAsync(Socket socket, CancellationToken stop)
    {
        X509Certificate2? peer = null;
        bool Record(object sender, X509Certificate? certificate, X509Chain? chain, SslPolicyErrors errors)
        {
            peer = certificate is null ? null : X509CertificateLoader.LoadCertificate(certificate.GetRawCertData());

            // The handshake goes on with any peer, so that the seed can log whom it refuses. Nothing is sent over it.
            return peer is not null;
        }

        await using var tls = new SslStream(new NetworkStream(socket), leaveInnerStreamOpen: false, Record, (_, _, _, _, _) =>
            Credentials.Certificate
        );
        try
        {
            await tls.AuthenticateAsClientAsync(
                new SslClientAuthenticationOptions
                {
                    TargetHost = "siting",
                    AllowTlsResume = false,
                    CertificateChainPolicy = new X509ChainPolicy
                    {
                        DisableCertificateDownloads = true,
                        RevocationMode = X509RevocationMode.NoCheck,
                    },
                },
                stop
            );
        }
        catch (Exception error) when (error is AuthenticationException || (error is IOException && peer is not null))
        {
            // What the peer showed before it broke off tells why.
        }

        return peer;
    }

    private long Judge(HostPort address, X509Certificate2? peer)
    {
        string? refusal =
            peer is null
                ? $"{address} answers in plain text, and Siting speaks only TLS. Check the address and the port in the join string."
            : !Credentials.HasFullToken(peer)
                ? $"refused by {address}: wrong token. Copy the join string again from {(join.IsForNodes ? "node-" : "")}join.txt in the seed's folder."
            : !Credentials.SharesBuild(peer)
                ? $"refused by {address}: it runs another build, {Credentials.BuildOf(peer)}, and this is {installation.Build}. Install the same release on every PC."
            : Credentials.TermOf(peer) == 0 ? $"{address} is a node, not the seed. Use the join string that the seed printed."
            : !Credentials.IsAcceptedBy(peer)
                ? $"refused by {address}: wrong token, since this join string has been voided. Copy the new one from node-join.txt in the seed's folder."
            : null;
        return refusal is null ? Credentials.TermOf(peer!) : throw new TransportException(TransportTrouble.Refused, refusal);
    }
}
