using Akka.Actor;
using Siting.Node.Transport;

namespace Siting.Seed.Clients;

/// <summary>A client's link to whichever seed is active. After a failure, the next use looks for the seed again.</summary>
internal sealed class SeedConnection(JoinString join, Installation installation) : IAsyncDisposable
{
    private readonly SeedFinder finder = new(join, installation);
    private (ActorSystem System, DeskLink Desk)? link;

    /// <summary>Of the seed that was last found.</summary>
    public long Term { get; private set; }

    public void LearnStandby(string? address) => finder.LearnStandby(address);

    /// <exception cref="ClusterException">The seed is unreachable, or refuses.</exception>
    public async Task<T> UseAsync<T>(Func<DeskLink, Task<T>> use, CancellationToken stop)
    {
        try
        {
            if (link is null)
            {
                FoundSeed seed = await finder.FindAsync(stop);
                ActorSystem system = SecureSystem.Start("client", new HostPort(seed.LocalHost, 0), finder.Credentials, installation);
                (link, Term) = ((system, new DeskLink(system, seed.Address)), seed.Term);
            }

            return await use(link.Value.Desk);
        }
        catch (ClusterException error) when (error.Trouble == ClusterTrouble.Unreachable)
        {
            await DisposeAsync();
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        if (link is var (system, _))
            await SecureSystem.StopAsync(system);
        link = null;
    }
}
