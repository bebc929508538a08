using System.CommandLine;
using Siting.Formats;
using Siting.Node.Guest;
using Siting.Node.Hosting;
using Siting.Transport;

namespace Siting.Cli.Cluster;

internal sealed class NodeCommand : MemberCommand
{
    private readonly Option<string?> host = ClusterFlags.Host("the one that leads to the seed");
    private readonly Option<int?> port = ClusterFlags.Port("--port", "Default: any free one.");
    private readonly Option<string?> name = new("--name")
    {
        Description = "How status and results call this node. Default: the PC's name.",
        HelpName = "TEXT",
    };
    private readonly Option<int?> threads = Flags.Threads(least: 1);
    private readonly Option<long?> memory = Flags.Parsed(
        "--max-memory",
        "2G",
        "The most memory to use.",
        "a size from 256M, such as 512M or 2G",
        ParseMemory
    );
    private readonly Option<Hours?> hours = Flags.Parsed(
        "--hours",
        "18:00-07:00",
        "Search only in these hours, by this PC's clock.",
        "two different times, such as 18:00-07:00",
        Hours.Parse
    );
    private readonly Option<TimeSpan?> whenIdle = Flags.Duration(
        "--when-idle",
        "10m",
        "Search only after this long with no input, and while other programs use under a quarter of the processor."
    );
    private readonly Option<bool> json = Flags.Json();

    public NodeCommand()
        : base("node", "Lend this PC to a cluster. Ctrl-C hands its work back.")
    {
        Cluster = new ClusterFlags(this);
        foreach (Option option in new Option[] { host, port, name, threads, memory, hours, whenIdle, json })
            Options.Add(option);
    }

    public override ClusterFlags Cluster { get; }

    public override bool Joins(ParseResult parsed) => true;

    private static long? ParseMemory(string text)
    {
        string size = text.ToUpperInvariant().TrimEnd('B').TrimEnd('I');
        double? unit = size.LastOrDefault() switch
        {
            'M' => Memory.Megabyte,
            'G' => 1024 * Memory.Megabyte,
            _ => null,
        };
        return unit is not null && Flags.ParseNumber(size[..^1]) * unit is >= Memory.LeastLimit and < 1e15 and var bytes
            ? (long)bytes
            : null;
    }

    protected override async Task Run(ParseResult parsed, Action<string> log, CancellationToken stop)
    {
        const int LongestName = 60;
        ProcessPriority.Lower();
        if (parsed.GetValue(memory) is { } most)
            Memory.Limit(most);
        string called = string.Concat(TextFile.Printable(parsed.GetValue(name) ?? Environment.MachineName).Take(LongestName));
        if (Cluster.JoinFile(parsed) is { } file && !Path.Exists(file))
        {
            await using var console = new BackgroundLog(log);
            console.Say($"Waiting for the seed to write {file}. If it has already started, check the path.");
            while (!Path.Exists(file))
                await Task.Delay(250, stop);
        }

        var options = new NodeOptions(
            Cluster.Join(parsed),
            called,
            parsed.GetValue(threads) ?? Environment.ProcessorCount,
            parsed.GetValue(host),
            parsed.GetValue(port) ?? 0,
            parsed.GetValue(hours),
            parsed.GetValue(whenIdle)
        );
        await Cluster.Setup(parsed, log).RunNodeAsync(options, stop);
        if (parsed.GetValue(json))
            JsonOutput.Print(new() { ["name"] = called, ["state"] = "left" });
    }
}
