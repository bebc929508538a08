using Siting.Messages;

namespace Siting.Seed.Dispatch;

/// <summary>
/// Asks busy subtrees to share, one for each idle thread. A victim with nothing to spare keeps the request until it has,
/// so idle threads back off without polling. After a second without an answer, others are asked too.
/// </summary>
internal sealed class StealRequests(Roster roster, Action<IWireMessage> send)
{
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(1);
    private readonly Dictionary<Placement, TimeSpan> unanswered = [];
    private readonly Dictionary<Placement, TimeSpan> fruitless = [];

    public void Ask(TimeSpan now)
    {
        int wanted = Math.Min(roster.IdleThreads, roster.Placements.Count) - unanswered.Count;
        if (wanted <= 0)
            return;

        // The most loaded go first: those with the most open branches, unless they were asked in vain.
        IEnumerable<Placement> victims = roster
            .Placements.Values.Where(placement => !unanswered.ContainsKey(placement))
            .OrderBy(placement => (fruitless.GetValueOrDefault(placement), -placement.Lease.Open.Count));
        foreach (Placement victim in victims.Take(wanted))
        {
            unanswered[victim] = now;
            send(new ShareWork(victim.Grant.To));
        }
    }

    /// <summary>The subtree has shared, or has ended.</summary>
    public void Settle(Placement placement)
    {
        unanswered.Remove(placement);
        fruitless.Remove(placement);
    }

    public void Expire(TimeSpan now)
    {
        foreach ((Placement placement, TimeSpan askedAt) in unanswered)
        {
            if (now - askedAt < AskAgainAfter)
                continue;
            unanswered.Remove(placement);
            fruitless[placement] = now;
        }
    }
}
