using Siting.Messages;
using Siting.Node;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;

namespace Siting.Seed.Local;

/// <summary>
/// Owns a local solve's dispatcher. The actors take longer to start than most solves take, so at first it runs on its
/// callers' threads, one at a time, and its actor takes it over if the search lasts. Any thread may call it.
/// </summary>
internal sealed class LocalLedger : IDisposable
{
    private const string NodeName = "local";
    private readonly Lock gate = new();
    private readonly Queue<object> waiting = [];
    private readonly SearchThreads threads;
    private readonly LedgerHandler handler;
    private readonly EarlyLeases earlyLeases;
    private LocalActors? actors;

    /// <param name="jobEnded">It must not block.</param>
    public LocalLedger(int threadCount, Action<JobRun> jobEnded)
    {
        threads = new SearchThreads(threadCount);
        earlyLeases = new EarlyLeases(threads, Tell);
        handler = new LedgerHandler(new Dispatcher(DispatchPolicy.Local, Route), Hear);
        handler.Dispatcher.JobEnded += jobEnded;
        Tell(new OfferThreads(NodeName, NodeName, threadCount));
    }

    public void Tell(object message)
    {
        lock (gate)
        {
            if (actors is not null)
                actors.Tell(message);
            else
                HandleHere(message);
        }
    }

    public Task<TAnswer> AskAsync<TAnswer>(ILedgerQuery<TAnswer> query)
    {
        lock (gate)
            return actors?.AskAsync(query) ?? Task.FromResult((TAnswer)HandleHere(query)!.Answer!);
    }

    /// <summary>Takes long. The search goes on meanwhile.</summary>
    public void StartActors()
    {
        var started = new LocalActors(NodeName, threads, grant => OpenSearchAsync(grant.To.Lease.Search));
        lock (gate)
        {
            actors = started;
            started.StartLedger(handler);
        }
    }

    public void Dispose()
    {
        actors?.Dispose();
        threads.Dispose();
    }

    // A message that is sent while another is handled waits for it, as it would in a mailbox.
    private LedgerReply? HandleHere(object message)
    {
        waiting.Enqueue(message);
        if (waiting.Count > 1)
            return null;
        LedgerReply? reply = null;
        for (; waiting.TryPeek(out object? next); waiting.Dequeue())
        {
            reply = handler.Handle(next) ?? reply;
            while (handler.Dispatcher.NextChore() is { } chore)
                waiting.Enqueue(chore.Do());
        }

        return reply;
    }

    private void Hear(object message)
    {
        if (message is EarlyNews news)
            earlyLeases.Take(news);
        else if (message is IWireMessage wire)
            handler.Dispatcher.Receive(wire);
    }

    private void Route(IWireMessage message)
    {
        bool isEarly = message is IToSubtree addressed && earlyLeases.Holds(addressed.To.Lease);
        if (actors is null && !isEarly && message is GrantWork grant)
            earlyLeases.Start(grant, handler.Dispatcher.Find(grant.To.Lease.Search.Job)!.Job.LedgerOf(grant.To.Lease.Search.Stage)!.Search);
        earlyLeases.Deliver(message);
        if (!isEarly)
            actors?.Deliver(message);
    }

    // Fails only for a lease that has ended meanwhile, whose failure the ledger ignores.
    private async Task<ISearch> OpenSearchAsync(SearchId id) =>
        (await AskAsync(new FindSearch(id)))?.Search ?? throw new InvalidOperationException("The search has ended.");
}
