using Siting.Formats.Problems;
using Siting.Formats.Report;
using Siting.Formats.Results;
using Siting.Messages;
using Siting.Node.Transport;
using Siting.Seed.Hosting;
using Siting.Seed.Storage;

namespace Siting.Seed.Dashboard;

/// <param name="Events">The latest first.</param>
internal sealed record LabState(ClusterSummary Cluster, long Joins, long Losses, LabEvent[] Events, DateTime Now);

/// <summary>What the dashboard shows. Like any client, it sees a job only as it was last saved.</summary>
internal sealed class LabView(Desk desk, JobStore store, NodeGateway gateway, Installation installation)
{
    private Tuple<string, IStudy>? lastShown;

    public async Task<LabState> StateAsync() =>
        new(await desk.DescribeAsync(), gateway.Events.Joins, gateway.Events.Losses, gateway.Events.Latest, DateTime.UtcNow);

    /// <summary>Null if there is no such job.</summary>
    public async Task<string?> ReportAsync(string id, bool onlyMap)
    {
        if (!store.Has(id))
            return null;
        (StoredJob job, Checkpoint saved) = (store.Find(id), Checkpoint.Decode(await store.ReadCheckpointAsync(id)));
        IStudy study =
            lastShown is { } known && known.Item1 == id
                ? known.Item2
                : ProblemFile.Restore(
                    installation.Model(job.Header.Model).Decode(job.Folder.ReadProblem(job.Header)),
                    job.Folder.ReadContext(job.Header)
                );
        lastShown = job.Run is null ? null : Tuple.Create(id, study);
        return ReportPage.Render(
            new Result(study, saved.Restore(study.Problem, 0).FinalOutcome, saved.History, saved.History.Searched),
            onlyMap
        );
    }
}
