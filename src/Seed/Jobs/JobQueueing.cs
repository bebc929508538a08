using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Jobs;

/// <summary>Queues jobs for clients, each once it is on disk. Any thread may call it.</summary>
internal sealed class JobQueueing(JobStore store, LedgerClient ledger, Installation installation)
{
    /// <summary>Puts a job on disk, and then queues it. A job that is known already stays as it is.</summary>
    public Task SubmitAsync(SubmitJob request, byte[] problem, byte[] context)
    {
        JobHeader header = request.Job;
        IProblem decoded = installation.Model(header.Model).Decode(problem);
        var run = new JobRun(new Job(header.Id, Random.Shared.NextInt64(), decoded, request.Rules), request.TimeLimit)
        {
            Priority = request.Priority,
        };
        var first = Checkpoint.Of(header, DateTime.UtcNow, run.Snapshot());
        return store.AddAsync(first, problem, context, job => ledger.Tell(new QueueJob(store.Loader.MarkLive(job, run, "is queued"))));
    }

    public async Task ResumeAsync(ResumeJob request)
    {
        StoredJob job = store.Find(request.Id);
        using IDisposable turn = await job.LockAsync();
        if (job.IsLive)
            return;
        Checkpoint saved = Checkpoint.Decode(await store.ReadCheckpointAsync(request.Id));
        if (saved.Status is not (SolveStatus.Stopped or SolveStatus.WithinGap))
            throw new TransportException(
                TransportTrouble.Mistake,
                $"job {request.Id} has finished, so there is nothing to resume. To fetch it, run:",
                $"siting result {request.Id}"
            );

        // Opening its searches can take long, and other jobs are saved meanwhile.
        double gap = request.Gap ?? (saved.Status == SolveStatus.WithinGap ? 0 : saved.Rules.Gap);
        Checkpoint asked = saved with
        {
            StopAt = saved.History.Searched + request.TimeLimit,
            Priority = request.Priority ?? saved.Priority,
        };
        JobRun run = asked.RunOf(store.Loader.OpenToSearch(job, saved, saved.Rules with { Gap = gap }));

        // In a merge the later resume counts, so it must be later even by another seed's clock.
        DateTime now = DateTime.UtcNow;
        var resumed = Checkpoint.Of(job.Header, now > saved.QueuedAt ? now : saved.QueuedAt.AddTicks(1), run.Snapshot());
        await store.WithDiskLockAsync(() =>
        {
            job.Save(resumed);
            if (!run.HasEnded)
                ledger.Tell(new QueueJob(store.Loader.MarkLive(job, run, "is resumed")));
        });
    }
}
