using Akka.Actor;
using Akka.Cluster;
using Akka.Cluster.Tools.Singleton;
using Siting.Node.Guest;
using Siting.Node.Hosting;
using Siting.Seed.Dispatch;
using Siting.Seed.Jobs;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>One term as the seed of a cluster.</summary>
internal sealed class ActiveSeed(SeedFolder folder, SeedIdentity identity, SeedOptions options, Installation installation)
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(3),
        LedgerPatience = TimeSpan.FromSeconds(8);
    private readonly Lock partnerGate = new();

    /// <summary>Runs until it is stopped, its partner has taken over, a merge has brought another node token, or Akka has lost the seed.</summary>
    public async Task RunAsync(PartnerWatch partner, Action<JoinString> onReady, CancellationToken stop)
    {
        using var store = new JobStore(folder, installation);
        long edition = store.Record.NodeTokenEdition;
        using var credentials = new Credentials(
            identity.Token,
            installation.Build,
            identity.Term,
            Tokens.ForNodes(identity.Token, edition)
        );
        ActorSystem system = SecureSystem.Start("seed", identity.Address, credentials, installation);
        try
        {
            using var resources = new NodeResources(
                options.Name,
                options.Threads,
                new Availability(null, null, installation.Log),
                installation
            );
            LedgerClient ledger = await StartLedgerAsync(system, store, resources, credentials);
            var merger = new JobMerger(store, ledger, installation);
            await merger.TakeBackAsync(folder.SetAside);
            var requests = new SeedRequestHandler(store, new JobQueueing(store, ledger, installation), merger, ledger, standby =>
                NoteStandby(standby, store)
            );
            var gate = new RequestGate(requests, credentials.Seal!, new WireCodec(system));
            system.ActorOf(ActorProps.Of(() => new SeedRequestActor(gate)), SeedLink.ActorName);
            await using IAsyncDisposable? dashboard = await StartDashboardAsync(requests, store);
            folder.WriteJoin(identity.Join, store.Record);
            onReady(identity.Join);

            using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
            TimeSpan interval = system.Settings.Config.GetTimeSpan("siting.checkpoint-interval");
            Task[] duties =
            [
                new JobSaver(store, ledger, installation).KeepSavingAsync(interval, ending.Token),
                KeepTidyingAsync(store, ledger, requests, resources.Awake, ending.Token),
            ];
            await UntilTheTermEndsAsync(
                Task.WhenAny(duties),
                () => store.Record.NodeTokenEdition == edition && Cluster.Get(system).SelfMember.Status == MemberStatus.Up,
                partner,
                stop
            );
            await ending.CancelAsync();
            await Task.WhenAll(duties);
        }
        finally
        {
            await SecureSystem.StopAsync(system);
        }
    }

    private static async Task UntilTheTermEndsAsync(Task broken, Func<bool> isSound, PartnerWatch partner, CancellationToken stop)
    {
        while (true)
        {
            await Task.WhenAny(broken, Task.Delay(LookInterval, stop));
            if (stop.IsCancellationRequested || broken.IsCompleted || !isSound() || await partner.IsSupersededAsync(isActive: true, stop))
                return;
        }
    }

    private async Task<LedgerClient> StartLedgerAsync(ActorSystem system, JobStore store, NodeResources resources, Credentials credentials)
    {
        Props singleton = ActorProps.Of(() =>
            new LedgerSingleton(store, new LabFacts(() => identity.Partner, () => store.Record.Drained), installation.Log)
        );
        system.ActorOf(
            ClusterSingletonManager.Props(singleton, PoisonPill.Instance, ClusterSingletonManagerSettings.Create(system)),
            Membership.LedgerName
        );
        var contact = new SeedContact(identity.Address, identity.Address.Host, (_, _) => { });
        var ledger = new LedgerClient(Membership.Start(system, resources, credentials, contact).Ledger, LedgerPatience);

        // The singleton answers once it has loaded its jobs, which can take long.
        await ledger.Patient.AskAsync(new DescribeLedger(), CancellationToken.None);
        return ledger;
    }

    private async Task KeepTidyingAsync(
        JobStore store,
        LedgerClient ledger,
        SeedRequestHandler requests,
        StayAwake awake,
        CancellationToken stop
    )
    {
        var log = new ThrottledLog(installation.Log);
        while (!stop.IsCancellationRequested)
        {
            requests.Sweep();
            try
            {
                // A seed that only coordinates must stay awake for its nodes.
                if ((await ledger.AskAsync(new DescribeLedger(), CancellationToken.None)).IsSearching)
                    awake.NoteSearch();
                if (options.ExpireAfter is { } keep)
                    await store.ExpireAsync(keep);
            }
            catch (Exception error) when (error is TransportException || DurableFile.IsDiskTrouble(error))
            {
                log.Say($"warning: {error.Message}");
            }

            await Task.Delay(LookInterval, stop).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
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

    private HostPort? NoteStandby(HostPort? standby, JobStore store)
    {
        lock (partnerGate)
        {
            if (standby is null || standby == identity.Partner || standby == identity.Address)
                return identity.Partner;
            identity.Partner = standby;
            folder.WriteIdentity(identity);
            folder.WriteJoin(identity.Join, store.Record);
            installation.Log($"A standby at {standby} mirrors this seed. The join string in {folder.JoinFile} now names both.");
            return standby;
        }
    }
}
