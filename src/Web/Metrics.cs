using System.Globalization;
using System.Text;
using Siting.Messages;

namespace Siting.Seed.Dashboard;

/// <summary>The lab's state in Prometheus' text format.</summary>
internal static class Metrics
{
    public static string Of(LabState state)
    {
        var text = new StringBuilder();
        void Family(string name, string help, params IEnumerable<(string Labels, double? Value)> samples)
        {
            text.Append(
                $"# HELP siting_{name} {help}\n# TYPE siting_{name} {(name.EndsWith("_total", StringComparison.Ordinal) ? "counter" : "gauge")}\n"
            );
            foreach ((string labels, double? value) in samples.Where(sample => sample.Value is not null))
                text.Append(CultureInfo.InvariantCulture, $"siting_{name}{labels} {value}\n");
        }

        // Nodes of one name are added up, since a series must be unique.
        void ByNode(string name, string help, Func<NodeSummary, double> value) =>
            Family(
                name,
                help,
                state.Cluster.Nodes.GroupBy(node => node.Name).Select(same => (Label("node", same.Key), (double?)same.Sum(value)))
            );
        void ByJob(string name, string help, Func<JobSummary, double?> value) =>
            Family(name, help, state.Cluster.Jobs.Where(job => !job.HasEnded).Select(job => (Label("id", job.Job.Id), value(job))));
        Family("nodes", "Nodes in the cluster.", ("", state.Cluster.Nodes.Length));
        Family("node_joins_total", "Nodes that joined since the seed started.", ("", state.Joins));
        Family("node_losses_total", "Nodes that went without leaving.", ("", state.Losses));
        ByNode("node_threads", "Threads on offer.", node => node.Threads);
        ByNode("node_busy_threads", "Threads that hold work.", node => node.Busy);
        ByNode("node_branches_total", "Branches searched.", node => node.Branches);
        ByNode("node_steals_total", "Branches given to idle threads.", node => node.Steals);
        Family(
            "jobs",
            "Jobs by state.",
            Enum.GetValues<JobPhase>()
                .Select(phase =>
                    (Label("state", phase.ToString().ToLowerInvariant()), (double?)state.Cluster.Jobs.Count(job => job.Phase == phase))
                )
        );
        ByJob("job_objective", "Best objective of a job that has not ended.", job => job.Objective);
        ByJob("job_bound", "Its bound.", job => job.Bound);
        ByJob("job_gap", "Its gap.", job => job.Gap);
        ByJob("job_entries_listed", "Entries of its list or front so far.", job => job.Entries?.Listed);
        ByJob("job_entries_proved", "Those that are proved.", job => job.Entries?.Proved);
        ByJob("checkpoint_age_seconds", "Time since it was saved.", job => (state.Now - job.SavedAt).TotalSeconds);
        return text.ToString();
    }

    private static string Label(string name, string value) =>
        $"{{{name}=\"{value.Replace("\\", "\\\\", StringComparison.Ordinal).Replace("\"", "\\\"", StringComparison.Ordinal).Replace("\n", "\\n", StringComparison.Ordinal)}\"}}";
}
