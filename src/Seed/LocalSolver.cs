using Akka.Actor;
using Akka.Configuration;
using Siting.Messages;
using Siting.Node;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Seed;

/// <summary>Solves on this machine's threads with the actors that a cluster runs, in an actor system that opens no socket.</summary>
public sealed class LocalSolver : IDisposable
{
    private const string Settings = """
        akka.loglevel = OFF
        akka.stdout-loglevel = OFF
        akka.loggers = []
        akka.log-dead-letters = off
        akka.coordinated-shutdown.run-by-clr-shutdown-hook = off
        """;

    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);
    private readonly ActorSystem system = ActorSystem.Create("siting", ConfigurationFactory.ParseString(Settings));
    private readonly SearchThreads threads;
    private readonly IActorRef ledger,
        region;

    public LocalSolver(int threadCount)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(threadCount, 1);
        threads = new SearchThreads(threadCount);
        var dispatcher = new Dispatcher(DispatchPolicy.Local, Route);
        ledger = system.ActorOf(Producer.Of(() => new LedgerActor(dispatcher, (message, _) => dispatcher.Receive(message))), "ledger");
        var node = new NodeServices("local", threads, message => ledger.Tell(message), OpenSearch, context => context.Stop(context.Self));
        region = system.ActorOf(Producer.Of(() => new LocalRegion(node)), "subtrees");
        ledger.Tell(new OfferThreads(node.Node, "local", threadCount));
    }

    /// <summary>Searches until the proof, the gap or the stop. A stop is no error: the outcome holds what was found.</summary>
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
        var ended = new TaskCompletionSource<JobProgress>(TaskCreationOptions.RunContinuationsAsynchronously);
        await LedgerActor.Run(ledger, dispatcher =>
        {
            dispatcher.JobEnded += OnEnded;
            dispatcher.Submit(run);

            void OnEnded(JobRun other)
            {
                if (other != run)
                    return;
                dispatcher.JobEnded -= OnEnded;
                ended.SetResult(run.Progress);
            }
        });

        Task<Checkpoint> OnLedger(Func<JobRun, Checkpoint> take) => LedgerActor.Run(ledger, _ => take(run));
        using CancellationTokenRegistration stopping = stop.Register(() => LedgerActor.Run(ledger, dispatcher => dispatcher.Stop(run)));
        while (await Task.WhenAny(ended.Task, Task.Delay(ProgressInterval, CancellationToken.None)) != ended.Task)
        {
            JobProgress soFar = await LedgerActor.Run(ledger, _ => run.Progress);
            progress?.Invoke(soFar);
            if (checkpoints is { IsDue: true })
                await checkpoints.SaveAsync(OnLedger);
        }

        JobProgress result = await ended.Task;
        if (checkpoints is not null && (checkpoints.IsKept || result.Outcome.Status == SolveStatus.Stopped))
            await checkpoints.SaveAsync(OnLedger);
        return result.Failure is null ? result : throw new BrokenInvariantException(result.Failure);
    }

    public void Dispose()
    {
        system.Dispose();
        threads.Dispose();
    }

    private void Route(IWireMessage message)
    {
        if (message is IToSubtree)
            region.Tell(message);
        else
            system.EventStream.Publish(message);
    }

    // Fails only for a lease that has ended meanwhile, whose failure the ledger ignores.
    private Task<ISearch> OpenSearch(SearchId id) =>
        LedgerActor.Run(ledger, dispatcher =>
            dispatcher.Current?.Job.Ledger is { } current && current.Id == id
                ? current.Search
                : throw new InvalidOperationException("The search has ended.")
        );
}
