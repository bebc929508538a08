using System.Net;
using System.Net.NetworkInformation;
using System.Net.Sockets;

namespace Siting.Transport;

/// <summary>Checks an address to listen on before Akka does, whose failure would be a stack trace.</summary>
internal static class LocalAddress
{
    public static bool IsLoopback(string host) =>
        IPAddress.TryParse(host, out IPAddress? address) ? IPAddress.IsLoopback(address) : host == "localhost";

    /// <summary>This machine's addresses on its networks, as a hint.</summary>
    public static string Suggestions()
    {
        string[] own =
        [
            .. NetworkInterface
                .GetAllNetworkInterfaces()
                .Where(card => card.OperationalStatus != OperationalStatus.Down)
                .SelectMany(card => card.GetIPProperties().UnicastAddresses)
                .Where(unicast => unicast.Address.AddressFamily == AddressFamily.InterNetwork && !IPAddress.IsLoopback(unicast.Address))
                .Select(unicast => unicast.Address.ToString()),
        ];
        return own.Length == 0 ? "This PC has no address on a network." : $"This PC has {string.Join(", ", own)}.";
    }

    /// <exception cref="TransportException">The name is unknown, or other PCs could not use it.</exception>
    public static IPAddress Resolve(string host)
    {
        if (HostPort.Parse(new HostPort(host, 1).ToString()) is null)
            throw BadHost(host, "this is no address or host name");
        if (IPAddress.TryParse(host, out IPAddress? literal))
            return literal.Equals(IPAddress.Any) || literal.Equals(IPAddress.IPv6Any)
                ? throw BadHost(host, "other PCs cannot reach this, since it names no one address")
                : literal;
        try
        {
            IPAddress best = Dns.GetHostAddresses(host).OrderBy(IPAddress.IsLoopback).ThenBy(address => address.AddressFamily).First();
            return IPAddress.IsLoopback(best) && !IsLoopback(host)
                ? throw BadHost(host, $"other PCs cannot reach this, since here it means {best}")
                : best;
        }
        catch (Exception error) when (error is SocketException or ArgumentException)
        {
            throw BadHost(host, "this name is unknown");
        }
    }

    /// <summary>Returns the address, with a free port in place of 0.</summary>
    /// <exception cref="TransportException">It cannot be listened on.</exception>
    public static HostPort Claim(HostPort wanted, string flag = "--port")
    {
        IPAddress address = Resolve(wanted.Host);
        try
        {
            using var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp);
            socket.Bind(new IPEndPoint(address, wanted.Port));
            return wanted with { Port = ((IPEndPoint)socket.LocalEndPoint!).Port };
        }
        catch (SocketException error) when (error.SocketErrorCode is SocketError.AddressAlreadyInUse or SocketError.AccessDenied)
        {
            string cause = error.SocketErrorCode == SocketError.AccessDenied ? "is reserved" : "is in use";
            throw new TransportException(
                TransportTrouble.Refused,
                $"port {wanted.Port} {cause} on {wanted.Host}. Choose another with {flag}, or stop the program that holds it."
            );
        }
        catch (SocketException)
        {
            throw BadHost(wanted.Host, "this is not an address of this PC");
        }
    }

    private static TransportException BadHost(string host, string cause) =>
        new(TransportTrouble.Mistake, $"--host {host}: {cause}. Give the address by which the others know this PC. {Suggestions()}");
}
