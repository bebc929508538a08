using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>
/// Keeps every offered thread busy with the first unfinished job: grants waiting branches, has busy subtrees share
/// theirs, and publishes improvements. It reads no clock and knows no actor, so a simulator can drive it. One thread
/// calls it at a time, and no call takes long: what may is handed out as a <see cref="Chore"/>.
/// </summary>
internal sealed class Dispatcher
{
    private static readonly TimeSpan GrantAgainAfter = TimeSpan.FromSeconds(3),
        PublishAgainAfter = TimeSpan.FromSeconds(5);

    private readonly DispatchPolicy policy;
    private readonly Action<IWireMessage> send;
    private readonly List<JobRun> queue = [];
    private readonly Queue<Chore> chores = [];
    private readonly WorkerTable workers = new();
    private readonly StealRequests steals;
    private (IncumbentImproved Message, TimeSpan At)? published;
    private Worker? justFreed;
    private TimeSpan now;

    public Dispatcher(DispatchPolicy policy, Action<IWireMessage> send)
    {
        (this.policy, this.send) = (policy, send);
        steals = new StealRequests(workers, send);
    }

    /// <summary>Raised once for each job, when it is complete or has stopped. The job is then the listener's.</summary>
    public event Action<JobRun>? JobEnded;

    public JobRun? Current => queue.Count > 0 ? queue[0] : null;

    public IReadOnlyDictionary<string, Worker> Workers => workers.Workers;

    public int UsableThreads => workers.UsableThreads;

    public JobRun? Find(string job) => queue.Find(run => run.Job.Id == job);

    /// <summary>After each call, the host takes these until there is none, and passes their results to <see cref="Finish"/>.</summary>
    public Chore? NextChore() => chores.TryDequeue(out Chore? chore) ? chore : null;

    /// <summary>A job that is queued already stays as it is.</summary>
    public void Submit(JobRun run)
    {
        if (Find(run.Job.Id) is null)
            queue.Add(run);
        Dispatch();
    }

    public void Stop(JobRun run)
    {
        run.IsStopping = true;
        if (run != Current && queue.Remove(run))
            End(run);
        RecallUnwanted();
        Dispatch();
    }

    public void Receive(IWireMessage message)
    {
        switch (message)
        {
            case OfferThreads offer:
                Worker worker = workers.Enrol(offer.Node, offer.Name);
                worker.LastHeard = now;
                if (worker.Threads == offer.Threads)
                    break;
                workers.Change(worker, () => worker.Threads = offer.Threads);
                RecallUnwanted();
                break;
            case ReportWork report:
                Receive(report);
                break;
            case WorkFailed failed when workers.Leases.TryGetValue(failed.From.Lease, out PlacedLease? placed):
                Recover(placed, failed);
                break;
        }

        Dispatch();
    }

    public void Finish(ChoreResult result)
    {
        if (result.Run != Current)
            return;
        switch (result)
        {
            case StageOpened opened:
                opened.Run.Enter(opened);
                break;
            case WitnessesValued { Chore: var chore } valued:
                chore.Run.EndValuing(chore.Report);
                Apply(chore.Run, chore.Ledger, chore.Report, valued.Witnesses);
                break;
            case ProgressTraced traced:
                traced.Run.Trace(traced.Point);
                break;
            case ChoreFailed failed:
                // A chore changes no ledger, so a lack of memory casts no doubt on what was closed.
                Abandon(failed.Error, isLedgerWhole: failed.Error is OutOfMemoryException);
                break;
        }

        Dispatch();
    }

    /// <summary>Takes back a node's work as last reported.</summary>
    public void Lose(string node)
    {
        if (!Workers.TryGetValue(node, out Worker? worker))
            return;
        foreach (PlacedLease placed in workers.Leases.Values.Where(placed => placed.Worker == worker).ToList())
            Revoke(placed);
        workers.Remove(worker);
        Dispatch();
    }

