using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Dispatch;

/// <summary>
/// The protocol for one job: grants its waiting branches, applies reports, has busy subtrees share theirs, and publishes
/// improvements. The <see cref="Scheduler"/> says which threads it gets.
/// </summary>
internal sealed class JobDispatch(JobRun run, ThreadAccount account, DispatchContext lab)
{
    private static readonly TimeSpan GrantAgainAfter = TimeSpan.FromSeconds(3),
        PublishAgainAfter = TimeSpan.FromSeconds(5),
        ScoutAfter = TimeSpan.FromMilliseconds(200);
    private readonly Dictionary<LeaseId, PlacedLease> leases = [];
    private readonly Dictionary<SearchId, (IncumbentImproved Message, TimeSpan At)> published = [];
    private readonly StealRequests steals = new(lab.Send);
    private readonly List<PlacedLease> scouts = [];
    private TimeSpan lastBranchAt;

    public JobRun Run => run;

    public string Id => run.Job.Id;

    public ThreadAccount Account => account;

    public MemoryLimits Limits { get; } = new();

    public IReadOnlyCollection<PlacedLease> Leases => leases.Values;

    /// <summary>The branches that it could grant now.</summary>
    public int Waiting => run.IsStopping ? 0 : run.Job.Ledgers.Sum(ledger => ledger.WaitingCount);

    /// <summary>Those of its leases that only look for solutions.</summary>
    public int Scouts => scouts.Count;

    /// <summary>For how long it has had branches and no lease.</summary>
    public TimeSpan Starved { get; private set; }

    public int LeasesOn(Worker worker) => worker.Leases.Count(placed => placed.Job == this);

    public bool FitsOn(Worker worker) => !Limits.Any || LeasesOn(worker) < Limits.ThreadsOn(worker);

    /// <summary>Leases a branch of the search that has the fewest, so that all that are open run at once.</summary>
    public void Grant(Worker worker, bool isOnlyJob)
    {
        Ledger ledger = run.Job.Ledgers.Where(open => open.WaitingCount > 0).MinBy(open => open.Leases.Count)!;
        Place(ledger, ledger.Grant()!, worker, isOnlyJob);
        lastBranchAt = lab.Now;
        Starved = default;
    }

    /// <summary>Gives an idle thread a solution to search around, once no branch has come up for a while, as behind a heavy root.</summary>
    public void Scout(Worker worker)
    {
        if (run.IsStopping || run.Job.Rules.Restarts == RestartMode.Never || lab.Now - lastBranchAt < ScoutAfter)
            return;
        if (
            run.Job.Ledgers.FirstOrDefault(open =>
                open is { IsFinished: false, Incumbent.Best: not null, Search.CreateImprover: not null }
            ) is
            { } ledger
        )
            scouts.Add(Place(ledger, ledger.GrantScout(), worker, isOnlyJob: true));
    }

    /// <summary>A scout holds no branch, so its thread is free at once. If the recall is lost, its next report is refused.</summary>
    public void DismissScouts(int count)
    {
        for (; count > 0 && scouts is [.., var last]; count--)
        {
            Recall(last);
            Revoke(last);
        }
    }

    public void AskToShare(int threads) => steals.Ask(Leases, run.IsStopping ? 0 : threads - Waiting, lab.Now);

    /// <summary>Opens the next search when it is due. More run at once only while threads and memory allow.</summary>
    public void Advance()
    {
        if (run.IsStopping || scouts.Exists(scout => scout.Ledger.IsFinished))
            DismissScouts(Scouts);
        run.Job.RetireFinished();
        lab.Begin(run.BeginOpening(Limits.Any ? 1 : Math.Min(lab.Workers.Threads, DispatchPolicy.MostSearchesAtOnce)));
    }

    public void Receive(ReportWork report)
    {
        if (run.Job.LedgerOf(report.From.Lease.Search.Stage) is not { } ledger)
        {
            lab.Send(new LeaseEnded(report.From, report.Holder));
            return;
        }

        if (leases.TryGetValue(report.From.Lease, out PlacedLease? placed) && (placed.Lease.Holder ?? report.Holder) == report.Holder)
            placed.LastHeard = lab.Now;

        // Closures rest on the solutions that come with them, so the whole report waits until those are valued.
        if (report.Report.Witnesses.Length > 0)
            lab.Begin(run.BeginValuing(ledger, report));
        else
            Apply(ledger, report, []);
    }

