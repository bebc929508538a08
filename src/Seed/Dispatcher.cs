using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed;

/// <summary>The dispatcher's patience, which differs between one process and a network.</summary>
/// <param name="LeastQuantum">The least effort that a grant is worth, against the cost of its messages.</param>
/// <param name="LeaseSilence">A lease with no report for this long is revoked.</param>
/// <param name="RecallSilence">The same for a lease that was recalled.</param>
public sealed record DispatchPolicy(long LeastQuantum, TimeSpan LeaseSilence, TimeSpan RecallSilence)
{
    public static DispatchPolicy Local { get; } = new(5_000_000, TimeSpan.MaxValue, TimeSpan.FromSeconds(1));
}

/// <summary>
/// Keeps every offered thread busy with the first unfinished job: grants waiting branches, has busy subtrees share
/// theirs, and publishes improvements. It reads no clock and knows no actor, so a simulator can drive it.
/// </summary>
public sealed class Dispatcher(DispatchPolicy policy, Action<IWireMessage> send)
{
    // Past this many waiting branches subtrees run to their end, which bounds the frontier's memory.
    private const int FrontierLimit = 100_000;
    private const int QuantaPerSearch = 50;
    private static readonly TimeSpan AskAgainAfter = TimeSpan.FromSeconds(1);

    private readonly List<JobRun> queue = [];
    private readonly Dictionary<string, Worker> workers = [];
    private readonly Dictionary<LeaseId, Placement> placements = [];
    private TimeSpan now;

    /// <summary>Raised once for each job, when it is complete or has stopped.</summary>
    public event Action<JobRun>? JobEnded;

    public JobRun? Current => queue.Count > 0 ? queue[0] : null;

    public IEnumerable<Worker> Workers => workers.Values;

    public void Submit(JobRun run)
    {
        queue.Add(run);
        Dispatch();
    }

    public void Stop(JobRun run)
    {
        run.IsStopping = true;
        if (run != Current && queue.Remove(run)) JobEnded?.Invoke(run);
        Dispatch();
    }

    public void Receive(IWireMessage message)
    {
        switch (message)
        {
            case OfferThreads offer:
                if (!workers.TryGetValue(offer.Node, out Worker? worker)) workers[offer.Node] = worker = new Worker(offer.Node, offer.Name);
                worker.Threads = offer.Threads;
                break;
            case ReportWork report:
                Apply(report);
                break;
            case WorkFailed failed when placements.TryGetValue(failed.From.Lease, out Placement? placement):
                Fail(failed.Error);
                Revoke(placement);
                break;
        }

        Dispatch();
    }

    /// <summary>Takes back a node's work as last reported.</summary>
    public void Lose(string node)
    {
        foreach (Placement placement in placements.Values.Where(placement => placement.Worker.Node == node).ToList()) Revoke(placement);
        workers.Remove(node);
        Dispatch();
    }

    /// <summary>Ends the current job at once, after a fault in the ledger's own steps.</summary>
    public void Abandon(string error)
    {
        if (Current is not { } run) return;
        Fail(error);
        foreach (Placement placement in placements.Values.ToList()) Revoke(placement);
        queue.RemoveAt(0);
        JobEnded?.Invoke(run);
    }

    /// <summary>Moves the clock on, and acts on time limits and silences.</summary>
    public void Tick(TimeSpan elapsed)
    {
        now += elapsed;
        if (Current is not { } run) return;
        if (placements.Count > 0) run.Searched += elapsed;
        if (run.Searched >= run.TimeLimit) run.IsStopping = true;

        foreach (Placement placement in placements.Values.ToList())
        {
            if (now - placement.LastHeard > policy.LeaseSilence || now - placement.RecalledAt > policy.RecallSilence)
            {
                Revoke(placement);
            }
            else if (placement.Lease.Holder is null && now - placement.GrantedAt > AskAgainAfter * 2)
            {
                placement.GrantedAt = now;
                send(placement.Grant);
            }
        }

        Dispatch();
    }

