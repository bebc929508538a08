using Akka.Actor;
using Akka.Cluster.Tools.Singleton;
using Siting.Node;
using Siting.Node.Lending;
using Siting.Node.Transport;
using Siting.Seed.Dashboard;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Seed.Hosting;

/// <summary>One term as the seed of a cluster.</summary>
internal sealed class ActiveSeed(SeedFolder folder, SeedIdentity identity, SeedOptions options, Installation installation)
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromSeconds(3);
    private readonly Lock partnerGate = new();

    /// <summary>Runs until it is stopped, or until it finds that its partner has taken over.</summary>
    public async Task RunAsync(Action<JoinString> onReady, CancellationToken stop)
    {
        List<(JobFolder Folder, Checkpoint Saved)> found = JobStore.Read(folder, installation.Log);
        ActorSystem system = SecureSystem.Start(
            "seed",
            identity.Address,
            new Credentials(identity.Token, installation.Build, identity.Term),
            installation
        );
        try
        {
            using var lender = new Lender(options.Name, options.Threads, null, installation);
            var gateway = new NodeGateway(system, () => identity.Partner, installation.Log);
            Props singleton = Producer.Of(() => new LedgerActor(gateway.Dispatcher, gateway.Receive));
            system.ActorOf(
                ClusterSingletonManager.Props(singleton, PoisonPill.Instance, ClusterSingletonManagerSettings.Create(system)),
                Membership.LedgerName
            );
            IActorRef ledger = Membership.Start(system, lender, identity.Address, _ => { }).Ledger;
            system.ActorOf(Producer.Of(() => new MemberWatch(ledger, gateway)), "members");

            using var store = new JobStore(folder, installation, ledger);
            await store.ReopenAsync(found);
            found.Clear();
            var desk = new Desk(store, ledger, new Fragments(system), NoteStandby);
            system.ActorOf(Producer.Of(() => new DeskActor(desk)), DeskLink.DeskName);
            await using IAsyncDisposable? dashboard = await StartDashboardAsync(new LabView(desk, store, gateway, installation));
            folder.WriteJoin(identity.Join);
            onReady(identity.Join);

            using var ending = CancellationTokenSource.CreateLinkedTokenSource(stop);
            Task saving = store.KeepSavingAsync(system.Settings.Config.GetTimeSpan("siting.checkpoint-interval"), ending.Token);
            while (
                await Task.WhenAny(saving, Task.Delay(LookInterval, stop)) is { IsCanceled: false } done
                && done != saving
                && !await IsSupersededAsync(identity, installation, stop)
            )
                desk.Sweep();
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
        catch (Exception error) when (error is ClusterException or OperationCanceledException)
        {
            return false;
        }
    }

    private async Task<IAsyncDisposable?> StartDashboardAsync(LabView view)
    {
        if (options.WebPort is not { } port)
            return null;
        var server = new DashboardServer(LocalAddress.Claim(identity.Address with { Port = port }, "--web-port"), identity.Token, view);
        IAsyncDisposable running = await server.StartAsync();
        string file = folder.WriteDashboardAddress(server.Url);
        installation.Log(
            server.NeedsToken ? $"The dashboard's address, with its view token, is in {file}." : $"The dashboard is at {server.Url}"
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
