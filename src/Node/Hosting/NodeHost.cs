using System.Diagnostics;
using Akka.Actor;
using Siting.Messages;
using Siting.Node.Guest;
using Siting.Transport;

namespace Siting.Node.Hosting;

/// <param name="Host">Null binds the address that leads to the seed.</param>
/// <param name="Port">Zero takes any free one.</param>
/// <param name="WhenIdle">How long its owner must have been away. Null searches regardless.</param>
internal sealed record NodeOptions(
    JoinString Join,
    string Name,
    int Threads,
    string? Host = null,
    int Port = 0,
    Hours? Hours = null,
    TimeSpan? WhenIdle = null
);

/// <summary>Keeps a machine in its cluster. Whenever it loses the seed it starts afresh, as a new member.</summary>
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
        var availability = new Availability(options.Hours, Watch(options.WhenIdle), installation.Log);
        using var resources = new NodeResources(options.Name, options.Threads, availability, installation);

        // A whole lab may be starting, and trying again would only add to its load.
        using var finder = new SeedFinder(options.Join, installation) { HandshakePatience = TimeSpan.FromSeconds(20) };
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
        ActorSystem system = SecureSystem.Start("node", own, finder.Credentials, installation, seed);
        var contact = new SeedContact(seed, own.Host, (accepted, before) =>
        {
            finder.LearnStandby(accepted.Standby);
            if (News(accepted, before, seed, resources.Threads.Count) is { } news)
                installation.Log(news);
        });
        try
        {
            IActorRef agent = Membership.Start(system, resources, finder.Credentials, contact).Agent;
            await StayAsync(contact, system.Settings.Config.GetTimeSpan("siting.seed-silence"), installation.Log, stop);
            if (stop.IsCancellationRequested && contact.IsMember)
                await LeaveAsync(agent, contact, resources, installation.Log);
        }
        finally
        {
            await SecureSystem.StopAsync(system);
            if (!stop.IsCancellationRequested)
                Memory.GiveBack();
        }
    }

    private static OwnerWatch? Watch(TimeSpan? wait) =>
        wait is null
            ? null
            : new OwnerWatch(
                wait.Value,
                OwnerWatch.SignsHere()
                    ?? throw new TransportException(
                        TransportTrouble.Mistake,
                        "--when-idle works on Linux and Windows. On this system, use --hours."
                    )
            );

    private static string? News(OfferAccepted accepted, OfferAccepted? before, HostPort seed, int threads)
    {
        const string Drained = "The seed has drained this node, and gives it no work.";
        return before is null
                ? $"Joined the seed at {seed} as {accepted.Name}, with {threads} thread{(threads == 1 ? "" : "s")}. {(accepted.IsDrained ? Drained : "")}".TrimEnd()
            : accepted.IsDrained != before.IsDrained ? (accepted.IsDrained ? Drained : "The seed gives this node work again.")
            : accepted.Name != before.Name ? $"The seed now calls this node {accepted.Name}. Give each node a --name of its own."
            : null;
    }

    // Returns when it is stopped or the seed is lost.
    private static async Task StayAsync(SeedContact contact, TimeSpan patience, Action<string> log, CancellationToken stop)
    {
        for (bool hasHinted = false; !stop.IsCancellationRequested;)
        {
            if (!hasHinted && !contact.IsMember && contact.Silence > 2 * patience)
            {
                hasHinted = true;
                log(
                    $"The seed at {contact.Seed} has not let this node in. Unless it is only busy, check that the join string has the address in its join.txt."
                );
            }

            if (contact.IsLost(patience))
            {
                log(
                    contact.LastAnswer is null
                        ? "Trying to join again."
                        : "Lost the seed. It has this node's work as last reported. Joining again."
                );
                return;
            }

            await Task.Delay(LookInterval, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }
    }

    private static async Task LeaveAsync(IActorRef agent, SeedContact contact, NodeResources resources, Action<string> log)
    {
        OfferAccepted? earlier = contact.LastAnswer;
        bool HasHandedBack() => earlier is null || (contact.LastAnswer is { Jobs: [] } answer && !ReferenceEquals(answer, earlier));
        resources.IsLeaving = true;
        agent.Tell(new NodeAgent.OfferNow());
        for (var clock = Stopwatch.StartNew(); !HasHandedBack() && clock.Elapsed < HandBackPatience;)
            await Task.Delay(LastWords / 4);
        agent.Tell(new NodeAgent.Leave());
        await Task.Delay(LastWords);
        log(HasHandedBack() ? "Handed all work back, and left." : "Left. The seed has this node's work as last reported.");
    }
}
