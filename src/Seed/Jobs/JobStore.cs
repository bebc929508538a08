using System.Collections.Concurrent;
using Siting.Messages;
using Siting.SearchCore.Engine;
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
        OnDisk<JobRun[]>(() =>
            [.. Jobs.Where(job => (job.IsLive && job.Last is null) || job.NeedsUpgrade).Select(Loader.Load).OfType<JobRun>()]
        );

    public void JobEnded(JobRun run)
    {
        if (jobs.TryGetValue(run.Job.Id, out StoredJob? job))
            job.Last = run;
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

    /// <summary>Puts a job on disk, and then queues it. A job that is known already stays as it is.</summary>
    public Task SubmitAsync(SubmitJob request, byte[] problem, byte[] context, LedgerClient ledger)
    {
        JobHeader header = request.Job;
        IProblem decoded = installation.Model(header.Model).Decode(problem);
        var run = new JobRun(new Job(header.Id, Random.Shared.NextInt64(), decoded, request.Rules), request.TimeLimit)
        {
            Priority = request.Priority,
        };
        var first = Checkpoint.Of(header, DateTime.UtcNow, run.Snapshot());
        return AddAsync(first, problem, context, job => ledger.Tell(new QueueJob(Loader.Revive(job, run, "is queued"))));
    }

    /// <summary>Stores a job unless it is known or was forgotten.</summary>
    /// <param name="then">Runs once it is on disk, before any other use of the disk.</param>
    public Task AddAsync(Checkpoint first, byte[] problem, byte[] context, Action<StoredJob> then) =>
        OnDisk(() =>
        {
            string id = first.Header.Id;
            if (Has(id) || Record.Buries(id, first.QueuedAt))
                return;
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
        });

    public async Task ResumeAsync(ResumeJob request, LedgerClient ledger)
    {
        StoredJob job = Find(request.Id);
        using IDisposable turn = await job.TakeTurnAsync();
        if (job.IsLive)
            return;
        Checkpoint saved = Checkpoint.Decode(await ReadCheckpointAsync(request.Id));
        if (saved.Status is not (SolveStatus.Stopped or SolveStatus.WithinGap))
            throw new TransportException(
                TransportTrouble.Mistake,
                $"job {request.Id} has finished, so there is nothing to resume. To fetch it, run:",
                $"siting result {request.Id}"
            );

        // Opening its searches can take long, and other jobs are saved meanwhile.
        double gap = request.Gap ?? (saved.Status == SolveStatus.WithinGap ? 0 : saved.Rules.Gap);
        var run = new JobRun(
            Loader.Restore(job, saved, saved.Rules with { Gap = gap }),
            saved.History.Searched + request.TimeLimit,
            saved.History
        )
        {
            Priority = request.Priority ?? saved.Priority,
        };

        // In a merge the later resume counts, so it must be later even by another seed's clock.
        DateTime now = DateTime.UtcNow;
        var resumed = Checkpoint.Of(job.Header, now > saved.QueuedAt ? now : saved.QueuedAt.AddTicks(1), run.Snapshot());
        await OnDisk(() =>
        {
            job.Save(resumed);
            if (!run.HasEnded)
                ledger.Tell(new QueueJob(Loader.Revive(job, run, "is resumed")));
        });
    }

    public async Task ForgetAsync(string id)
    {
        StoredJob job = Find(id);
        using IDisposable turn = await job.TakeTurnAsync();
        if (job.IsLive)
            throw new TransportException(TransportTrouble.Mistake, $"job {id} has not ended. To stop it, run:", $"siting cancel {id}");
        await DeleteAsync(job, id);
    }

    /// <summary>Forgets the jobs that ended longer ago than this.</summary>
    public async Task ExpireAsync(TimeSpan keep)
    {
        foreach (StoredJob job in jobs.Values)
        {
            using IDisposable? turn = job.TryTakeTurn();
            if (turn is null || job.IsLive || !job.IsSavedAsEnded || DateTime.UtcNow - job.Summary.SavedAt < keep)
                continue;
            await DeleteAsync(job, LabRecord.Expiry(job.Header.Id, job.QueuedAt));
            installation.Log($"Job {job.Header.Id} ({LogText.Printable(job.Header.Name)}) has expired, and is deleted.");
        }
    }

    /// <summary>The caller holds its turn.</summary>
    /// <param name="tombstone">Null if it has one.</param>
    public Task DeleteAsync(StoredJob job, string? tombstone) =>
        OnDisk(() =>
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
        OnDisk(() =>
        {
            LabRecord changed = change(Record);
            folder.WriteRecord(changed);
            Keep(changed);
        });

    public Task<byte[]> ReadCheckpointAsync(string id) => OnDisk(() => Find(id).Folder.Load(log.Say));

    public void Dispose()
    {
        disk.Dispose();
        wake.Dispose();
    }

    public Task<bool> OnDisk(Action work) =>
        OnDisk(() =>
        {
            work();
            return true;
        });

    private void Keep(LabRecord record) => (Record, RecordHash) = (record, record.Hash());

    private async Task<T> OnDisk<T>(Func<T> work)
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
