using System.Collections.Concurrent;
using Akka.Actor;
using Siting.Formats;
using Siting.Formats.Results;
using Siting.Messages;
using Siting.Node.Transport;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Seed.Hosting;

/// <summary>Keeps an active seed's jobs and its disk in step. The ledger never waits for the disk.</summary>
internal sealed class JobStore(SeedFolder folder, Installation installation, IActorRef ledger) : IDisposable
{
    private const int ForgottenKept = 100;
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(250);
    private readonly ConcurrentDictionary<string, StoredJob> jobs = [];
    private readonly SemaphoreSlim disk = new(1),
        wake = new(0);
    private readonly QuietLog log = new(installation.Log);

    public string[] Forgotten { get; private set; } = [];

    public IEnumerable<StoredJob> Jobs => jobs.Values.OrderBy(job => job.QueuedAt);

    /// <summary>The stored jobs, in the order of their queue. Read them before the seed listens, since that can take long.</summary>
    /// <exception cref="InputException">A later release wrote the folder.</exception>
    public static List<(JobFolder Folder, Checkpoint Saved)> Read(SeedFolder folder, Action<string> log)
    {
        List<(JobFolder Folder, Checkpoint Saved)> found = [];
        foreach (JobFolder job in folder.Jobs.Where(job => job.HasCheckpoint))
        {
            if (job.TryLoad(warning => log($"warning: {warning}")) is not { } bytes)
            {
                log($"warning: {job.Path}: both checkpoints are damaged, so this job is left out. Its files stay. Submit it again.");
                continue;
            }

            // Only those that go on, or are yet to be brought up to this format, need their branches.
            Checkpoint saved = Checkpoint.Decode(bytes);
            found.Add(
                (job, saved is { HasEnded: true, State.Closing: not null } ? saved with { State = saved.State with { Open = [] } } : saved)
            );
        }

        return [.. found.OrderBy(job => job.Saved.QueuedAt)];
    }

    public async Task ReopenAsync(IEnumerable<(JobFolder Folder, Checkpoint Saved)> found)
    {
        await LedgerActor.Run(ledger, dispatcher => dispatcher.JobEnded += _ => wake.Release());
        foreach (JobFolder neverAccepted in folder.Jobs.Where(job => !job.HasCheckpoint))
            neverAccepted.Delete();
        foreach ((JobFolder files, Checkpoint saved) in found)
        {
            StoredJob job = jobs[saved.Header.Id] = new StoredJob(files, saved);
            if (saved is { HasEnded: true, State.Closing: not null })
                continue;
            try
            {
                var run = new JobRun(Restore(job, saved, saved.Rules), saved.StopAt, saved.History);
                if (!saved.HasEnded || Upgrade(job, saved, run))
                    await Queue(job, run, "goes on");
            }
            catch (Exception error)
                when (error is InputException or InvalidDataException or NotSupportedException or BrokenInvariantException)
            {
                job.MarkFailed(error.Message);
                installation.Log($"warning: job {saved.Header.Id} cannot go on: {error.Message}");
            }
        }
    }

    /// <exception cref="ClusterException">There is no such job.</exception>
    public StoredJob Find(string id) =>
        jobs.GetValueOrDefault(id)
        ?? throw new ClusterException(
            ClusterTrouble.Mistake,
            $"there is no job \"{TextFile.Printable(id)}\". For the list, run: siting status"
        );

    public bool Has(string id) => jobs.ContainsKey(id);

    public async Task SubmitAsync(SubmitJob request, byte[] problem, byte[] context)
    {
        JobHeader header = request.Job;
        var run = new JobRun(
            new Job(header.Id, Random.Shared.NextInt64(), installation.Model(header.Model).Decode(problem), request.Rules),
            request.TimeLimit
        );
        await OnDisk(async () =>
        {
            if (Has(header.Id))
                return;
            var first = Checkpoint.Of(header, DateTime.UtcNow, run);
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
            await Queue(job, run, "is queued");
        });
    }

