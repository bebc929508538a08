using Siting.Messages;
using Siting.Node;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Local;

namespace Siting.Seed;

/// <summary>
/// Solves on this machine's threads, with the dispatcher and the actors that a cluster runs. The actors take longer to start
/// than most solves take, so the search begins without them, and they take it over if it lasts.
/// </summary>
internal sealed class LocalSolver : IDisposable
{
    private const string NodeName = "local";
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200),
        HeadStart = TimeSpan.FromSeconds(1);
    private readonly SearchThreads threads;
    private readonly Dispatcher dispatcher;
    private readonly LedgerTurns turns;
    private readonly EarlyLeases earlyLeases;
    private readonly Lazy<Task> startingActors;
    private LocalActors? actors;

    public LocalSolver(int threadCount)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threadCount, 1);
        threads = new SearchThreads(threadCount);
        dispatcher = new Dispatcher(DispatchPolicy.Local, Route);
        turns = new LedgerTurns(dispatcher);
        earlyLeases = new EarlyLeases(threads, turns.Post, ToLedger);
        startingActors = new Lazy<Task>(() => Task.Run(StartActors));
        ToLedger(new OfferThreads(NodeName, NodeName, threadCount));
    }

    /// <summary>Searches until the proof, the gap or the stop. A stop is no error, nor is a lack of memory: the outcome holds what was found.</summary>
    /// <exception cref="BrokenInvariantException">The search failed.</exception>
    public Task<JobProgress> SolveAsync(
        IProblem problem,
        SearchRules? rules = null,
        Action<JobProgress>? progress = null,
        CancellationToken stop = default
    ) => SolveAsync(new JobRun(new Job("local", Random.Shared.NextInt64(), problem, rules ?? new SearchRules())), null, progress, stop);

    /// <summary>The same for a job that may have been resumed, saving it as it goes and when it stops.</summary>
    /// <exception cref="BrokenInvariantException">The search failed.</exception>
    public async Task<JobProgress> SolveAsync(
        JobRun run,
        LocalCheckpoints? checkpoints,
        Action<JobProgress>? progress,
        CancellationToken stop
    )
    {
        var ended = new TaskCompletionSource(TaskCreationOptions.RunContinuationsAsynchronously);
        TimeSpan searchedBefore = run.Searched;
        turns.Post(() =>
        {
            dispatcher.JobEnded += OnEnded;
            dispatcher.Submit(run);

            void OnEnded(JobRun other)
            {
                if (other != run)
                    return;
                dispatcher.JobEnded -= OnEnded;
                ended.SetResult();
            }
        });

        using CancellationTokenRegistration stopping = stop.Register(() => turns.Post(() => dispatcher.Stop(run)));
        while (await Task.WhenAny(ended.Task, Task.Delay(ProgressInterval, CancellationToken.None)) != ended.Task)
        {
            try
            {
                JobProgress soFar = await turns.Ask(() => run.Progress);
                if (soFar.History.Searched - searchedBefore >= HeadStart && StartActorsAsync() is { IsFaulted: true } failed)
                    await failed;
                progress?.Invoke(soFar);
                if (checkpoints is { IsDue: true })
                    await checkpoints.SaveAsync(run, turns);
            }
            catch (Exception error) when (error.GetBaseException() is OutOfMemoryException)
            {
                turns.Post(() =>
                {
                    run.RunOutOfMemory();
                    dispatcher.Stop(run);
                });
            }
        }

        // An ended job is no longer the dispatcher's, so it may be read here.
        JobProgress result = run.Progress;
        if (result.RanOutOfMemory)
            LocalCheckpoints.MakeRoom();
        if (checkpoints is not null && (checkpoints.IsKept || result.Outcome.Status == SolveStatus.Stopped))
            await checkpoints.SaveAsync(run, turns);
        return result.Failure is null ? result : throw new BrokenInvariantException(result.Failure);
    }

    public void Dispose()
    {
        if (startingActors.IsValueCreated)
            Task.WaitAny(startingActors.Value);
        actors?.Dispose();
        threads.Dispose();
    }

    internal Task StartActorsAsync() => startingActors.Value;

    private void StartActors()
    {
        var started = new LocalActors(NodeName, threads, id => turns.Ask(() => SearchOf(id)));
        turns.HandOver(() => (actors = started).StartLedger(dispatcher));
    }

    private void ToLedger(IWireMessage message) => turns.Post(() => dispatcher.Receive(message));

    private void Route(IWireMessage message)
    {
        bool isEarly = message is IToSubtree addressed && earlyLeases.Holds(addressed.To.Lease);
        if (actors is null && !isEarly && message is GrantWork grant)
            earlyLeases.Start(grant, SearchOf(grant.To.Lease.Search));
        earlyLeases.Deliver(message);
        if (!isEarly)
            actors?.Deliver(message);
    }

    // Fails only for a lease that has ended meanwhile, whose failure the ledger ignores.
    private ISearch SearchOf(SearchId id) =>
        dispatcher.Current?.Job.Ledger is { } current && current.Id == id
            ? current.Search
            : throw new InvalidOperationException("The search has ended.");
}
