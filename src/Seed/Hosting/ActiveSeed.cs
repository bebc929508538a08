using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Siting.Node.Hosting;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>One term as the seed of a cluster.</summary>
internal sealed class ActiveSeed(SeedFolder folder, SeedIdentity identity, SeedOptions options, Installation installation)
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(3),
        LedgerPatience = TimeSpan.FromSeconds(8);
    private readonly Lock partnerGate = new();

    /// <summary>Runs until it is stopped, or until it finds that its partner has taken over.</summary>
    public async Task RunAsync(Action<JoinString> onReady, CancellationToken stop)
    {
        using var store = new JobStore(folder, installation);
        ActorSystem system = SecureSystem.Start(
            "seed",
            identity.Address,
            new Credentials(identity.Token, installation.Build, identity.Term),
            installation
        );
        try
        {
            using var resources = new NodeResources(options.Name, options.Threads, null, installation);
            Props singleton = ActorProps.Of(() => new LedgerSingleton(store, () => identity.Partner, installation.Log));
            system.ActorOf(
                ClusterSingletonManager.Props(singleton, PoisonPill.Instance, ClusterSingletonManagerSettings.Create(system)),
                Membership.LedgerName
            );
            IActorRef proxy = Membership.Start(system, resources, identity.Address, _ => { }).Ledger;

            // The singleton answers once it has loaded its jobs, which can take long.
            await new LedgerClient(proxy, Timeout.InfiniteTimeSpan).AskAsync(new DescribeLedger(), CancellationToken.None);
            var ledger = new LedgerClient(proxy, LedgerPatience);
            var requests = new SeedRequestHandler(store, ledger, new Fragments(system), NoteStandby);
            system.ActorOf(ActorProps.Of(() => new SeedRequestActor(requests)), SeedLink.ActorName);
            await using IAsyncDisposable? dashboard = await StartDashboardAsync(requests, store);
            folder.WriteJoin(identity.Join);
            onReady(identity.Join);

            using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
            Task saving = store.KeepSavingAsync(ledger, system.Settings.Config.GetTimeSpan("siting.checkpoint-interval"), ending.Token);
            while (
                await Task.WhenAny(saving, Task.Delay(LookInterval, stop)) is { IsCanceled: false } done
                && done != saving
                && !await IsSupersededAsync(identity, installation, stop)
            )
                requests.Sweep();
            await ending.CancelAsync();
            await saving;
        }
        finally
        {
            await SecureSystem.StopAsync(system);
        }
    }

    /// <summary>Equal terms, as from two copies of one folder, are settled by the addresses, so that just one steps down.</summary>
    public static async Task<bool> IsSupersededAsync(SeedIdentity identity, Installation installation, CancellationToken stop)
    {
        if (identity.Partner is not { } partner)
            return false;
        try
        {
            long term = (await new SeedFinder(identity.Join, installation).ProbeAsync(partner, stop)).Term;
            return term > identity.Term
                || (term == identity.Term && string.CompareOrdinal(partner.ToString(), identity.Address.ToString()) < 0);
        }
        catch (Exception error) when (error is TransportException or OperationCanceledException)
        {
            return false;
        }
    }

    private async Task<IAsyncDisposable?> StartDashboardAsync(SeedRequestHandler requests, JobStore store)
    {
        if (options.Dashboard is not var (port, serve))
            return null;
        var view = new SeedView(LocalAddress.Claim(identity.Address with { Port = port }, "--web-port"), identity.Token, requests, store);
        IAsyncDisposable running = await serve(view);
        string file = folder.WriteDashboardAddress(view.Url);
        installation.Log(
            view.Token is null ? $"The dashboard is at {view.Url}" : $"The dashboard's address, with its view token, is in {file}."
        );
        return running;
    }

    private HostPort? NoteStandby(HostPort? standby)
    {
        lock (partnerGate)
        {
            if (standby is null || standby == identity.Partner)
                return identity.Partner;
            identity.Partner = standby;
            folder.WriteIdentity(identity);
            folder.WriteJoin(identity.Join);
            installation.Log($"A standby at {standby} mirrors this seed. The join string in {folder.JoinFile} now names both.");
            return standby;
        }
    }
}
