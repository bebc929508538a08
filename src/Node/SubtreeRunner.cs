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

    public bool HasFailed { get; private set; }

    public bool HasEnded => HasFailed || subtree is { HasEnded: true };

    public Incumbent? Incumbent => subtree?.Incumbent;

    public void Post(IWireMessage message) => inbox.Enqueue(message);

    /// <param name="known">What the thread knew at the end of its last lease of this search. It saves valuing a long list again.</param>
    public void Begin(ISearch search, Func<IBrancher> brancher, Incumbent? known)
    {
        try
        {
            Subtree begun = subtree = new Subtree(
                search,
                brancher(),
                grant.Root,
                known ?? search.EmptyIncumbent,
                grant.Rules,
                grant.Quantum
            );
            begun.CatchUp(search, grant.Incumbent);
            lastReport = clock();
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
                report(subtree.TakeReport());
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

        if (!running.HasNews && clock() - lastReport < grant.ReportInterval)
            return;
        report(running.TakeReport());
        lastReport = clock();
    }

    private void Fail(Exception error)
    {
        HasFailed = true;
        fail(LeaseSession.Failure(grant, error, subtree?.Top));
    }
}
