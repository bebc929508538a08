using System.CommandLine;
using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Studies.Results;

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
                await using ClusterConnection connection = cluster.Connect(parsed);
                ClusterStatus summary = await connection.GetStatusAsync(CancellationToken.None);
                if (parsed.GetValue(json))
                    JsonOutput.Print(Json(summary));
                else
                    foreach (Line line in Lines(summary))
                        Console.WriteLine(line);
            }
        );
    }

    private static JsonObject Json(ClusterStatus cluster) =>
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
                    ["host"] = node.Host,
                    ["away"] = node.Away,
                }),
            ]),
            ["jobs"] = new JsonArray([.. cluster.Jobs.Select(JobWords.Json)]),
            ["standby"] = cluster.Standby,
            ["drained"] = new JsonArray([.. cluster.Drained]),
        };

    private static IEnumerable<Line> Lines(ClusterStatus cluster)
    {
        static string Shown(double? value, Func<double, string> words) => value is { } known ? words(known) : "-";
        IEnumerable<Line> nodes =
            cluster.Nodes.Count == 0
                ? ["No nodes."]
                : Words.Table(
                    ["Node", "Threads", "Busy", "Branches", "State"],
                    cluster.Nodes.Select(node =>
                        new[]
                        {
                            node.Name,
                            $"{node.Threads}",
                            $"{node.Busy}",
                            $"{node.Branches:N0}",
                            node.Away ?? (node.Busy > 0 ? "searching" : "ready"),
                        }
                    ),
                    endsInText: true
                );
        IEnumerable<Line> jobs =
            cluster.Jobs.Count == 0
                ? ["No jobs."]
                : Words.Table(
                    ["Job", "Problem", "State", "Priority", "Share", "Best", "Bound", "Gap", "Time", "Complete"],
                    cluster.Jobs.Select(job =>
                        new[]
                        {
                            job.Id,
                            job.Name,
                            job.State == ClusterJobState.Finished ? job.StatusName! : job.StateName,
                            job.PriorityName,
                            job.HasEnded ? "-" : $"{job.Share:0%}",
                            Shown(job.Progress.Objective, Words.Number),
                            Shown(job.Progress.Bound, Words.Number),
                            Shown(job.Progress.Gap, Words.Gap),
                            Words.Duration(job.Progress.Elapsed),
                            JobWords.Completeness(job),
                        }
                    ),
                    endsInText: true,
                    mixesUnits: true
                );
        return
        [
            .. nodes,
            "",
            .. jobs,
            .. cluster.Jobs.Select(JobWords.Note).OfType<string>(),
            .. cluster.Jobs.Select(job => job.Notice).OfType<string>(),
            .. cluster.Drained.Count == 0 ? [] : new[] { $"Drained: {string.Join(", ", cluster.Drained)}." },
            .. cluster.Standby is null ? [] : new[] { $"The standby's address is {cluster.Standby}." },
        ];
    }
}
