using System.Collections.Concurrent;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>An active seed's jobs on its disk. Any thread may call it, and one at a time uses the disk. The singleton never waits for it.</summary>
internal sealed class JobStore : IJobSource, IDisposable
{
    private const int ForgottenKept = 100;
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(250);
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
        foreach (JobFolder files in folder.Jobs)
        {
            if (!files.HasCheckpoint)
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

    public string[] Forgotten { get; private set; } = [];

    public IEnumerable<StoredJob> Jobs => jobs.Values.OrderBy(job => job.QueuedAt);

    public Task<JobRun[]> LoadAsync() =>
        OnDisk<JobRun[]>(() => [.. Jobs.Where(job => (job.IsLive && job.Last is null) || job.NeedsUpgrade).Select(Load).OfType<JobRun>()]);

    public void JobEnded(JobRun run)
    {
        if (jobs.TryGetValue(run.Job.Id, out StoredJob? job))
            job.Last = run;
        wake.Release();
    }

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
        var run = new JobRun(new Job(header.Id, Random.Shared.NextInt64(), decoded, request.Rules), request.TimeLimit);
        var first = Checkpoint.Of(header, DateTime.UtcNow, run.Snapshot());
        return OnDisk(() =>
        {
            if (Has(header.Id))
                return;
            var job = new StoredJob(folder.Job(header.Id), first);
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

            jobs[header.Id] = job;
            ledger.Tell(new QueueJob(Revive(job, run, "is queued")));
        });
    }

    public async Task ResumeAsync(ResumeJob request, LedgerClient ledger)
    {
        StoredJob job = Find(request.Id);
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
            Restore(job, saved, saved.Rules with { Gap = gap }),
            saved.History.Searched + request.TimeLimit,
            saved.History
        );
        var resumed = Checkpoint.Of(job.Header, DateTime.UtcNow, run.Snapshot());
        await OnDisk(() =>
        {
            if (Find(request.Id).IsLive)
                return;
            job.Save(resumed);
            if (!run.HasEnded)
                ledger.Tell(new QueueJob(Revive(job, run, "is resumed")));
        });
    }

    public Task ForgetAsync(string id) =>
        OnDisk(() =>
        {
            StoredJob job = Find(id);
            if (job.IsLive)
                throw new TransportException(TransportTrouble.Mistake, $"job {id} has not ended. To stop it, run:", $"siting cancel {id}");
            job.Folder.Delete();
            Forgotten = [.. Forgotten.TakeLast(ForgottenKept), id];
            jobs.TryRemove(id, out _);
        });

    public Task<byte[]> ReadCheckpointAsync(string id) => OnDisk(() => Find(id).Folder.Load(log.Say));

    /// <summary>Saves what has changed until it is stopped, and once more then.</summary>
    public async Task KeepSavingAsync(LedgerClient ledger, TimeSpan interval, CancellationToken stop)
    {
        for (bool isLast = false; !isLast;)
        {
            await wake.WaitAsync(LookInterval, CancellationToken.None);
            isLast = stop.IsCancellationRequested;
            foreach (StoredJob job in jobs.Values.Where(job => job.IsLive))
                await SaveAsync(job, isLast || job.IsDue(interval), ledger);
        }
    }

    public void Dispose()
    {
        disk.Dispose();
        wake.Dispose();
    }

    // Null if there is nothing to save now. After a save has failed, the next try waits for its turn.
    private static async Task<RunSnapshot?> NewsOf(StoredJob job, bool isDue, LedgerClient ledger)
    {
        RunSnapshot? running = isDue && job.Last is null ? await ledger.AskAsync(new SnapshotJob(job.Header.Id)) : null;
        return job.Last is { } last && (isDue || job.Summary.Warning is null) ? last.Snapshot()
            : running?.History.Searched != job.Summary.Searched ? running
            : null;
    }

    // No job's trouble may keep the others from being saved.
    private async Task SaveAsync(StoredJob job, bool isDue, LedgerClient ledger)
    {
        try
        {
            if (await NewsOf(job, isDue, ledger) is not { } snapshot)
                return;
            var checkpoint = Checkpoint.Of(job.Header, job.QueuedAt, snapshot);
            await OnDisk(() => job.Save(checkpoint));
            if (checkpoint.Failure is { } failure)
                installation.Log($"error: job {job.Header.Id} failed, and can be resumed: {failure}");
            else if (checkpoint.HasEnded)
                installation.Log($"Job {job.Header.Id} has {(checkpoint.Status == SolveStatus.Stopped ? "stopped" : "finished")}.");
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            job.Warn(
                $"the seed cannot save job {job.Header.Id} ({error.Message.TrimEnd('.')}). The search goes on and the last good checkpoint is kept, but what it finds shows only once it is saved. Free some space on the seed's disk."
            );
            log.Say($"warning: {job.Summary.Warning}");
        }
        catch (Exception error) when (error is TransportException or OutOfMemoryException)
        {
            log.Say($"warning: job {job.Header.Id} is saved late, since the seed is short of processor time or memory.");
        }
        catch (Exception error)
        {
            ledger.Tell(new StopJob(job.Header.Id));
            job.MarkFailed(error.ToString());
            installation.Log($"error: job {job.Header.Id} failed, and can be resumed from its last checkpoint: {error}");
        }
    }

    // Null if it has ended, or cannot go on. No job's trouble may keep the others from loading.
    private JobRun? Load(StoredJob job)
    {
        try
        {
            job.NeedsUpgrade = false;
            Checkpoint saved = Checkpoint.Decode(job.Folder.Load(_ => { }));
            var run = new JobRun(Restore(job, saved, saved.Rules), saved.StopAt, saved.History);
            return !saved.HasEnded || Upgrade(job, saved, run) ? Revive(job, run, "goes on") : null;
        }
        catch (Exception error)
        {
            job.MarkFailed(error.Message);
            installation.Log($"warning: job {job.Header.Id} cannot go on: {error.Message}");
            return null;
        }
    }

    // True if a job that had finished by itself must be searched again.
    private bool Upgrade(StoredJob job, Checkpoint saved, JobRun run)
    {
        bool goesOn = saved.Status != SolveStatus.Stopped && !run.HasEnded;
        var upgraded = Checkpoint.Of(job.Header, saved.QueuedAt, run.Snapshot());
        try
        {
            job.Save(goesOn ? upgraded : upgraded with { SavedAt = saved.SavedAt, HasEnded = true, Failure = saved.Failure });
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            if (goesOn)
                job.Withdraw(upgraded);
            log.Say($"warning: job {job.Header.Id} cannot be saved in this release's format ({error.Message.TrimEnd('.')}).");
        }

        return goesOn;
    }

    private Job Restore(StoredJob job, Checkpoint saved, SearchRules rules)
    {
        IProblem problem = installation.Model(job.Header.Model).Decode(job.Folder.ReadProblem(job.Header));
        Job restored = saved.Resume(problem, rules, job.Folder, "Submit the problem again.");
        if (restored.Doubt.Explain() is { } reason)
            installation.Log($"warning: job {restored.Id}: {reason}");
        return restored;
    }

    private JobRun Revive(StoredJob job, JobRun run, string how)
    {
        job.Last = null;
        job.IsLive = true;
        installation.Log($"Job {job.Header.Id} ({LogText.Printable(job.Header.Name)}) {how}.");
        return run;
    }

    private Task<bool> OnDisk(Action work) =>
        OnDisk(() =>
        {
            work();
            return true;
        });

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
