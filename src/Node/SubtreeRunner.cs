using System.Collections.Concurrent;
using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Node;

/// <summary>One lease as a search thread runs it. Its actor posts to it; the thread reads between slices of work.</summary>
internal sealed class SubtreeRunner(GrantWork grant, Func<TimeSpan> clock, Action<SubtreeReport> report, Action<WorkFailed> fail)
{
    private readonly ConcurrentQueue<IWireMessage> inbox = new();
    private Subtree? subtree;
    private TimeSpan lastReport;

    public GrantWork Grant => grant;

    /// <summary>Called on the search's thread now and then, also inside a branch. It may hold the search there.</summary>
    public Action? OnPulse { get; set; }

    public bool HasFailed { get; private set; }

    public bool HasEnded => HasFailed || subtree is { HasEnded: true };

    public Incumbent? Incumbent => subtree?.Incumbent;

    public long Effort => subtree?.Effort ?? 0;

    public void Post(IWireMessage message) => inbox.Enqueue(message);

    /// <summary>Reports now, before the thread is given to another lease.</summary>
    public void Pause() => Report(subtree!);

    /// <summary>The time since the pause was not this lease's.</summary>
    public void Resume() => lastReport = clock();

    /// <param name="known">What the thread knew at the end of its last lease of this search. It saves valuing a long list again.</param>
    public void Begin(ISearch search, Func<IBrancher> brancher, Incumbent? known, NeighbourhoodSearch neighbourhood)
    {
        try
        {
            lastReport = clock();
            Subtree begun = subtree = new Subtree(
                search,
                new OnFirstUse(brancher),
                grant.Root,
                known ?? search.EmptyIncumbent,
                grant.Rules,
                grant.Quantum
            )
            {
                Neighbourhood = neighbourhood,
                IsScout = grant.IsScout,
            };
            begun.CatchUp(search, grant.Incumbent);
            begun.OnPulse = () => Pulse(search, begun);
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    /// <summary>Expands one branch.</summary>
    public void Step()
    {
        try
        {
            if (subtree!.HasNews || !inbox.IsEmpty)
                subtree.OnPulse!();
            subtree.Step();
            if (subtree.HasEnded)
                Report(subtree);
            else if (subtree.HasNews)
                subtree.OnPulse!();
        }
        catch (Exception error)
        {
            Fail(error);
        }
    }

    private void Pulse(ISearch search, Subtree running)
    {
        while (inbox.TryDequeue(out IWireMessage? message))
        {
            if (message is IncumbentImproved improved)
                running.Learn(search.Value(improved.Choices));
            else if (message is ShareWork)
                running.Share();
            else
                running.Recall();
        }

        if (running.HasNews || clock() - lastReport >= grant.ReportInterval)
            Report(running);
        OnPulse?.Invoke();
    }

    private void Report(Subtree running)
    {
        TimeSpan now = clock();
        report(running.TakeReport() with { ThreadTime = now - lastReport });
        lastReport = now;
    }

    private void Fail(Exception error)
    {
        HasFailed = true;
        fail(LeaseSession.Failure(grant, error, subtree?.Top));
    }

    // A lease that is recalled before it begins builds no tables.
    private sealed class OnFirstUse(Func<IBrancher> create) : IBrancher
    {
        private IBrancher? brancher;

        public void Expand(Branch branch, Visit visit) => (brancher ??= create()).Expand(branch, visit);
    }
}
