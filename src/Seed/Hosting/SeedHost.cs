using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <param name="Threads">How many threads of its own search. Zero only coordinates.</param>
/// <param name="Host">Null keeps the folder's, which at first is loopback, or for a standby the address that leads to the seed.</param>
/// <param name="Port">Null keeps the folder's. Zero takes any free one.</param>
/// <param name="Dashboard">Null serves none.</param>
/// <param name="StandbyOf">The seed to mirror.</param>
internal sealed record SeedOptions(
    string Data,
    int Threads,
    string? Host = null,
    int? Port = null,
    bool NewToken = false,
    JoinString? StandbyOf = null,
    string Name = "seed",
    DashboardOptions? Dashboard = null
)
{
    public string JoinFile => Path.Combine(Data, SeedFolder.JoinName);

    public string NodeJoinFile => Path.Combine(Data, SeedFolder.NodeJoinName);

    public const int DefaultPort = 7710;

    /// <summary>Voids the nodes' join string, and leaves the full one.</summary>
    public bool NewNodeToken { get; init; }

    /// <summary>How long a job is kept after it has ended. Null keeps it until it is forgotten.</summary>
    public TimeSpan? ExpireAfter { get; init; }
}

/// <param name="Port">Zero takes any free one.</param>
internal sealed record DashboardOptions(int Port, Func<SeedView, Task<IAsyncDisposable>> Serve);

/// <summary>Runs a seed's folder, as the active seed or as the standby, and changes between the two.</summary>
internal static class SeedHost
{
    /// <param name="onReady">Called with the join string whenever a role begins, and whether it is the standby's.</param>
    /// <exception cref="StorageException">The folder cannot be used.</exception>
    /// <exception cref="TransportException">The address cannot be used, or the seed to mirror refuses.</exception>
    public static async Task RunAsync(
        SeedOptions options,
        Installation installation,
        Action<JoinString, bool> onReady,
        CancellationToken stop
    )
    {
        await using var console = new BackgroundLog(installation.Log);
        await ServeAsync(
            options,
            installation with
            {
                Log = console.Say,
            },
            (join, isStandby) => console.Run(() => onReady(join, isStandby)),
            stop
        );
    }

    private static async Task ServeAsync(
        SeedOptions options,
        Installation installation,
        Action<JoinString, bool> onReady,
        CancellationToken stop
    )
    {
        if (options.StandbyOf is { IsForNodes: true })
            throw new TransportException(TransportTrouble.Refused, RequestGate.OnlyForNodes);
        using var folder = new SeedFolder(options.Data);
        LabRecord record = folder.ReadRecord();
        SeedIdentity? stored = folder.ReadIdentity();

        // Before anything is written, so that a folder of a later release is left untouched.
        folder.RefuseLaterFormats();
        SeedIdentity identity = await IdentifyAsync(options, stored, installation, stop);
        using var partner = new PartnerWatch(identity, installation);
        if (!identity.IsStandby && (options.NewNodeToken || record.NodeTokenEdition == 0))
            Save(options, () => folder.WriteRecord(record.WithNewNodeToken()));
        while (!stop.IsCancellationRequested)
        {
            if (!identity.IsStandby && await partner.IsSupersededAsync(isActive: false, stop))
            {
                installation.Log($"The seed at {identity.Partner} has taken over, so this one becomes its standby.");
                identity.IsStandby = true;
            }

            Save(options, () => folder.WriteIdentity(identity));
            if (!identity.IsStandby)
            {
                await new ActiveSeed(folder, identity, options, installation).RunAsync(partner, join => onReady(join, false), stop);
                continue;
            }

            await new Standby(folder, identity, installation).RunAsync(join => onReady(join, true), stop);
            if (stop.IsCancellationRequested)
                return;
            installation.Log($"The seed at {identity.Partner} is lost. Taking over.");
            (identity.IsStandby, identity.Term) = (false, identity.Term + 1);
        }
    }

    private static async Task<SeedIdentity> IdentifyAsync(
        SeedOptions options,
        SeedIdentity? stored,
        Installation installation,
        CancellationToken stop
    )
    {
        SeedIdentity identity = stored ?? new SeedIdentity(Tokens.New(), new HostPort("127.0.0.1", SeedOptions.DefaultPort)) { Term = 1 };
        if (options.StandbyOf is { } join && join.Token != stored?.Token)
        {
            if (stored is { IsStandby: false })
                throw new StorageException(
                    options.Data,
                    "this is the folder of a seed with another token.",
                    "Give the standby an empty folder of its own."
                );
            using var finder = new SeedFinder(join, installation);
            FoundSeed active = await finder.FindAsync(stop);
            identity = new SeedIdentity(join.Token, stored?.Address ?? new HostPort(active.LocalHost, SeedOptions.DefaultPort))
            {
                IsStandby = true,
                Partner = active.Address,
            };
        }
        else if (options.StandbyOf is { } same)
        {
            identity.Partner = same.Seeds.FirstOrDefault(seed => seed != identity.Address) ?? identity.Partner;
        }

        if (identity.IsStandby && (options.NewToken || options.NewNodeToken))
            throw new StorageException(
                options.Data,
                "a standby has the tokens of its seed.",
                $"Use --new-{(options.NewToken ? "" : "node-")}token on the active seed."
            );
        if (options.NewToken)
            (identity.Token, identity.Partner) = (Tokens.New(), null);
        identity.Address = LocalAddress.Claim(
            new HostPort(
                options.Host ?? identity.Address.Host,
                options.Port is > 0 || stored is null ? options.Port ?? SeedOptions.DefaultPort : identity.Address.Port
            )
        );
        return identity;
    }

    private static void Save(SeedOptions options, Action write)
    {
        try
        {
            write();
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            throw new StorageException(
                options.Data,
                $"the seed cannot write here ({error.Message.TrimEnd('.')}).",
                "Free some space, or choose another folder with --data."
            );
        }
    }
}