    private void Apply(ReportWork message)
    {
        LeaseId id = message.From.Lease;
        ReportOutcome outcome = ReportOutcome.Stale;
        if (Current is { Job.Ledger: var ledger } run && (ledger.Id.Job, ledger.Id.Stage) == (id.Search.Job, id.Search.Stage))
        {
            Incumbent before = ledger.Incumbent;
            try
            {
                outcome = ledger.Apply(id, message.Holder, message.Sequence, message.Report);
            }
            catch (BrokenInvariantException error)
            {
                Fail(error.ToString());
            }

            if (ledger.Incumbent.Beats(before)) run.FoundAfter = run.Searched;
            foreach (Solution better in ledger.Incumbent.Solutions.Except(before.Solutions)) send(new IncumbentImproved(ledger.Id, better.Choices));
            if (outcome != ReportOutcome.Stale) placements[id].LastHeard = now;
            if (outcome == ReportOutcome.Applied) Record(run, placements[id], message.Report);
        }

        send(outcome == ReportOutcome.Stale ? new LeaseEnded(message.From, message.Holder) : new ReportAccepted(message.From, message.Holder, message.Sequence));
    }

    private void Record(JobRun run, Placement placement, SubtreeReport report)
    {
        run.Count(placement.Worker.Name, report.Done);
        placement.Worker.Branches += report.Done.Branches;
        if (report.Done.Steals > 0) placement.AskedAt = null;
        if (report.Open.Length == 0) Forget(placement);
    }

    private void Fail(string error)
    {
        if (Current is not { } run) return;
        run.Failure ??= error;
        run.IsStopping = true;
    }

    private void Dispatch()
    {
        while (Current is { } first)
        {
            first.Job.Advance();
            if (!first.HasEnded) break;
            queue.RemoveAt(0);
            JobEnded?.Invoke(first);
        }

        if (Current is not { } run) return;
        foreach (Placement placement in placements.Values)
        {
            if (placement.RecalledAt is not null || (!run.IsStopping && placement.Worker.Threads > 0)) continue;
            placement.RecalledAt = now;
            send(new RecallWork(placement.Grant.To));
        }

        if (run.IsStopping) return;
        int idleThreads = 0;
        foreach (Worker worker in workers.Values)
        {
            while (worker.IdleThreads > 0 && run.Job.Ledger.Grant() is { } lease) Place(run.Job, lease, worker);
            idleThreads += worker.IdleThreads;
        }

        if (idleThreads > 0) AskToShare(idleThreads);
    }

    private void Place(Job job, Lease lease, Worker worker)
    {
        long quantum = job.Ledger.WaitingCount >= FrontierLimit ? long.MaxValue : Math.Max(policy.LeastQuantum, job.Tally.Effort / QuantaPerSearch);
        byte[][] incumbent = [.. job.Ledger.Incumbent.Solutions.Select(solution => solution.Choices)];
        var grant = new GrantWork(new SubtreeAddress(worker.Node, lease.Id), lease.Open[0], incumbent, job.Rules, quantum);
        placements.Add(lease.Id, new Placement(lease, worker, grant) { GrantedAt = now, LastHeard = now });
        worker.Leases++;
        send(grant);
    }

    // The victims are the subtrees with the most open branches. One that has nothing to spare keeps the request until
    // it has, so idle threads back off without polling; after a second without an answer, others are asked too.
    private void AskToShare(int idleThreads)
    {
        int unanswered = placements.Values.Count(placement => now - placement.AskedAt < AskAgainAfter);
        IEnumerable<Placement> victims = placements.Values
            .Where(placement => !(now - placement.AskedAt < AskAgainAfter))
            .OrderBy(placement => placement.AskedAt ?? TimeSpan.MinValue)
            .ThenByDescending(placement => placement.Lease.Open.Count);
        foreach (Placement victim in victims.Take(idleThreads - unanswered))
        {
            victim.AskedAt = now;
            send(new ShareWork(victim.Grant.To));
        }
    }

    private void Revoke(Placement placement)
    {
        Current?.Job.Ledger.Revoke(placement.Lease.Id);
        Forget(placement);
    }

    private void Forget(Placement placement)
    {
        placements.Remove(placement.Lease.Id);
        placement.Worker.Leases--;
    }

    private sealed class Placement(Lease lease, Worker worker, GrantWork grant)
    {
        public Lease Lease { get; } = lease;

        public Worker Worker { get; } = worker;

        public GrantWork Grant { get; } = grant;

        public TimeSpan GrantedAt { get; set; }

        public TimeSpan LastHeard { get; set; }

        public TimeSpan? AskedAt { get; set; }

        public TimeSpan? RecalledAt { get; set; }
    }
}
