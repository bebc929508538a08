using Siting.Messages;

namespace Siting.Seed.Dispatch;

/// <summary>
/// Asks one job's subtrees to share, one for each thread that is due to it. A victim with nothing to spare keeps the request until it has,
/// so idle threads back off without polling. After a second without an answer, others are asked too.
/// </summary>
internal sealed class StealRequests(Action<IWireMessage> send)
{
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(1);
    private readonly Dictionary<PlacedLease, TimeSpan> unanswered = [];
    private readonly Dictionary<PlacedLease, TimeSpan> fruitless = [];

    public void Ask(IReadOnlyCollection<PlacedLease> leases, int branches, TimeSpan now)
    {
        int wanted = Math.Min(branches, leases.Count) - unanswered.Count;
        if (wanted <= 0)
            return;

        // The most loaded go first: those with the most open branches, unless they were asked in vain.
        IEnumerable<PlacedLease> victims = leases
            .Where(placed => !placed.Lease.IsScout && !unanswered.ContainsKey(placed))
            .OrderBy(placed => (fruitless.GetValueOrDefault(placed), -placed.Lease.Open.Count));
        foreach (PlacedLease victim in victims.Take(wanted))
        {
            unanswered[victim] = now;
            send(new ShareWork(victim.Grant.To));
        }
    }

    /// <summary>The subtree has shared, or has ended.</summary>
    public void Settle(PlacedLease placed)
    {
        unanswered.Remove(placed);
        fruitless.Remove(placed);
    }

    public void Expire(TimeSpan now)
    {
        foreach ((PlacedLease placed, TimeSpan askedAt) in unanswered)
        {
            if (now - askedAt < AskAgainAfter)
                continue;
            unanswered.Remove(placed);
            fruitless[placed] = now;
        }
    }
}
