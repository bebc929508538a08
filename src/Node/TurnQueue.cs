using Siting.Messages;

namespace Siting.Node;

/// <summary>
/// The leases that wait for one of a node's threads. Jobs take turns, each as long as its priority. It knows no thread or
/// clock, so a simulator can drive it.
/// </summary>
internal sealed class TurnQueue<TLease>
    where TLease : class
{
    private static readonly TimeSpan TurnOfLowPriority = TimeSpan.FromMilliseconds(50);
    private readonly OrderedDictionary<string, LinkedList<TLease>> byJob = [];

    public static TimeSpan Turn(GrantWork grant) => TurnOfLowPriority * (int)grant.Priority;

    public void Add(GrantWork grant, TLease lease) => Waiting(grant).AddLast(lease);

    /// <summary>One that was paused goes before its job's others, since it holds a workspace already.</summary>
    public void PutBack(GrantWork grant, TLease lease) => Waiting(grant).AddFirst(lease);

    public bool HasOtherJobThan(GrantWork grant) => byJob.Count > (byJob.ContainsKey(JobOf(grant)) ? 1 : 0);

    /// <summary>Null if none waits.</summary>
    /// <param name="except">Its job is passed over.</param>
    public TLease? Take(GrantWork? except = null)
    {
        int at = except is not null && byJob.IndexOf(JobOf(except)) == 0 ? 1 : 0;
        if (at >= byJob.Count)
            return null;
        (string job, LinkedList<TLease> leases) = byJob.GetAt(at);
        TLease next = leases.First!.Value;
        leases.RemoveFirst();
        byJob.RemoveAt(at);
        if (leases.Count > 0)
            byJob.Add(job, leases);
        return next;
    }

    private static string JobOf(GrantWork grant) => grant.To.Lease.Search.Job;

    private LinkedList<TLease> Waiting(GrantWork grant) =>
        byJob.TryGetValue(JobOf(grant), out LinkedList<TLease>? leases) ? leases : byJob[JobOf(grant)] = [];
}
