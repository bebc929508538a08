using Siting.Seed.Dispatch;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Jobs;

/// <summary>Takes what another seed's folder holds into the active seed's jobs. Any thread may call it, and a repeat is harmless.</summary>
internal sealed class JobMerger(JobStore store, LedgerClient ledger, Installation installation)
{
    /// <summary>A job that either seed has forgotten goes, even if it is running here.</summary>
    public async Task<LabRecord> MergeAsync(LabRecord theirs)
    {
        await store.ChangeRecordAsync(own => own.Merge(theirs));
        foreach (StoredJob job in store.Jobs.IntersectBy(theirs.Forgotten.Select(LabRecord.JobOf), job => job.Header.Id).ToList())
        {
            using IDisposable turn = await job.LockAsync();
            if (!theirs.HasTombstoneFor(job.Header.Id, job.QueuedAt))
                continue;
            await ledger.Patient.AskAsync(new WithdrawJob(job.Header.Id));
            await store.DeleteAsync(job, null);
            installation.Log($"Job {job.Header.Id} was forgotten on the other seed, and is deleted here too.");
        }

        return store.Record;
    }

    /// <param name="files">Needed if this seed lacks the job, or its files are damaged.</param>
    /// <exception cref="TransportException">The files are needed.</exception>
    /// <exception cref="StorageException">The checkpoint does not fit the problem.</exception>
    public async Task AdoptAsync(Checkpoint theirs, (byte[] Problem, byte[] Context)? files)
    {
        string id = theirs.Header.Id;
        bool isNew = files is var (problem, context) && await store.AddAsync(theirs, problem, context, _ => { });
        if (store.Record.HasTombstoneFor(id, theirs.QueuedAt))
            return;
        StoredJob job = store.Has(id)
            ? store.Find(id)
            : throw new TransportException(TransportTrouble.Unreachable, $"the seed lacks job {id}. Try again.");
        using IDisposable turn = await job.LockAsync();
        if (!store.Has(id))
            return;

        // Opening it can take long, so that waits until the disk is free for the other jobs.
        if (isNew)
        {
            Begin(job);
            return;
        }

        bool isUnusable = !job.IsLive && !job.IsSavedAsEnded;
        if (isUnusable && files is { } whole)
            await store.WithDiskLockAsync(() => job.Folder.Create(whole.Problem, whole.Context));

        if (job.IsLive && job.Summary.Warning is { } cannotSave)
            throw new TransportException(TransportTrouble.Unreachable, cannotSave);

        // Most often the other has only an older copy, and the search here must not be disturbed for that.
        Checkpoint own = Checkpoint.Decode(await store.ReadCheckpointAsync(id));
        if (
            isUnusable
            || (
                own.SavedAt != theirs.SavedAt
                && (CheckpointMerge.IsFurther(theirs, own) || !CheckpointMerge.AddsNothing(own, Merge(job, own, theirs).Saved))
            )
        )
            await ReplaceAsync(job, own, theirs);
    }

    /// <summary>Takes back the jobs that release 1.0.0 set aside. One that cannot be read stays where it is.</summary>
    public async Task TakeBackAsync(IEnumerable<JobFolder> setAside)
    {
        foreach (JobFolder files in setAside)
        {
            try
            {
                Checkpoint saved = Checkpoint.Decode(files.Load(_ => { }));
                await AdoptAsync(saved, (files.ReadProblem(saved.Header), files.ReadContext(saved.Header)));
                files.Delete();
            }
            catch (Exception error) when (error is StorageException or InvalidDataException || DurableFile.IsDiskTrouble(error))
            {
                installation.Log($"warning: the job in {files.Path} cannot be taken back: {error.Message}");
            }
        }
    }

    private void Begin(StoredJob job)
    {
        installation.Log($"Job {job.Header.Id} ({LogText.Printable(job.Header.Name)}) was missing here, and is back.");
        if ((job.IsLive || job.NeedsUpgrade) && store.Loader.Load(job) is { } run)
            ledger.Tell(new QueueJob(run));
    }

    private (Checkpoint Saved, JobRun Run) Merge(StoredJob job, Checkpoint own, Checkpoint theirs) =>
        CheckpointMerge.Of(own, theirs, (saved, rules) => store.Loader.OpenToSearch(job, saved, rules));

    private async Task ReplaceAsync(StoredJob job, Checkpoint onDisk, Checkpoint theirs)
    {
        JobRun? withdrawn = job.IsLive ? await ledger.Patient.AskAsync(new WithdrawJob(job.Header.Id)) ?? job.EndedRun : null;
        JobRun? goesOn = withdrawn;
        try
        {
            // A stop that was asked for, and not yet reached, must not be lost.
            Checkpoint own = withdrawn is null
                ? onDisk
                : Checkpoint.Of(
                    job.Header,
                    job.QueuedAt,
                    withdrawn.Snapshot() with
                    {
                        HasEnded = withdrawn.HasEnded || withdrawn.IsStopping,
                    }
                );
            (Checkpoint merged, JobRun run) = Merge(job, own, theirs);
            await store.WithDiskLockAsync(() => job.Save(merged));
            goesOn = merged.HasEnded ? null : run;
            installation.Log($"Job {job.Header.Id} is merged with the other seed's copy.");
        }
        finally
        {
            if (goesOn is not null)
                ledger.Tell(new QueueJob(store.Loader.MarkLive(job, goesOn, "goes on")));
        }
    }
}
