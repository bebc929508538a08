using System.CommandLine;
using System.Text.Json.Nodes;
using Siting.Formats.Results;
using Siting.Messages;
using Siting.Seed.Clients;

namespace Siting.Cli.Cluster;

internal sealed class StatusCommand : Command
{
    private readonly Option<bool> json = Flags.Json();

    public StatusCommand()
        : base("status", "List a cluster's nodes and jobs.")
    {
        var cluster = new ClusterFlags(this);
        Options.Add(json);
        SetAction(
            async (parsed, _) =>
            {
                await using ClusterClient client = cluster.Client(parsed);
                ClusterSummary summary = await client.DescribeAsync(CancellationToken.None);
                if (parsed.GetValue(json))
                    JsonOutput.Print(Json(summary));
                else
                    foreach (Line line in Lines(summary))
                        Console.WriteLine(line);
            }
        );
    }

    private static JsonObject Json(ClusterSummary cluster) =>
        new()
        {
            ["nodes"] = new JsonArray([
                .. cluster.Nodes.Select(node => new JsonObject
                {
                    ["name"] = node.Name,
                    ["threads"] = node.Threads,
                    ["busy"] = node.Busy,
                    ["branches"] = node.Branches,
                    ["steals"] = node.Steals,
                }),
            ]),
            ["jobs"] = new JsonArray([.. cluster.Jobs.Select(JobWords.Json)]),
            ["standby"] = cluster.Standby,
        };

    private static IEnumerable<Line> Lines(ClusterSummary cluster)
    {
        static string Shown(double? value, Func<double, string> words) => value is { } known ? words(known) : "-";
        IEnumerable<Line> nodes =
            cluster.Nodes.Length == 0
                ? ["No nodes."]
                : Words.Table(
                    ["Node", "Threads", "Busy", "Branches"],
                    cluster.Nodes.Select(node => new[] { node.Name, $"{node.Threads}", $"{node.Busy}", $"{node.Branches:N0}" })
                );
        IEnumerable<Line> jobs =
            cluster.Jobs.Length == 0
                ? ["No jobs."]
                : Words.Table(
                    ["Job", "Problem", "State", "Best", "Bound", "Gap", "Time", "Complete"],
                    cluster.Jobs.Select(job =>
                        new[]
                        {
                            job.Job.Id,
                            job.Job.Name,
                            job.Phase == JobPhase.Finished ? Result.Name(job.Status) : JobWords.State(job),
                            Shown(job.Objective, Words.Number),
                            Shown(job.Bound, Words.Number),
                            Shown(job.Gap, Words.Gap),
                            Words.Duration(job.Searched),
                            JobWords.Completeness(job),
                        }
                    ),
                    endsInText: true,
                    mixesUnits: true
                );
        IEnumerable<string> notices = cluster.Jobs.Where(job => job.Phase != JobPhase.Queued).Select(JobWords.Notice).OfType<string>();
        return
        [
            .. nodes,
            "",
            .. jobs,
            .. cluster.Jobs.Select(JobWords.Note).OfType<string>(),
            .. notices,
            .. cluster.Standby is null ? [] : new[] { $"The standby's address is {cluster.Standby}." },
        ];
    }
}
