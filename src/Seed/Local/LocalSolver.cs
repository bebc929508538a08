using Siting.Node.Hosting;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;

namespace Siting.Seed.Local;

/// <summary>Solves on this machine's threads, one job at a time, with the dispatcher and the actors that a cluster runs.</summary>
internal sealed class LocalSolver : IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200),
        HeadStart = TimeSpan.FromSeconds(1);
    private readonly LocalLedger ledger;
    private readonly Lazy<Task> startingActors;
    private TaskCompletionSource<JobRun>? ending;

    public LocalSolver(int threadCount)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threadCount, 1);
        ledger = new LocalLedger(threadCount, last => ending?.SetResult(last));
        startingActors = new Lazy<Task>(() => Task.Run(ledger.StartActors));
    }

    /// <summary>When progress is first told, if sooner than usual.</summary>
    public TimeSpan? FirstProgress { get; init; }

    /// <summary>
    /// Searches until the proof, the gap or the stop, saving as it goes and when it stops. A stop is no error, nor is a lack of memory:
    /// the outcome holds what was found.
    /// </summary>
    /// <exception cref="BrokenInvariantException">The search failed.</exception>
    public async Task<RunSnapshot> RunAsync(
        JobRun run,
        LocalCheckpoints? checkpoints,
        Action<JobProgress>? progress,
        CancellationToken stop
    )
    {
        (string id, TimeSpan searchedBefore) = (run.Job.Id, run.Searched);
        ending = new TaskCompletionSource<JobRun>(TaskCreationOptions.RunContinuationsAsynchronously);
        ledger.Tell(new QueueJob(run));
        using CancellationTokenRegistration stopping = stop.Register(() => ledger.Tell(new StopJob(id)));
        for (
            TimeSpan wait = FirstProgress ?? ProgressInterval;
            await Task.WhenAny(ending.Task, Task.Delay(wait, CancellationToken.None)) != ending.Task;
            wait = ProgressInterval
        )
        {
            try
            {
                if (await ledger.AskAsync(new SnapshotJob(id)) is not { } soFar)
                    continue;
                if (soFar.History.Searched - searchedBefore >= HeadStart && StartActorsAsync() is { IsFaulted: true } failed)
                    await failed;
                progress?.Invoke(soFar.Conclude());
                if (checkpoints is { IsDue: true })
                    checkpoints.Save(soFar);
            }
            catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
            {
                ledger.Tell(new StopJob(id, IsOutOfMemory: true));
            }
        }

        JobRun ended = await ending.Task;
        if (ended.RanOutOfMemory)
            Memory.GiveBack();
        RunSnapshot last = ended.Snapshot();
        if (checkpoints is not null && (checkpoints.IsKept || !last.Job.IsComplete))
            checkpoints.Save(last);
        return last.Failure is null ? last : throw new BrokenInvariantException(last.Failure);
    }

    public void Dispose()
    {
        if (startingActors.IsValueCreated)
            Task.WaitAny(startingActors.Value);
        ledger.Dispose();
    }

    internal Task StartActorsAsync() => startingActors.Value;
}
