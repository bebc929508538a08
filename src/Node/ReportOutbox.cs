using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Node;

/// <summary>
/// Gets a subtree's reports to the ledger in order over a link that loses messages. One is in flight at a time and
/// later ones are merged behind it, so a released branch is never skipped.
/// </summary>
internal sealed class ReportOutbox(SubtreeAddress address, long holder, Branch root)
{
    private Branch[] open = [root.WithoutHint()];
    private SubtreeReport? queued;
    private ReportWork? inFlight;
    private long sequence;

    /// <summary>The subtree has ended and the ledger knows.</summary>
    public bool IsDrained => open.Length == 0 && inFlight is null;

    /// <summary>Each of these methods returns the message to send now, if any.</summary>
    public ReportWork? Add(SubtreeReport report)
    {
        open = report.Open;
        queued = queued?.Then(report) ?? report;
        return inFlight is null ? SendQueued() : null;
    }

    public ReportWork? Accept(ReportAccepted accepted)
    {
        if (accepted.Holder != holder || accepted.Sequence != inFlight?.Sequence)
            return null;
        inFlight = null;
        return SendQueued();
    }

    /// <summary>Repeats the unanswered report, or else says that nothing changed, which keeps the lease alive.</summary>
    public ReportWork? Remind() => inFlight ?? Add(new SubtreeReport(open, [], [], default));

    private ReportWork? SendQueued()
    {
        if (queued is not null)
            (inFlight, queued) = (new ReportWork(address, holder, ++sequence, queued), null);
        return inFlight;
    }
}
