using System.CommandLine;
using Siting.Formats;
using Siting.Node.Hosting;
using Siting.Transport;

namespace Siting.Cli.Cluster;

internal sealed class NodeCommand : Command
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
    private readonly Option<bool> json = Flags.Json();
    private readonly ClusterFlags cluster;

    public NodeCommand()
        : base("node", "Lend this PC to a cluster. Ctrl-C hands its work back.")
    {
        cluster = new ClusterFlags(this);
        foreach (Option option in new Option[] { host, port, name, threads, memory, hours, json })
            Options.Add(option);
        SetAction((parsed, _) => Run(parsed));
    }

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

    private async Task Run(ParseResult parsed)
    {
        const int LongestName = 60;
        ProcessPriority.Lower();
        if (parsed.GetValue(memory) is { } most)
            Memory.Limit(most);
        using var stop = new StopSignal();
        string called = string.Concat(TextFile.Printable(parsed.GetValue(name) ?? Environment.MachineName).Take(LongestName));
        if (cluster.JoinFile(parsed) is { } file && !Path.Exists(file))
        {
            await using var log = new BackgroundLog(ClusterFlags.LogWithTime);
            log.Say($"Waiting for the seed to write {file}. If it has already started, check the path.");
            while (!Path.Exists(file))
                await Task.Delay(250, stop.Token);
        }

        var options = new NodeOptions(
            cluster.Join(parsed),
            called,
            parsed.GetValue(threads) ?? Environment.ProcessorCount,
            parsed.GetValue(host),
            parsed.GetValue(port) ?? 0,
            parsed.GetValue(hours)
        );
        await cluster.Setup(parsed, ClusterFlags.LogWithTime).RunNodeAsync(options, stop.Token);
        if (parsed.GetValue(json))
            JsonOutput.Print(new() { ["name"] = called, ["state"] = "left" });
    }
}
