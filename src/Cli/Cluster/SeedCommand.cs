using System.CommandLine;
using Siting.Formats;
using Siting.Library.Hosting;
using Siting.Seed.Hosting;
using Siting.Transport;
using Siting.Web;

namespace Siting.Cli.Cluster;

internal sealed class SeedCommand : MemberCommand
{
    private readonly Option<string> data = new("--data")
    {
        Description = "The folder for jobs, checkpoints and join.txt.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<string?> host = ClusterFlags.Host(
        "as before, and at first loopback, which other PCs cannot reach, or for a standby the address that leads to the seed"
    );
    private readonly Option<int?> port = ClusterFlags.Port(
        "--port",
        $"The port that nodes and clients call. Default: as before, and at first {SeedOptions.DefaultPort}."
    );
    private readonly Option<int?> webPort = ClusterFlags.Port("--web-port", "Serve a dashboard on this port.");
    private readonly Option<int?> threads = Flags.Threads(least: 0);
    private readonly Option<bool> newToken = new("--new-token") { Description = "Void both join strings and make new ones." };
    private readonly Option<bool> newNodeToken = new("--new-node-token") { Description = "Void only the join string in node-join.txt." };
    private readonly Option<TimeSpan?> expireAfter = Flags.Duration(
        "--expire-after",
        "30d",
        "Delete each job this long after it has ended. Default: keep it.",
        mostDays: 3650
    );
    private readonly Option<bool> standby = new("--standby")
    {
        Description = "Mirror the seed named by --join, and take over if it is lost.",
    };
    private readonly Option<bool> json = Flags.Json();
    private bool hasPrinted;

    public SeedCommand()
        : base("seed", "Start a cluster, or carry on with the one in a folder. With --threads 0 it only coordinates.")
    {
        foreach (Option option in new Option[] { data, host, port, webPort, threads, newToken, newNodeToken, expireAfter, standby, json })
            Options.Add(option);
        Cluster = new ClusterFlags(this);
    }

    public override ClusterFlags Cluster { get; }

    public override bool Joins(ParseResult parsed) =>
        Cluster.IsGiven(parsed) && !parsed.GetValue(standby)
            ? throw new InputException("--join", "a seed joins another only as its standby.", "Add --standby, or use: siting node")
            : parsed.GetValue(standby);

    protected override async Task Run(ParseResult parsed, Action<string> log, CancellationToken stop)
    {
        var options = new SeedOptions(
            parsed.GetRequiredValue(data),
            parsed.GetValue(threads) ?? Environment.ProcessorCount,
            parsed.GetValue(host),
            parsed.GetValue(port),
            parsed.GetValue(newToken),
            Joins(parsed) ? Cluster.Join(parsed) : null,
            Dashboard: parsed.GetValue(webPort) is { } web
                ? new DashboardOptions(web, seed => new DashboardServer(new LabView(seed)).StartAsync())
                : null
        )
        {
            NewNodeToken = parsed.GetValue(newNodeToken),
            ExpireAfter = parsed.GetValue(expireAfter),
        };
        await Cluster
            .Setup(parsed, log)
            .RunSeedAsync(options, (join, isStandby) => Announce(join, isStandby, options, parsed.GetValue(json), log), stop);
        log("Stopped. Unfinished jobs go on when a seed starts on this folder again.");
    }

    // The join string goes to standard output alone, once, so that the log on standard error never holds the token.
    private void Announce(JoinString join, bool isStandby, SeedOptions options, bool asJson, Action<string> log)
    {
        HostPort own = join.Seeds[isStandby ? 1 : 0];
        string file = options.JoinFile;
        log(
            isStandby
                ? $"Standing by at {own}, with a whole copy of the seed at {join.Seeds[0]}."
                : $"The seed is ready at {own}. Its join string is in {file}, and one for lent PCs in node-join.txt beside it."
        );
        if (LocalAddress.IsLoopback(own.Host))
            log($"Other PCs cannot join, since {own.Host} is loopback. To let them, start with --host ADDR. {LocalAddress.Suggestions()}");
        if (hasPrinted)
            return;
        hasPrinted = true;
        string lent = File.ReadAllText(options.NodeJoinFile).Trim();
        if (asJson)
            JsonOutput.Print(
                new()
                {
                    ["join"] = join.Reveal(),
                    ["node_join"] = lent,
                    ["standby"] = isStandby,
                }
            );
        else if (!isStandby)
            Console.WriteLine(
                Console.IsOutputRedirected
                    ? join.Reveal()
                    : $"On each PC that is to help, run:\n\n  siting node --join {lent}\n\n"
                        + $"To solve, use the full join string:\n\n  siting solve PROBLEM.toml --join {join.Reveal()}\n"
            );
    }
}
