using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>
/// Keeps every offered thread busy with the first unfinished job: grants waiting branches, has busy subtrees share
/// theirs, and publishes improvements. It reads no clock and knows no actor, so a simulator can drive it.
/// </summary>
internal sealed class Dispatcher
{
    private static readonly TimeSpan GrantAgainAfter = TimeSpan.FromSeconds(3),
        PublishAgainAfter = TimeSpan.FromSeconds(5);

    private readonly DispatchPolicy policy;
    private readonly Action<IWireMessage> send;
    private readonly List<JobRun> queue = [];
    private readonly Roster roster = new();
    private readonly StealRequests steals;
    private (IncumbentImproved Message, TimeSpan At)? published;
    private Worker? justFreed;
    private TimeSpan now;

    public Dispatcher(DispatchPolicy policy, Action<IWireMessage> send)
    {
        (this.policy, this.send) = (policy, send);
        steals = new StealRequests(roster, send);
    }

    /// <summary>Raised once for each job, when it is complete or has stopped.</summary>
    public event Action<JobRun>? JobEnded;

    public JobRun? Current => queue.Count > 0 ? queue[0] : null;

    public IReadOnlyDictionary<string, Worker> Workers => roster.Workers;

    public int UsableThreads => roster.UsableThreads;

    public void Submit(JobRun run)
    {
        queue.Add(run);
        Dispatch();
    }

    public void Stop(JobRun run)
    {
        run.IsStopping = true;
        if (run != Current && queue.Remove(run))
            JobEnded?.Invoke(run);
        RecallUnwanted();
        Dispatch();
    }

    public void Receive(IWireMessage message)
    {
        switch (message)
        {
            case OfferThreads offer:
                Worker worker = roster.Enrol(offer.Node, offer.Name);
                worker.LastHeard = now;
                if (worker.Threads == offer.Threads)
                    break;
                roster.Change(worker, () => worker.Threads = offer.Threads);
                RecallUnwanted();
                break;
            case ReportWork report:
                Apply(report);
                break;
            case WorkFailed failed when roster.Leases.TryGetValue(failed.From.Lease, out PlacedLease? placed):
                Recover(placed, failed);
                break;
        }

        Dispatch();
    }

    /// <summary>Takes back a node's work as last reported.</summary>
    public void Lose(string node)
    {
        if (!Workers.TryGetValue(node, out Worker? worker))
            return;
        foreach (PlacedLease placed in roster.Leases.Values.Where(placed => placed.Worker == worker).ToList())
            Revoke(placed);
        roster.Remove(worker);
        Dispatch();
    }

    /// <summary>Ends the current job at once, after a fault in the ledger's own steps.</summary>
    public void Abandon(Exception error)
    {
        if (Current is not { } run)
            return;
        if (error is OutOfMemoryException && policy.Silence is null)
        {
            run.Job.Distrust();
            run.RunOutOfMemory();
        }
        else
        {
            run.Distrust(error.ToString());
        }

        foreach (PlacedLease placed in roster.Leases.Values.ToList())
            Revoke(placed);
        EndCurrent();
    }

    /// <summary>Moves the clock on, and acts on time limits and silences.</summary>
    public void Tick(TimeSpan elapsed)
    {
        now += elapsed;
        foreach (Worker silent in Workers.Values.Where(worker => now - worker.LastHeard > policy.Silence).ToList())
            Lose(silent.Node);
        if (Current is not { } run)
            return;
        if (roster.Leases.Count > 0)
            run.Spend(elapsed);

        foreach (PlacedLease placed in roster.Leases.Values.ToList())
        {
            if (now - placed.LastHeard > policy.Silence || now - placed.RecalledAt > policy.RecallSilence)
            {
                Revoke(placed);
            }
            else if (placed.Lease.Holder is null && now - placed.GrantedAt > GrantAgainAfter)
            {
                placed.GrantedAt = now;
                send(placed.Grant);
            }
        }

        if (published is var (latest, at) && now - at > PublishAgainAfter && policy.Silence is not null)
            Publish(latest);
        steals.Expire(now);
        RecallUnwanted();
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
                run.Distrust(error.ToString());
            }