    /// <summary>Ends the current job at once, after a fault in the ledger's own steps.</summary>
    public void Abandon(Exception error, bool isLedgerWhole = false)
    {
        if (Current is not { } run)
            return;
        if (!isLedgerWhole)
            run.Job.Distrust();
        if (error is OutOfMemoryException && policy.Silence is null)
            run.RunOutOfMemory();
        else
            run.Fail(error.ToString());
        foreach (PlacedLease placed in workers.Leases.Values.ToList())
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
        if (workers.Leases.Count > 0 || run.IsOpening)
        {
            run.Spend(elapsed);
            Begin(run.BeginTracing());
        }

        foreach (PlacedLease placed in workers.Leases.Values.ToList())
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

    private void Begin(Chore? chore)
    {
        if (chore is not null)
            chores.Enqueue(chore);
    }

    private void Receive(ReportWork report)
    {
        SearchId search = report.From.Lease.Search;
        if (Current is not { Job.Ledger: var ledger } run || (ledger.Id.Job, ledger.Id.Stage) != (search.Job, search.Stage))
        {
            send(new LeaseEnded(report.From, report.Holder));
            return;
        }

        if (
            workers.Leases.TryGetValue(report.From.Lease, out PlacedLease? placed)
            && (placed.Lease.Holder ?? report.Holder) == report.Holder
        )
            placed.LastHeard = now;

        // Closures rest on the solutions that come with them, so the whole report waits until those are valued.
        if (report.Report.Witnesses.Length > 0)
            Begin(run.BeginValuing(report));
        else
            Apply(run, ledger, report, []);
    }

    private void Apply(JobRun run, Ledger ledger, ReportWork message, Solution[] witnesses)
    {
        LeaseId id = message.From.Lease;
        Incumbent before = ledger.Incumbent;

        // Later searches follow an earlier one's solutions, so those must not change any more.
        ReportOutcome outcome =
            ledger == run.Job.Ledger ? ledger.Apply(id, message.Holder, message.Sequence, message.Report, witnesses) : ReportOutcome.Stale;
        if (ledger.Incumbent != before)
            Announce(run, before);
        if (outcome == ReportOutcome.Applied)
            Record(run, workers.Leases[id], message.Report);
        send(
            outcome == ReportOutcome.Stale
                ? new LeaseEnded(message.From, message.Holder)
                : new ReportAccepted(message.From, message.Holder, message.Sequence)
        );
    }

    private void Announce(JobRun run, Incumbent before)
    {
        Ledger ledger = run.Job.Ledger;
        run.IsStopping |= ledger.Incumbent.IsOverfull;
        if (ledger.Incumbent.Beats(before))
            run.NoteImprovement();
        foreach (Solution better in ledger.Incumbent.Solutions.Except(before.Solutions))
            Publish(new IncumbentImproved(ledger.Id, better.Choices));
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
        workers.Change(worker, () => worker.ThreadsThatFit = worker.Leases);
        if (policy.Silence is null && UsableThreads == 0)
            run.RunOutOfMemory();
    }

    private void RecallUnwanted()
    {
        foreach (PlacedLease placed in workers.Leases.Values)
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
            Begin(first.BeginOpening());
            if (!first.HasEnded)
                break;
            EndCurrent();
        }

        if (Current is not { IsStopping: false, Job: var job })
            return;
        Worker? Spare() =>
            justFreed is { } freed && freed.Leases < policy.MostLeases(freed) && job.Ledger.WaitingCount > UsableThreads ? freed : null;
        while ((workers.Idle ?? Spare()) is { } worker && job.Ledger.Grant() is { } lease)
        {
            var grant = new GrantWork(
                new SubtreeAddress(worker.Node, lease.Id),
                lease.Open[0],
                job.Ledger.Incumbent.Choices(),
                job.Rules,
                policy.Quantum(job, UsableThreads),
                DispatchPolicy.ReportInterval(UsableThreads)
            );
            workers.Add(new PlacedLease(lease, worker, grant) { GrantedAt = now, LastHeard = now });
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
            workers.Change(worker, () => worker.ThreadsThatFit = int.MaxValue);
        End(run);
    }

    private void End(JobRun run)
    {
        run.End();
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
        workers.Remove(placed);
    }
}
