using System.Text;
using Siting.Messages;

namespace Siting.Transport;

/// <summary>
/// Remembers a cluster's seed and standby for this user, so that a join string from before there was a standby still
/// leads to it. The note holds no token, and doing without it is no error.
/// </summary>
internal sealed class SeedAddressCache(string token)
{
    private readonly string path = Path.Combine(
        UserData.Folder,
        $"standby-{Blob.Of(Encoding.UTF8.GetBytes($"note {token}")).Hash[..16]}.txt"
    );

    private HostPort[]? addresses;

    public HostPort[] Addresses =>
        addresses ??= Quietly(() => File.Exists(path) ? [.. File.ReadLines(path).Select(HostPort.Parse).OfType<HostPort>()] : []);

    public void Keep(HostPort[] pair)
    {
        if (Addresses.SequenceEqual(pair))
            return;
        addresses = pair;
        Quietly(() =>
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
            File.WriteAllLines(path, pair.Select(address => address.ToString()));
            return pair;
        });
    }

    private HostPort[] Quietly(Func<HostPort[]> use)
    {
        try
        {
            return Path.IsPathRooted(path) ? use() : [];
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }
}
