using Siting.Messages;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>Keeps a standby's jobs like the active seed's. Work that only this folder has is set aside, never deleted.</summary>
internal sealed class Mirror(SeedFolder folder, Installation installation)
{
    private readonly ThrottledLog log = new(installation.Log);
    private readonly Dictionary<string, DateTime> mirrored = [];

    /// <summary>Returns the cluster as it was copied.</summary>
    /// <param name="standby">Where this standby will listen if it takes over.</param>
    public async Task<ClusterSummary> UpdateAsync(SeedLink link, HostPort standby, CancellationToken stop)
    {
        ClusterSummary cluster = await link.AskAsync<ClusterSummary>(new DescribeCluster(standby.ToString()), stop);
        foreach (JobSummary job in cluster.Jobs.Where(job => mirrored.GetValueOrDefault(job.Job.Id) != job.SavedAt))
        {
            try
            {
                await CopyAsync(link, job, stop);
                mirrored[job.Job.Id] = job.SavedAt;
            }
            catch (TransportException error) when (error.Trouble != TransportTrouble.Unreachable)
            {
                log.Say($"warning: job {job.Job.Id} cannot be mirrored: {error.Message}");
            }
        }

        foreach (JobFolder files in folder.Jobs.Where(files => cluster.Jobs.All(job => job.Job.Id != files.Name)))
        {
            // Only the seed's word counts as forgetting. It may also have lost the job, or never have had it.
            mirrored.Remove(files.Name);
            if (cluster.Forgotten.Contains(files.Name) || !files.HasCheckpoint)
                files.Delete();
            else
                installation.Log(
                    $"warning: the active seed does not know job {files.Name}. Its files were moved to {folder.SetAside(files)}."
                );
        }

        return cluster;
    }

    private async Task CopyAsync(SeedLink link, JobSummary job, CancellationToken stop)
    {
        (JobHeader header, JobFolder files) = (job.Job, folder.Job(job.Job.Id));
        if (!mirrored.ContainsKey(header.Id) && files.TryLoad(log.Say) is { } own && IsAhead(Checkpoint.Decode(own).Summary(), job))
            installation.Log(
                $"warning: this folder was further on with job {header.Id} than the active seed is. Its files were moved to {folder.SetAside(files)}."
            );
        if (!mirrored.ContainsKey(header.Id) && !HoldsProblem(files, header))
            files.Create(await link.FetchAsync(header.Problem, stop), await link.FetchAsync(header.Context, stop));
        files.Save((await link.AskAsync<CheckpointFetched>(new FetchCheckpoint(header.Id), stop)).Checkpoint);
    }

    // A takeover loses some seconds. More than that means that the partner took over with an old copy.
    private static bool IsAhead(JobSummary own, JobSummary theirs) =>
        theirs.Phase != JobPhase.Finished && (own.Phase == JobPhase.Finished || own.Searched > theirs.Searched + TimeSpan.FromMinutes(1));

    private static bool HoldsProblem(JobFolder files, JobHeader header)
    {
        try
        {
            files.ReadProblem(header);
            files.ReadContext(header);
            return true;
        }
        catch (StorageException)
        {
            return false;
        }
    }
}
