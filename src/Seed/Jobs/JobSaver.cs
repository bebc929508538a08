using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Jobs;

/// <summary>Writes the checkpoints of the singleton's jobs, which never waits for it.</summary>
internal sealed class JobSaver(JobStore store, LedgerClient ledger, Installation installation)
{
    private static readonly TimeSpan LookInterval = TimeSpan.FromMilliseconds(250);
    private readonly ThrottledLog log = new(installation.Log);

    /// <summary>Saves what has changed until it is stopped, and once more then.</summary>
    public async Task KeepSavingAsync(TimeSpan interval, CancellationToken stop)
    {
        for (bool isLast = false; !isLast;)
        {
            await store.UntilAJobEndsAsync(LookInterval);
            isLast = stop.IsCancellationRequested;
            foreach (StoredJob job in store.LiveJobs)
            {
                // One that is being merged is saved by the merge.
                using IDisposable? turn = job.TryLock();
                if (turn is not null && job.IsLive)
                    await SaveAsync(job, isLast || job.IsDue(interval));
            }
        }
    }

    // Null if there is nothing to save now. After a save has failed, the next try waits for its turn.
    private async Task<RunSnapshot?> NewsOf(StoredJob job, bool isDue)
    {
        RunSnapshot? running = isDue && job.EndedRun is null ? await ledger.AskAsync(new SnapshotJob(job.Header.Id)) : null;
        return job.EndedRun is { } last && (isDue || job.Summary.Warning is null) ? last.Snapshot()
            : running?.History.Searched != job.Summary.Searched ? running
            : null;
    }

    // No job's trouble may keep the others from being saved.
    private async Task SaveAsync(StoredJob job, bool isDue)
    {
        try
        {
            if (await NewsOf(job, isDue) is not { } snapshot)
                return;
            Checkpoint checkpoint = snapshot.KeepsLastCheckpoint
                ? Checkpoint.Decode(await store.ReadCheckpointAsync(job.Header.Id)) with
                {
                    HasEnded = true,
                    Failure = snapshot.Failure,
                    SavedAt = DateTime.UtcNow,
                }
                : Checkpoint.Of(job.Header, job.QueuedAt, snapshot);
            await store.WithDiskLockAsync(() => job.Save(checkpoint));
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
}
