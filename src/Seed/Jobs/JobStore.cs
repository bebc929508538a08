using System.Collections.Concurrent;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Jobs;

/// <summary>An active seed's jobs and its record, on its disk. Any thread may call it, and one at a time uses the disk. The singleton never waits for it.</summary>
internal sealed class JobStore : IJobSource, IDisposable
{
    private readonly ConcurrentDictionary<string, StoredJob> jobs = [];
    private readonly SemaphoreSlim disk = new(1),
        wake = new(0);
    private readonly SeedFolder folder;
    private readonly Installation installation;
    private readonly ThrottledLog log;

    /// <summary>Lists the stored jobs, which can take long.</summary>
    /// <exception cref="StorageException">A later release wrote the folder.</exception>
    public JobStore(SeedFolder folder, Installation installation)
    {
        (this.folder, this.installation) = (folder, installation);
        log = new ThrottledLog(installation.Log);
        Loader = new JobLoader(installation);
        Keep(folder.ReadRecord());
        foreach (JobFolder files in folder.Jobs)
        {
            if (!files.HasCheckpoint || Record.Forgotten.Contains(files.Name))
                files.Delete();
            else if (
                files.TryLoad(warning => installation.Log($"warning: {warning}")) is { } bytes
                && Checkpoint.Decode(bytes) is var saved
            )
                jobs[saved.Header.Id] = new StoredJob(files, saved);
            else
                installation.Log(
                    $"warning: {files.Path}: both checkpoints are damaged, so this job is left out. Its files stay. Submit it again."
                );
        }
    }

    public JobLoader Loader { get; }

    public LabRecord Record { get; private set; } = LabRecord.Empty;

    public string RecordHash { get; private set; } = "";

    public IEnumerable<StoredJob> LiveJobs => jobs.Values.Where(job => job.IsLive);

    public IEnumerable<StoredJob> Jobs => jobs.Values.OrderBy(job => job.QueuedAt);

    public Task<JobRun[]> LoadAsync() =>
        WithDiskLockAsync<JobRun[]>(() =>
            [.. Jobs.Where(job => (job.IsLive && job.EndedRun is null) || job.NeedsUpgrade).Select(Loader.Load).OfType<JobRun>()]
        );

    public void JobEnded(JobRun run)
    {
        if (jobs.TryGetValue(run.Job.Id, out StoredJob? job))
            job.EndedRun = run;
        wake.Release();
    }

    public Task UntilAJobEndsAsync(TimeSpan most) => wake.WaitAsync(most);

    /// <exception cref="TransportException">There is no such job.</exception>
    public StoredJob Find(string id) =>
        jobs.GetValueOrDefault(id)
        ?? throw new TransportException(
            TransportTrouble.Mistake,
            $"there is no job \"{LogText.Printable(id)}\". For the list, run:",
            "siting status"
        );

    public bool Has(string id) => jobs.ContainsKey(id);

    /// <summary>Stores a job. False if it is known or was forgotten.</summary>
    /// <param name="then">Runs once it is on disk, before any other use of the disk.</param>
    public Task<bool> AddAsync(Checkpoint first, byte[] problem, byte[] context, Action<StoredJob> then) =>
        WithDiskLockAsync(() =>
        {
            string id = first.Header.Id;
            if (Has(id) || Record.HasTombstoneFor(id, first.QueuedAt))
                return false;
            var job = new StoredJob(folder.Job(id), first);
            try
            {
                job.Folder.Create(problem, context);
                job.Save(first);
            }
            catch (Exception error) when (DurableFile.IsDiskTrouble(error))
            {
                job.Folder.Delete();
                throw;
            }

            jobs[id] = job;
            then(job);
            return true;
        });

    public async Task ForgetAsync(string id)
    {
        StoredJob job = Find(id);
        using IDisposable turn = await job.LockAsync();
        if (job.IsLive)
            throw new TransportException(TransportTrouble.Mistake, $"job {id} has not ended. To stop it, run:", $"siting cancel {id}");
        await DeleteAsync(job, id);
    }

    /// <summary>Forgets the jobs that ended longer ago than this.</summary>
    public async Task ExpireAsync(TimeSpan keep)
    {
        foreach (StoredJob job in jobs.Values)
        {
            using IDisposable? turn = job.TryLock();
            if (turn is null || job.IsLive || !job.IsSavedAsEnded || DateTime.UtcNow - job.Summary.SavedAt < keep)
                continue;
            await DeleteAsync(job, LabRecord.Expiry(job.Header.Id, job.QueuedAt));
            installation.Log($"Job {job.Header.Id} ({LogText.Printable(job.Header.Name)}) has expired, and is deleted.");
        }
    }

    /// <summary>The caller holds its lock.</summary>
    /// <param name="tombstone">Null if it has one.</param>
    public Task DeleteAsync(StoredJob job, string? tombstone) =>
        WithDiskLockAsync(() =>
        {
            LabRecord record = tombstone is null ? Record : Record.Forgetting(tombstone);
            try
            {
                folder.WriteRecord(record);
            }
            catch (Exception error) when (DurableFile.IsDiskTrouble(error))
            {
                // Forgetting a job is how one frees a full disk, so it is written again below.
            }

            job.Folder.Delete();
            job.IsLive = false;
            jobs.TryRemove(job.Header.Id, out _);
            Keep(record);
            folder.WriteRecord(record);
        });

    public Task ChangeRecordAsync(Func<LabRecord, LabRecord> change) =>
        WithDiskLockAsync(() =>
        {
            LabRecord changed = change(Record);
            folder.WriteRecord(changed);
            Keep(changed);
        });

    public Task<byte[]> ReadCheckpointAsync(string id) => WithDiskLockAsync(() => Find(id).Folder.Load(log.Say));

    public void Dispose()
    {
        disk.Dispose();
        wake.Dispose();
    }

    public Task WithDiskLockAsync(Action work) =>
        WithDiskLockAsync(() =>
        {
            work();
            return true;
        });

    private void Keep(LabRecord record) => (Record, RecordHash) = (record, record.Hash());

    private async Task<T> WithDiskLockAsync<T>(Func<T> work)
    {
        await disk.WaitAsync();
        try
        {
            return work();
        }
        finally
        {
            disk.Release();
        }
    }
}
