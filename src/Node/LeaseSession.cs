using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Transport;

namespace Siting.Node;

/// <summary>
/// A node's side of the protocol for one lease. It knows no actor or clock, so a simulator can drive it. One thread calls it
/// at a time: its subtree actor's, or the ledger's before the actors start.
/// </summary>
/// <param name="toSearch">Passes a message to the subtree's search.</param>
internal sealed class LeaseSession(GrantWork grant, long holder, Action<IWireMessage> toLedger, Action<IWireMessage> toSearch)
{
    private readonly ReportOutbox outbox = new(grant.To, holder, grant.Root);
    private bool sentLately;

    public GrantWork Grant => grant;

    /// <summary>How often <see cref="Remind"/> is to be called.</summary>
    public TimeSpan ReminderInterval => TimeSpan.FromSeconds(Math.Max(0.5, grant.ReportInterval.TotalSeconds));

    public bool IsOver { get; private set; }

    public static WorkFailed Failure(GrantWork grant, Exception error, Branch? at = null) =>
        new(
            grant.To,
            error.GetBaseException() switch
            {
                OutOfMemoryException => FailureKind.OutOfMemory,
                BrokenInvariantException => FailureKind.BrokenInvariant,
                TransportException { Trouble: not TransportTrouble.Refused } => FailureKind.Transfer,
                _ => FailureKind.Fault,
            },
            (at ?? grant.Root).Decisions,
            error.ToString()
        )
        {
            NeedsOver = (error.GetBaseException() as TooLargeException)?.NeedsOver ?? 0,
        };

    /// <summary>Takes a message from the ledger, or the search's own failure.</summary>
    public void Receive(IWireMessage message)
    {
        if (IsOver)
            return;
        switch (message)
        {
            case ReportAccepted accepted:
                Send(outbox.Accept(accepted));
                if (outbox.IsDrained)
                    End();
                break;
            case ShareWork or RecallWork:
            case IncumbentImproved improved when improved.Search == grant.To.Lease.Search:
                toSearch(message);
                break;
            case LeaseEnded ended when ended.Holder == holder:
                End();
                break;
            case WorkFailed failed:
                toLedger(failed);
                End();
                break;
        }
    }

    public void Report(SubtreeReport report) => Send(outbox.Add(report));

    public void Remind()
    {
        if (!sentLately)
            Send(outbox.Remind());
        sentLately = false;
    }

    /// <summary>Frees the search's thread.</summary>
    public void End()
    {
        IsOver = true;
        toSearch(new RecallWork(grant.To));
    }

    private void Send(ReportWork? report)
    {
        if (report is null || IsOver)
            return;
        sentLately = true;
        toLedger(report);
    }
}
