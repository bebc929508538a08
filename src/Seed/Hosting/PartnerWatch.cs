using Akka.Actor;
using Siting.Messages;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>Finds out whether a seed's partner is active too, and which of the two steps down.</summary>
internal sealed class PartnerWatch(SeedIdentity identity, Installation installation) : IDisposable
{
    private readonly SeedFinder finder = new(identity.Join, installation);

    /// <summary>Equal terms, as from two copies of one folder, are settled by the addresses, so that just one steps down.</summary>
    /// <param name="isActive">This seed listens, so a partner that is to step down can be told where.</param>
    public async Task<bool> IsSupersededAsync(bool isActive, CancellationToken stop)
    {
        if (identity.Partner is not { } partner)
            return false;
        try
        {
            FoundSeed found = await finder.ProbeAsync(partner, stop);
            if (
                found.Term > identity.Term
                || (found.Term == identity.Term && string.CompareOrdinal($"{partner}", $"{identity.Address}") < 0)
            )
                return true;
            if (isActive)
                await IntroduceAsync(found, stop);
            return false;
        }
        catch (Exception error) when (error is TransportException or OperationCanceledException)
        {
            return false;
        }
    }

    public void Dispose() => finder.Dispose();

    // A seed that was restored from a backup may never have heard of this one.
    private async Task IntroduceAsync(FoundSeed partner, CancellationToken stop)
    {
        ActorSystem system = SecureSystem.Start("client", new HostPort(partner.LocalHost, 0), finder.Credentials, installation);
        try
        {
            await new SeedLink(system, partner.Address, finder.Credentials).AskAsync<ClusterSummary>(
                new DescribeCluster($"{identity.Address}"),
                stop
            );
        }
        finally
        {
            await SecureSystem.StopAsync(system);
        }
    }
}