    public Task ResumeAsync(ResumeJob request) =>
        OnDisk(async () =>
        {
            StoredJob job = Find(request.Id);
            if (job.Run is not null)
                return;
            Checkpoint saved = Checkpoint.Decode(job.Folder.Load(log.Say));
            if (saved.Status is not (SolveStatus.Stopped or SolveStatus.WithinGap))
                throw new ClusterException(
                    ClusterTrouble.Mistake,
                    $"job {request.Id} has finished, so there is nothing to resume. To fetch it, run: siting result {request.Id}"
                );
            double gap = request.Gap ?? (saved.Status == SolveStatus.WithinGap ? 0 : saved.Rules.Gap);
            var run = new JobRun(
                Restore(job, saved, saved.Rules with { Gap = gap }),
                saved.History.Searched + request.TimeLimit,
                saved.History
            );
            job.Save(Checkpoint.Of(job.Header, DateTime.UtcNow, run));
            if (!run.HasEnded)
                await Queue(job, run, "is resumed");
        });

    public Task ForgetAsync(string id) =>
        OnDisk(() =>
        {
            StoredJob job = Find(id);
            if (job.Run is not null)
                throw new ClusterException(ClusterTrouble.Mistake, $"job {id} has not ended. To stop it, run: siting cancel {id}");
            job.Folder.Delete();
            Forgotten = [.. Forgotten.TakeLast(ForgottenKept), id];
            return Task.FromResult(jobs.TryRemove(id, out _));
        });

    public async Task<byte[]> ReadCheckpointAsync(string id)
    {
        byte[] bytes = [];
        await OnDisk(() => Task.FromResult(bytes = Find(id).Folder.Load(log.Say)));
        return bytes;
    }

    /// <summary>Saves what has changed until it is stopped, and once more then.</summary>
    public async Task KeepSavingAsync(TimeSpan interval, CancellationToken stop)
    {
        for (bool isLast = false; !isLast;)
        {
            await wake.WaitAsync(LookInterval, CancellationToken.None);
            isLast = stop.IsCancellationRequested;
            await OnDisk(async () =>
            {
                foreach (StoredJob job in jobs.Values)
                    await SaveIfDue(job, isLast || job.IsDue(interval));
            });
        }
    }

    public void Dispose()
    {
        disk.Dispose();
        wake.Dispose();
    }

    private async Task SaveIfDue(StoredJob job, bool isDue)
    {
        if (job.Run is not { } run)
            return;
        Checkpoint? checkpoint = await LedgerActor.Run(ledger, _ =>
            run.HasEnded || (isDue && run.Searched != job.Summary.Searched) ? Checkpoint.Of(job.Header, job.QueuedAt, run) : null
        );
        if (checkpoint is null || (!isDue && job.Summary.Warning is not null))
            return;
        try
        {
            job.Save(checkpoint);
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
    }

    // Format 1 does not say how its branches were closed. True if a job that had finished by itself must be searched again.
    private bool Upgrade(StoredJob job, Checkpoint saved, JobRun run)
    {
        bool goesOn = saved.Status != SolveStatus.Stopped && !run.HasEnded;
        var upgraded = Checkpoint.Of(job.Header, saved.QueuedAt, run);
        try
        {
            job.Save(goesOn ? upgraded : upgraded with { SavedAt = saved.SavedAt, HasEnded = true, Failure = saved.Failure });
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            log.Say($"warning: job {job.Header.Id} cannot be saved in this release's format ({error.Message.TrimEnd('.')}).");
        }

        return goesOn;
    }

    private Job Restore(StoredJob job, Checkpoint saved, SearchRules rules)
    {
        IProblem problem = installation.Model(job.Header.Model).Decode(job.Folder.ReadProblem(job.Header));
        Job restored = saved.Resume(problem, rules, job.Folder, "Submit the problem again.");
        if (Words.Reopened(restored.Doubt) is { } reason)
            installation.Log($"warning: job {restored.Id}: {reason}");
        return restored;
    }

    private Task Queue(StoredJob job, JobRun run, string how)
    {
        job.Run = run;
        installation.Log($"Job {job.Header.Id} ({TextFile.Printable(job.Header.Name)}) {how}.");
        return LedgerActor.Run(ledger, dispatcher => dispatcher.Submit(run));
    }

    private async Task OnDisk(Func<Task> work)
    {
        await disk.WaitAsync();
        try
        {
            await work();
        }
        finally
        {
            disk.Release();
        }
    }
}
