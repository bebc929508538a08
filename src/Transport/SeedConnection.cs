using Akka.Actor;

namespace Siting.Transport;

/// <summary>A client's link to whichever seed is active. After a failure, the next use looks for the seed again. Uses may overlap.</summary>
internal sealed class SeedConnection(JoinString join, Installation installation) : IAsyncDisposable
{
    private readonly SeedFinder finder = new(join, installation);
    private readonly Lock gate = new();
    private Task<Connected>? current;

    /// <summary>Of the seed that was last found.</summary>
    public long Term { get; private set; }

    public void LearnStandby(string? address) => finder.LearnStandby(address);

    /// <exception cref="TransportException">The seed is unreachable, or refuses.</exception>
    public async Task<T> UseAsync<T>(Func<SeedLink, Task<T>> use, CancellationToken stop)
    {
        Task<Connected> mine;
        lock (gate)
            mine = current = current is null or { IsFaulted: true } ? Task.Run(ConnectAsync, CancellationToken.None) : current;
        try
        {
            return await use((await mine.WaitAsync(stop)).Link);
        }
        catch (TransportException error) when (error is { Trouble: TransportTrouble.Unreachable, WasAnswered: false })
        {
            await CloseAsync(mine);
            throw;
        }
    }

    public async ValueTask DisposeAsync()
    {
        using (finder)
            await (current is { } last ? CloseAsync(last) : Task.CompletedTask).ConfigureAwait(false);
    }

    private static async Task StopAsync(Task<Connected> connecting)
    {
        await ((Task)connecting).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        if (connecting.IsCompletedSuccessfully)
            await SecureSystem.StopAsync(connecting.Result.System).ConfigureAwait(false);
    }

    private async Task<Connected> ConnectAsync()
    {
        FoundSeed seed = await finder.FindAsync(CancellationToken.None);
        ActorSystem system = SecureSystem.Start("client", new HostPort(seed.LocalHost, 0), finder.Credentials, installation);
        Term = seed.Term;
        return new Connected(system, new SeedLink(system, seed.Address, finder.Credentials));
    }

    // One that is still looking for the seed is stopped when it has found it, and nobody waits for that.
    private Task CloseAsync(Task<Connected> closing)
    {
        lock (gate)
        {
            if (current != closing)
                return Task.CompletedTask;
            current = null;
        }

        Task stopping = StopAsync(closing);
        return closing.IsCompleted ? stopping : Task.CompletedTask;
    }

    private sealed record Connected(ActorSystem System, SeedLink Link);
}
