using System.Diagnostics;
using Akka.Actor;
using Siting.Messages;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <param name="Host">Null binds the address that leads to the seed.</param>
/// <param name="Port">Zero takes any free one.</param>
internal sealed record NodeOptions(JoinString Join, string Name, int Threads, string? Host = null, int Port = 0, Hours? Hours = null);

/// <summary>Keeps a machine in its cluster. Whenever the seed falls silent it starts afresh, as a new member.</summary>
internal static class NodeHost
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(500),
        HandBackPatience = TimeSpan.FromSeconds(5),
        LastWords = TimeSpan.FromMilliseconds(200);

    /// <summary>Runs until it is stopped, and then hands its work back.</summary>
    /// <exception cref="TransportException">The seed refuses this node, or its address cannot be used.</exception>
    public static async Task RunAsync(NodeOptions options, Installation installation, CancellationToken stop)
    {
        await using var console = new BackgroundLog(installation.Log);
        await KeepJoiningAsync(options, installation with { Log = console.Say }, stop);
    }

    private static async Task KeepJoiningAsync(NodeOptions options, Installation installation, CancellationToken stop)
    {
        if (options.Host is { } host)
            LocalAddress.Claim(new HostPort(host, options.Port));
        using var resources = new NodeResources(options.Name, options.Threads, options.Hours, installation);
        var finder = new SeedFinder(options.Join, installation);
        var log = new ThrottledLog(installation.Log);
        while (!stop.IsCancellationRequested)
        {
            try
            {
                FoundSeed seed = await finder.FindAsync(stop);
                if (options.Host is { } own && LocalAddress.IsLoopback(own) && !LocalAddress.IsLoopback(seed.LocalHost))
                    throw new TransportException(
                        TransportTrouble.Mistake,
                        $"--host {own}: other PCs cannot reach this address. Leave --host out, or give {seed.LocalHost}."
                    );
                await ServeAsync(
                    new HostPort(options.Host ?? seed.LocalHost, options.Port),
                    seed.Address,
                    finder,
                    resources,
                    installation,
                    stop
                );
            }
            catch (TransportException error) when (error.Trouble == TransportTrouble.Unreachable)
            {
                log.Say($"Waiting, since {error.Message}");
            }
            catch (OperationCanceledException) when (stop.IsCancellationRequested)
            {
                return;
            }

            await Task.Delay(LookInterval, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task ServeAsync(
        HostPort own,
        HostPort seed,
        SeedFinder finder,
        NodeResources resources,
        Installation installation,
        CancellationToken stop
    )
    {
        ActorSystem system = SecureSystem.Start("node", own, finder.Credentials, installation);
        TimeSpan patience = system.Settings.Config.GetTimeSpan("siting.seed-silence");
        var handedBack = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        long lastHeard = Stopwatch.GetTimestamp();
        bool hasJoined = false;
        void OnAccepted(OfferAccepted accepted)
        {
            if (!hasJoined)
                installation.Log(
                    $"Joined the seed at {seed} as {resources.Name}, with {resources.Threads.Count} thread{(resources.Threads.Count == 1 ? "" : "s")}."
                );
            (hasJoined, lastHeard) = (true, Stopwatch.GetTimestamp());
            finder.LearnStandby(accepted.Standby);
            if (resources.IsLeaving && accepted.Leases == 0)
                handedBack.TrySetResult();
        }

        try
        {
            IActorRef agent = Membership.Start(system, resources, seed, OnAccepted).Agent;

            // Joining waits until the seed has given up any members that died meanwhile.
            while (!stop.IsCancellationRequested && Stopwatch.GetElapsedTime(lastHeard) < (hasJoined ? patience : 2 * patience))
                await Task.Delay(LookInterval, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            if (!stop.IsCancellationRequested)
            {
                installation.Log(
                    hasJoined
                        ? "Lost the seed. It has this node's work as last reported. Joining again."
                        : $"The seed at {seed} did not let this node in. Check that the join string has the address in its join.txt. Trying again."
                );
                return;
            }

            if (!hasJoined)
                return;
            resources.IsLeaving = true;
            agent.Tell(new NodeAgent.OfferNow());
            await Task.WhenAny(handedBack.Task, Task.Delay(HandBackPatience, CancellationToken.None));
            agent.Tell(new NodeAgent.Leave());
            await Task.Delay(LastWords, CancellationToken.None);
            installation.Log(
                handedBack.Task.IsCompleted ? "Handed all work back, and left." : "Left. The seed has this node's work as last reported."
            );
        }
        finally
        {
            await SecureSystem.StopAsync(system);
            if (!stop.IsCancellationRequested)
                Memory.GiveBack();
        }
    }
}
