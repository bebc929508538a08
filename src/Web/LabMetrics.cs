using System.Text;
using Prometheus;
using Siting.Library;
using Siting.Library.Hosting;

namespace Siting.Web;

/// <summary>The lab's state for Prometheus. Each scrape has a registry of its own, so no series outlives its node or job.</summary>
internal sealed class LabMetrics(MetricFactory metrics, ClusterStatus cluster)
{
    public static async Task<string> ExportAsync(LabState state)
    {
        CollectorRegistry registry = Metrics.NewCustomRegistry();
        new LabMetrics(Metrics.WithCustomRegistry(registry), new ClusterStatus(state.Cluster)).Record(state);
        using var text = new MemoryStream();
        await registry.CollectAndExportAsTextAsync(text);
        return Encoding.UTF8.GetString(text.ToArray());
    }

    private void Record(LabState state)
    {
        metrics.CreateGauge("siting_nodes", "Nodes in the cluster.").Set(cluster.Nodes.Count);
        metrics.CreateCounter("siting_node_joins_total", "Nodes that joined since the seed started.").Inc(state.Joins);
        metrics.CreateCounter("siting_node_losses_total", "Nodes that went without leaving.").Inc(state.Losses);
        RecordNodes();
        Gauge jobs = metrics.CreateGauge("siting_jobs", "Jobs by state.", "state");
        foreach (ClusterJobState each in Enum.GetValues<ClusterJobState>())
            jobs.WithLabels(each.ToString().ToLowerInvariant()).Set(cluster.Jobs.Count(job => job.State == each));
        ByJob("siting_job_objective", "Best objective of a job that has not ended.", job => job.Progress.Objective);
        ByJob("siting_job_bound", "Its bound.", job => job.Progress.Bound);
        ByJob("siting_job_share", "Its part of the threads' time of late.", job => job.Share);
        ByJob("siting_job_gap", "Its gap.", job => job.Progress.Gap);
        ByJob("siting_job_entries_listed", "Entries of its list or front so far.", job => job.Progress.Entries?.Listed);
        ByJob("siting_job_entries_proved", "Those that are proved.", job => job.Progress.Entries?.Proved);
        ByJob("siting_checkpoint_age_seconds", "Time since it was saved.", job => (state.Now - job.SavedAt).TotalSeconds);
    }

    private void RecordNodes()
    {
        Gauge threads = metrics.CreateGauge("siting_node_threads", "Threads on offer.", "node"),
            busy = metrics.CreateGauge("siting_node_busy_threads", "Threads that hold work.", "node");
        Counter branches = metrics.CreateCounter("siting_node_branches_total", "Branches searched.", "node"),
            steals = metrics.CreateCounter("siting_node_steals_total", "Branches given to idle threads.", "node");
        foreach (ClusterNode node in cluster.Nodes)
        {
            threads.WithLabels(node.Name).Inc(node.Threads);
            busy.WithLabels(node.Name).Inc(node.Busy);
            branches.WithLabels(node.Name).Inc(node.Branches);
            steals.WithLabels(node.Name).Inc(node.Steals);
        }
    }

    private void ByJob(string name, string help, Func<ClusterJob, double?> value)
    {
        Gauge gauge = metrics.CreateGauge(name, help, "id");
        foreach (ClusterJob job in cluster.Jobs.Where(job => !job.HasEnded))
        {
            if (value(job) is { } known)
                gauge.WithLabels(job.Id).Set(known);
        }
    }
}