    public void Receive(WorkFailed failed)
    {
        // What it reported earlier has been applied, so this counts even if its lease has just been revoked.
        if (failed.Kind == FailureKind.BrokenInvariant && failed.From.Lease.Search.Start == run.Job.Ledger.Id.Start)
            run.Distrust(failed.Error);
        if (!leases.TryGetValue(failed.From.Lease, out PlacedLease? placed))
            return;
        if (failed.Kind == FailureKind.OutOfMemory && !placed.IgnoresOutOfMemory)
            LimitAfterOutOfMemory(placed.Worker, failed);
        Revoke(placed);
        if (failed.Kind == FailureKind.Fault)
            run.CountFault(failed);
    }

    public void Finish(ChoreResult result)
    {
        switch (result)
        {
            case StageOpened opened:
                run.Enter(opened);
                break;
            case WitnessesValued { Chore: var chore } valued:
                run.EndValuing(chore.Report);
                Apply(chore.Ledger, chore.Report, valued.Witnesses);
                break;
            case ProgressTraced traced:
                run.Trace(traced.Point);
                break;
            case ChoreFailed { Chore: OpenStage { Stage.Overlaps: true }, Error: OutOfMemoryException } when run.TryOpeningInTurn():
                break;
            case ChoreFailed failed:
                // A chore changes no ledger, so a lack of memory casts no doubt on what was closed.
                Abandon(failed.Error, isLedgerWhole: failed.Error is OutOfMemoryException);
                break;
        }
    }

    /// <summary>Ends the job at once, after a fault in the ledger's own steps.</summary>
    public void Abandon(Exception error, bool isLedgerWhole)
    {
        if (!isLedgerWhole)
            run.DistrustLedger(isOnlyInMemory: error is OutOfMemoryException);
        if (error is OutOfMemoryException && lab.Policy.IsLocal)
            run.RunOutOfMemory();
        else
            run.Fail(error.ToString());
        RevokeAll();
        run.End();
    }

    public void Tick(TimeSpan elapsed, bool isOnlyJob)
    {
        account.Age(elapsed);
        Starved = leases.Count == 0 && Waiting > 0 ? Starved + elapsed : default;
        if (leases.Count == 0 && !run.IsOpening)
            return;
        if (isOnlyJob || run.IsOpening)
            run.Spend(elapsed);
        else
            account.Hold(elapsed);
        lab.Begin(run.BeginTracing());
    }

    /// <summary>Acts on silences, and repeats what may have been lost.</summary>
    public void Review()
    {
        foreach (PlacedLease placed in leases.Values.ToList())
        {
            if (lab.Now - placed.LastHeard > lab.Policy.Silence || lab.Now - placed.RecalledAt > lab.Policy.RecallSilence)
            {
                Revoke(placed);
            }
            else if (placed.Lease.Holder is null && lab.Now - placed.GrantedAt > GrantAgainAfter)
            {
                placed.GrantedAt = lab.Now;
                lab.Send(placed.Grant);
            }
        }

        foreach ((SearchId search, (IncumbentImproved latest, TimeSpan at)) in published.ToList())
        {
            if (run.Job.LedgerOf(search.Stage) is null)
                published.Remove(search);
            else if (lab.Now - at > PublishAgainAfter && !lab.Policy.IsLocal && leases.Count > 0)
                Publish(latest);
        }

        steals.Expire(lab.Now);
        Limits.Raise(lab.Now);
    }

    public void Recall(PlacedLease placed)
    {
        if (placed.RecalledAt is not null)
            return;
        placed.RecalledAt = lab.Now;
        lab.Send(new RecallWork(placed.Grant.To));
    }

    /// <summary>Takes a lease's work back as last reported.</summary>
    public void Revoke(PlacedLease placed)
    {
        Drop(placed);
        placed.Ledger.Revoke(placed.Lease.Id);
    }

    public void RevokeAll() => leases.Values.ToList().ForEach(Revoke);

