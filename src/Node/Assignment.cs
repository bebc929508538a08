using System.Collections.Concurrent;
using System.Diagnostics;
using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Node;

/// <summary>One lease as a search thread runs it. Its actor posts to it; the thread reads between slices of work.</summary>
internal sealed class Assignment(GrantWork grant, Action<SubtreeReport> report, Action<Exception> fail)
{
    private static readonly TimeSpan ReportInterval = TimeSpan.FromMilliseconds(250);
    private readonly ConcurrentQueue<object> inbox = new();

    public SearchId SearchId => grant.To.Lease.Search;

    public void Post(object message) => inbox.Enqueue(message);

    public void Run(ISearch search, Func<IBrancher> brancher)
    {
        try
        {
            Incumbent incumbent = grant.Incumbent.Aggregate(search.EmptyIncumbent, (merged, choices) => merged.Merge(search.Value(choices)));
            var subtree = new Subtree(search, brancher(), grant.Root, incumbent, grant.Rules, grant.Quantum);
            long lastReport = Stopwatch.GetTimestamp();
            subtree.OnPulse = () =>
            {
                Deliver(search, subtree);
                if (!subtree.HasNews && Stopwatch.GetElapsedTime(lastReport) < ReportInterval) return;
                report(subtree.TakeReport());
                lastReport = Stopwatch.GetTimestamp();
            };

            while (!subtree.HasEnded)
            {
                if (subtree.HasNews || !inbox.IsEmpty) subtree.OnPulse();
                subtree.Step();
            }

            report(subtree.TakeReport());
        }
        catch (Exception error)
        {
            fail(error);
        }
    }

    private void Deliver(ISearch search, Subtree subtree)
    {
        while (inbox.TryDequeue(out object? message))
        {
            if (message is IncumbentImproved improved) subtree.Learn(search.Value(improved.Choices));
            else if (message is ShareWork) subtree.Share();
            else subtree.Recall();
        }
    }
}