            if (ledger.Incumbent != before)
            {
                run.IsStopping |= ledger.Incumbent.IsOverfull;
                if (ledger.Incumbent.Beats(before))
                    run.NoteImprovement();
                foreach (Solution better in ledger.Incumbent.Solutions.Except(before.Solutions))
                    Publish(new IncumbentImproved(ledger.Id, better.Choices));
            }

            if (outcome != ReportOutcome.Stale)
                roster.Leases[id].LastHeard = now;
            if (outcome == ReportOutcome.Applied)
                Record(run, roster.Leases[id], message.Report);
        }

        send(
            outcome == ReportOutcome.Stale
                ? new LeaseEnded(message.From, message.Holder)
                : new ReportAccepted(message.From, message.Holder, message.Sequence)
        );
    }

    private void Publish(IncumbentImproved improvement)
    {
        published = (improvement, now);
        send(improvement);
    }

    private void Record(JobRun run, PlacedLease placed, SubtreeReport report)
    {
        run.Count(placed.Worker.Name, report.Done);
        placed.Worker.Done += report.Done;
        if (report.Done.Steals > 0)
            steals.Settle(placed);
        if (report.Open.Length > 0)
            return;
        Drop(placed);
        justFreed = placed.Worker;
    }

    private void Recover(PlacedLease placed, WorkFailed failed)
    {
        (JobRun run, Worker worker) = (Current!, placed.Worker);
        Revoke(placed);
        if (failed.Kind == FailureKind.Fault)
            run.CountFault(failed);
        if (failed.Kind == FailureKind.BrokenInvariant)
            run.Distrust(failed.Error);
        if (failed.Kind != FailureKind.OutOfMemory)
            return;

        // On a cluster the job then waits for a larger machine. In one process none will come.
        roster.Change(worker, () => worker.ThreadsThatFit = worker.Leases);
        if (policy.Silence is null && UsableThreads == 0)
            run.RunOutOfMemory();
    }

    private void RecallUnwanted()
    {
        foreach (PlacedLease placed in roster.Leases.Values)
        {
            if (placed.RecalledAt is not null || (!Current!.IsStopping && placed.Worker.Threads > 0))
                continue;
            placed.RecalledAt = now;
            send(new RecallWork(placed.Grant.To));
        }
    }

    private void Dispatch()
    {
        while (Current is { } first)
        {
            first.Job.Advance();
            if (!first.HasEnded)
                break;
            EndCurrent();
        }

        if (Current is not { IsStopping: false, Job: var job })
            return;
        Worker? Spare() =>
            justFreed is { } freed && freed.Leases < policy.MostLeases(freed) && job.Ledger.WaitingCount > UsableThreads ? freed : null;
        while ((roster.Idle ?? Spare()) is { } worker && job.Ledger.Grant() is { } lease)
        {
            var grant = new GrantWork(
                new SubtreeAddress(worker.Node, lease.Id),
                lease.Open[0],
                job.Ledger.Incumbent.Choices(),
                job.Rules,
                policy.Quantum(job, UsableThreads),
                DispatchPolicy.ReportInterval(UsableThreads)
            );
            roster.Add(new PlacedLease(lease, worker, grant) { GrantedAt = now, LastHeard = now });
            send(grant);
        }

        justFreed = null;
        steals.Ask(now);
    }

    private void EndCurrent()
    {
        JobRun run = queue[0];
        queue.RemoveAt(0);
        published = null;
        foreach (Worker worker in Workers.Values)
            roster.Change(worker, () => worker.ThreadsThatFit = int.MaxValue);
        JobEnded?.Invoke(run);
    }

    private void Revoke(PlacedLease placed)
    {
        Current?.Job.Ledger.Revoke(placed.Lease.Id);
        Drop(placed);
    }

    private void Drop(PlacedLease placed)
    {
        steals.Settle(placed);
        roster.Remove(placed);
    }
}