    private PlacedLease Place(Ledger ledger, Lease lease, Worker worker, bool isOnlyJob)
    {
        Job job = run.Job;
        var grant = new GrantWork(
            new SubtreeAddress(worker.Node, lease.Id),
            lease.Open[0],
            ledger.Incumbent.SharedChoices(),
            job.Rules,
            lab.Policy.Quantum(job, ledger, lab.Workers.Threads, isOnlyJob),
            DispatchPolicy.ReportInterval(lab.Workers.Threads)
        )
        {
            Priority = run.Priority,
            TakesOneJob = worker.TakesOneJob,
            IsScout = lease.IsScout,
            OpenStages = [.. job.Ledgers.Select(open => open.Id.Stage)],
        };
        var placed = new PlacedLease(this, ledger, lease, worker, grant, lab.Now);
        leases.Add(lease.Id, placed);
        lab.Workers.Add(placed);
        worker.LastJob = Id;
        lab.Send(grant);
        return placed;
    }

    private void Apply(Ledger ledger, ReportWork message, Solution[] witnesses)
    {
        LeaseId id = message.From.Lease;
        Incumbent before = ledger.Incumbent;

        // Later searches follow an earlier one's solutions, so those must not change any more.
        ReportOutcome outcome =
            ledger == run.Job.LedgerOf(ledger.Id.Stage) && !run.Job.IsComplete
                ? ledger.Apply(id, message.Holder, message.Sequence, message.Report, witnesses)
                : ReportOutcome.Stale;
        if (ledger.Incumbent != before)
            Announce(ledger, before);
        if (outcome == ReportOutcome.Applied)
            Record(leases[id], message.Report);
        lab.Send(
            outcome == ReportOutcome.Stale
                ? new LeaseEnded(message.From, message.Holder)
                : new ReportAccepted(message.From, message.Holder, message.Sequence)
        );
    }

    private void Announce(Ledger ledger, Incumbent before)
    {
        run.IsStopping |= ledger.Incumbent.IsOverfull;
        if (!ledger.Incumbent.IsShared)
            return;
        if (ledger.Incumbent.Beats(before))
            run.NoteImprovement();
        foreach (Solution better in ledger.Incumbent.Solutions.Except(before.Solutions))
            Publish(new IncumbentImproved(ledger.Id, better.Choices));
    }

    private void Publish(IncumbentImproved improvement)
    {
        published[improvement.Search] = (improvement, lab.Now);
        lab.Send(improvement);
    }

    private void Record(PlacedLease placed, SubtreeReport report)
    {
        run.AddStatistics(placed.Worker.Name, report.Done);
        account.Charge(report.ThreadTime);
        run.Spend(account.Claim(report.ThreadTime));
        placed.Worker.Done += report.Done;
        placed.ThreadTime += report.ThreadTime;
        placed.HasProgressed |= report.Done.Branches > 0;
        if (report.Done.Steals > 0)
            steals.Settle(placed);
        if (report.Open.Length > 0)
            return;
        if (placed.HasProgressed)
            Limits.NoteFit(placed.Worker);
        Drop(placed);
        placed.Worker.LastJob = Id;
        lab.Workers.JustFreed = placed.Worker;
    }

    // A job is to blame only if it had the node's memory to itself. So the node first takes one job at a time.
    private void LimitAfterOutOfMemory(Worker worker, WorkFailed failed)
    {
        worker.Leases.ForEach(placed => placed.IgnoresOutOfMemory = true);
        if (failed.SharedMemory && !worker.TakesOneJob && !Limits.IsTooLargeFor(worker))
        {
            worker.TakesOneJob = true;
            return;
        }

        Limits.Lower(worker, Math.Clamp(LeasesOn(worker), 1, Math.Max(1, worker.Threads)), failed.NeedsOver, lab.Now);
        if (!Limits.IsTooLargeFor(worker))
            return;
        worker.TakesOneJob = false;

        // On a cluster the job then waits for a larger machine. In one process none will come.
        if (lab.Policy.IsLocal)
            run.RunOutOfMemory();
    }

    private void Drop(PlacedLease placed)
    {
        steals.Settle(placed);
        leases.Remove(placed.Lease.Id);
        scouts.Remove(placed);
        lab.Workers.Remove(placed);
    }
}
