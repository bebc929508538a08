using Siting.Transport;

namespace Siting.Seed.Storage;

/// <summary>
/// Who a seed is. It is no record, so that printing it shows no token. While a seed is active only the partner changes, under
/// that seed's lock, and any thread may read it.
/// </summary>
internal sealed class SeedIdentity(string token, HostPort address)
{
    public string Token { get; set; } = token;

    public HostPort Address { get; set; } = address;

    /// <summary>Rises with each takeover. It is 0 for a standby that has never held a whole copy.</summary>
    public long Term { get; set; }

    public bool IsStandby { get; set; }

    /// <summary>The standby of an active seed, or the active seed of a standby.</summary>
    public HostPort? Partner { get; set; }

    public JoinString Join =>
        new(
            Token,
            Partner is null ? [Address]
                : IsStandby ? [Partner, Address]
                : [Address, Partner]
        );
}
