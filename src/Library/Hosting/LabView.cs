using System.Net;
using Siting.Messages;
using Siting.Seed.Dispatch;
using Siting.Seed.Hosting;
using Siting.Studies.Problems;
using Siting.Studies.Report;

namespace Siting.Library.Hosting;

/// <summary>Its property names are those of the dashboard's /api/state.</summary>
/// <param name="Events">The latest first.</param>
internal sealed record LabState(ClusterSummary Cluster, long Joins, long Losses, LabEvent[] Events, DateTime Now);

/// <summary>What a dashboard shows of a seed. Any thread may call it.</summary>
internal sealed class LabView(SeedView seed)
{
    private Tuple<string, IStudy>? lastShown;

    public IPEndPoint Endpoint => seed.Endpoint;

    /// <inheritdoc cref="SeedView.Token"/>
    public string? Token => seed.Token;

    public async Task<LabState> StateAsync()
    {
        (ClusterSummary cluster, LabEvents events) = await seed.DescribeAsync();
        return new LabState(cluster, events.Joins, events.Losses, events.Latest, DateTime.UtcNow);
    }

    /// <summary>Null if there is no such job.</summary>
    public async Task<string?> ReportAsync(string id, bool onlyMap)
    {
        if (await seed.ReadAsync(id) is not var (saved, files))
            return null;
        IStudy study = lastShown is { } known && known.Item1 == id ? known.Item2 : SavedJobs.StudyIn(files, saved.Header);
        lastShown = saved.HasEnded ? null : Tuple.Create(id, study);
        return ReportPage.Render(SavedJobs.ResultOf(saved, study), onlyMap);
    }
}
