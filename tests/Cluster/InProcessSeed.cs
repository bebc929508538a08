using Siting.Seed.Hosting;
using Siting.Tests.Support;
using Siting.Transport;

namespace Siting.Tests.Cluster;

/// <summary>A seed or a standby on loopback, in the test's own process.</summary>
internal sealed class InProcessSeed : IAsyncDisposable
{
    private readonly CancellationTokenSource stop = new(Running.Patience);
    private Task running;

    public JoinString Join { get; private set; }

    /// <summary>Returns when it is ready. A standby has then mirrored its seed once.</summary>
    public static async Task<InProcessSeed> StartAsync(
        string data,
        Installation installation,
        int threads = 0,
        JoinString standbyOf = null,
        TimeSpan? expireAfter = null
    )
    {
        var seed = new InProcessSeed();
        var ready = new TaskCompletionSource<JoinString>(TaskCreationOptions.RunContinuationsAsynchronously);
        var options = new SeedOptions(data, threads, Port: 0, StandbyOf: standbyOf) { ExpireAfter = expireAfter };
        seed.running = SeedHost.RunAsync(options, installation, (join, _) => ready.TrySetResult(join), seed.stop.Token);
        await await Task.WhenAny(seed.running, ready.Task);
        seed.Join = await ready.Task.WaitAsync(seed.stop.Token);
        return seed;
    }

    public async ValueTask DisposeAsync()
    {
        await stop.CancelAsync();
        await running;
        stop.Dispose();
    }
}
