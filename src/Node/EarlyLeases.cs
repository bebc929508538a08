using System.Diagnostics;
using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Node;

/// <summary>From a search thread, by way of the ledger's turn: a report or a failure.</summary>
internal sealed record EarlyNews(LeaseSession Session, SubtreeReport? Report, WorkFailed? Failure);

/// <summary>Holds the leases that a local solve grants before its actors have started. Every call is made in the ledger's turn.</summary>
/// <param name="toLedger">Takes a message from any thread to a later turn of the ledger.</param>
internal sealed class EarlyLeases(SearchThreads threads, Action<object> toLedger)
{
    private readonly Dictionary<LeaseId, LeaseSession> sessions = [];

    public bool Holds(LeaseId lease) => sessions.ContainsKey(lease);

    public void Start(GrantWork grant, ISearch search)
    {
        LeaseSession? session = null;
        var runner = new SubtreeRunner(
            grant,
            () => Stopwatch.GetElapsedTime(0),
            report => toLedger(new EarlyNews(session!, report, null)),
            failed => toLedger(new EarlyNews(session!, null, failed))
        );
        sessions.Add(grant.To.Lease, session = new LeaseSession(grant, holder: 0, toLedger, runner.Post));
        threads.Run(runner, search);
    }

    public void Take(EarlyNews news)
    {
        if (news.Report is { } report)
            news.Session.Report(report);
        if (news.Failure is { } failed)
            Deliver(news.Session, failed);
    }

    public void Deliver(IWireMessage message)
    {
        if (message is not IToSubtree addressed)
            foreach (LeaseSession session in sessions.Values)
                session.Receive(message);
        else if (sessions.TryGetValue(addressed.To.Lease, out LeaseSession? session))
            Deliver(session, message);
    }

    private void Deliver(LeaseSession session, IWireMessage message)
    {
        session.Receive(message);
        if (session.IsOver)
            sessions.Remove(session.Grant.To.Lease);
    }
}
