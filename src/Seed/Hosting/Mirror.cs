using Siting.Messages;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>
/// Keeps a standby's folder like the active seed's. This folder may have more, after a takeover or a restored backup. So each
/// seed that it meets is first given what is here, and no job is overwritten or deleted until that seed has merged or forgotten it.
/// </summary>
internal sealed class Mirror(SeedFolder folder, Installation installation)
{
    private readonly ThrottledLog log = new(installation.Log);

    // The jobs that this start of the seed has nothing to learn about, and the save of each that is here.
    private readonly Dictionary<string, DateTime> settled = [];
    private string? seedStart,
        recordHash;

    public LabRecord Record { get; private set; } = folder.ReadRecord();

    /// <param name="standby">Where this standby will listen if it takes over.</param>
    public async Task UpdateAsync(SeedLink link, HostPort standby, CancellationToken stop)
    {
        Task<ClusterSummary> Describe() => link.AskAsync<ClusterSummary>(new DescribeCluster(standby.ToString()), stop);
        ClusterSummary cluster = await Describe();
        if (cluster.SeedStart != seedStart)
            settled.Clear();
        seedStart = cluster.SeedStart;
        if (cluster.RecordHash != (recordHash ??= Record.Hash()))
            await MergeRecordAsync(link, stop);

        HashSet<string> withheld = [];
        JobFolder[] unsettled = [.. folder.Jobs.Where(files => !settled.ContainsKey(files.Name)), .. folder.SetAside];
        foreach (JobFolder files in unsettled)
        {
            if (!await TryAsync(files.Name, "handed to the active seed", () => OfferAsync(link, files, cluster, stop)))
                withheld.Add(files.Name);
        }

        if (unsettled.Length > 0 || cluster.RecordHash != recordHash)
            cluster = await Describe();
        foreach (
            JobSummary job in cluster.Jobs.Where(job =>
                !withheld.Contains(job.Job.Id) && settled.GetValueOrDefault(job.Job.Id) != job.SavedAt
            )
        )
            await TryAsync(job.Job.Id, "mirrored", () => CopyAsync(link, job, stop));
    }

    private static (byte[] Problem, byte[] Context)? TryRead(JobFolder files, JobHeader header)
    {
        try
        {
            return (files.ReadProblem(header), files.ReadContext(header));
        }
        catch (StorageException)
        {
            return null;
        }
    }

    private static async Task<Blob> PutAsync(SeedLink link, byte[] bytes, CancellationToken stop)
    {
        var blob = Blob.Of(bytes);
        await link.PutAsync(blob, bytes, stop);
        return blob;
    }

    // One job's trouble holds up no other.
    private async Task<bool> TryAsync(string job, string what, Func<Task> step)
    {
        try
        {
            await step();
            return true;
        }
        catch (Exception error) when (error is TransportException { WasAnswered: true } or StorageException or InvalidDataException)
        {
            log.Say($"warning: job {job} cannot be {what}: {error.Message}");
            return false;
        }
    }

    private async Task MergeRecordAsync(SeedLink link, CancellationToken stop)
    {
        Blob own = await PutAsync(link, Record.Encode(), stop);
        var merged = LabRecord.Decode((await link.AskAsync<RecordMerged>(new MergeRecord(own), stop)).Record);
        foreach (JobFolder files in folder.Jobs.IntersectBy(merged.Forgotten.Select(LabRecord.JobOf), files => files.Name))
        {
            if (files.TryLoad(log.Say) is { } saved && !merged.HasTombstoneFor(files.Name, Checkpoint.Decode(saved).QueuedAt))
                continue;
            files.Delete();
            settled.Remove(files.Name);
        }

        folder.WriteRecord(merged);
        Record = merged;
        recordHash = null;
    }

    private async Task OfferAsync(SeedLink link, JobFolder files, ClusterSummary cluster, CancellationToken stop)
    {
        if (files.TryLoad(log.Say) is not { } bytes)
        {
            if (!files.HasCheckpoint)
                files.Delete();
            return;
        }

        Checkpoint own = Checkpoint.Decode(bytes);
        JobSummary? theirs = Array.Find(cluster.Jobs, job => job.Job.Id == own.Header.Id);
        (byte[] Problem, byte[] Context)? held = TryRead(files, own.Header);
        bool needsFiles = theirs is null || (theirs.Phase == JobPhase.Failed && own.Failure is null && held is not null);
        if (needsFiles)
        {
            // If they are damaged, reading them again says how.
            await link.PutAsync(own.Header.Problem, held?.Problem ?? files.ReadProblem(own.Header), stop);
            await link.PutAsync(own.Header.Context, held?.Context ?? files.ReadContext(own.Header), stop);
        }

        if (needsFiles || theirs!.SavedAt != own.SavedAt)
            await link.AskAsync<RequestDone>(new AdoptJob(await PutAsync(link, bytes, stop), needsFiles), stop);

        // A folder by another name is one that release 1.0.0 set aside.
        if (files.Name != own.Header.Id)
            files.Delete();
        else if (held is not null)
            settled[files.Name] = own.SavedAt;
    }

    private async Task CopyAsync(SeedLink link, JobSummary job, CancellationToken stop)
    {
        (JobHeader header, JobFolder files) = (job.Job, folder.Job(job.Job.Id));
        if (!settled.ContainsKey(header.Id) && TryRead(files, header) is null)
            files.Create(await link.FetchAsync(header.Problem, stop), await link.FetchAsync(header.Context, stop));
        CheckpointFetched fetched = await link.AskAsync<CheckpointFetched>(new FetchCheckpoint(header.Id), stop);

        // A seed that has started again meanwhile has yet to see the copy here.
        if (fetched.SeedStart != seedStart)
            return;
        files.Save(fetched.Checkpoint);
        settled[header.Id] = job.SavedAt;
    }
}
