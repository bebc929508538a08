using Siting.Messages;

namespace Siting.Seed.Dispatch;

/// <summary>
/// Keeps every offered thread busy with the unfinished jobs. It reads no clock and knows no actor, so a simulator can drive it.
/// One thread calls it at a time, and no call takes long: what may is handed out as a <see cref="Chore"/>.
/// </summary>
internal sealed class Dispatcher
{
    private static readonly TimeSpan ReviewInterval = TimeSpan.FromMilliseconds(50);
    private readonly List<JobDispatch> jobs = [];
    private readonly DispatchContext lab;
    private readonly Scheduler scheduler;
    private TimeSpan reviewedAt;

    public Dispatcher(DispatchPolicy policy, Action<IWireMessage> send)
    {
        lab = new DispatchContext(policy, send);
        scheduler = new Scheduler(jobs, lab, (job, worker) => Guard(job, () => job.Grant(worker, jobs.Count == 1)));
    }

    /// <summary>Raised once for each job, when it is complete or has stopped. The job is then the listener's.</summary>
    public event Action<JobRun>? JobEnded;

    public IReadOnlyDictionary<string, Worker> Workers => lab.Workers.Workers;

    /// <inheritdoc cref="DispatchContext.Now"/>
    public TimeSpan Now => lab.Now;

    public bool IsSearching => jobs.Exists(job => job.Leases.Count > 0);

    public JobRun? Find(string job) => Dispatching(job)?.Run;

    public Dictionary<string, JobStanding> Standings() => JobStanding.Of(jobs, Workers.Values);

    /// <summary>After each call, the host takes these until there is none, and passes their results to <see cref="Finish"/>.</summary>
    public Chore? NextChore() => lab.Chores.TryDequeue(out Chore? chore) ? chore : null;

    /// <summary>A job that is here already stays as it is.</summary>
    public void Submit(JobRun run)
    {
        if (Find(run.Job.Id) is not null)
            return;
        jobs.ForEach(job => job.Account.Fade());
        jobs.Add(new JobDispatch(run, new ThreadAccount(run.Priority, scheduler.VirtualTime), lab));
        Dispatch();
    }

    public void Stop(JobRun run)
    {
        run.IsStopping = true;
        Dispatch();
    }

    /// <summary>Gives a job up at once, as last reported and without ending it. Null if it is not here.</summary>
    public JobRun? Withdraw(string id)
    {
        if (Dispatching(id) is not { } job)
            return null;
        Guard(job, job.RevokeAll);
        Remove(job);
        job.Run.ForgetChores();
        Dispatch();
        return job.Run;
    }

    public void Receive(IWireMessage message)
    {
        switch (message)
        {
            case OfferThreads offer:
                Enrol(offer);
                break;
            case ReportWork report when Dispatching(report.From.Lease.Search.Job) is { } job:
                Guard(job, () => job.Receive(report));
                break;
            case ReportWork late:
                lab.Send(new LeaseEnded(late.From, late.Holder));
                break;
            case WorkFailed failed when Dispatching(failed.From.Lease.Search.Job) is { } job:
                Guard(job, () => job.Receive(failed));
                break;
        }

        Dispatch();
    }

    public void Finish(ChoreResult result)
    {
        if (jobs.Find(job => job.Run == result.Run) is not { } owner)
            return;
        Guard(owner, () => owner.Finish(result));
        Dispatch();
    }

    /// <summary>Takes back a node's work as last reported.</summary>
    public void Lose(string node)
    {
        if (!Workers.TryGetValue(node, out Worker? worker))
            return;
        while (worker.Leases is [var placed, ..])
            Guard(placed.Job, () => placed.Job.Revoke(placed));
        jobs.ForEach(job => job.Limits.Forget(worker));
        lab.Workers.Remove(worker);
        Dispatch();
    }

    /// <summary>Ends a job at once after a fault of ours, or every job if the fault belongs to none.</summary>
    public void Abandon(Exception error, bool isLedgerWhole = false, string? only = null)
    {
        foreach (JobDispatch job in jobs.Where(job => job.Id == (only ?? job.Id)))
            job.Abandon(error, isLedgerWhole);
        Dispatch();
    }

    /// <summary>Moves the clock on, and acts on time limits and silences.</summary>
    public void Tick(TimeSpan elapsed)
    {
        lab.Now += elapsed;
        foreach (JobDispatch job in jobs)
            Guard(job, () => job.Tick(elapsed, jobs.Count == 1));
        bool isReviewDue = Now - reviewedAt >= ReviewInterval;
        if (isReviewDue)
        {
            reviewedAt = Now;
            foreach (Worker silent in Workers.Values.Where(worker => Now - worker.LastHeard > lab.Policy.Silence).ToList())
                Lose(silent.Node);
            jobs.ForEach(job => Guard(job, job.Review));
        }

        Dispatch();
        if (!isReviewDue)
            return;
        scheduler.Preempt();
        scheduler.SendScouts();
    }

    // A fault may have left this job's ledger half changed. It says nothing about the other jobs.
    private static void Guard(JobDispatch job, Action step)
    {
        try
        {
            step();
        }
        catch (Exception error)
        {
            job.Abandon(error, isLedgerWhole: false);
        }
    }

    private JobDispatch? Dispatching(string id) => jobs.Find(job => job.Id == id);

    private void Enrol(OfferThreads offer)
    {
        Worker worker = lab.Workers.Enrol(offer.Node);
        (worker.Name, worker.Absence, worker.LastHeard) = (offer.Name, offer.Absence, Now);
        lab.Workers.SetThreads(worker, offer.Threads);
        if (offer.Threads == 0)
            worker.Leases.ForEach(placed => placed.Job.Recall(placed));
    }

    private void Dispatch()
    {
        for (int at = 0; at < jobs.Count; at++)
        {
            JobDispatch job = jobs[at];
            Guard(job, job.Advance);
            if (job.Run.HasEnded)
            {
                Remove(jobs[at--]);
                job.Run.End();
                JobEnded?.Invoke(job.Run);
            }
            else if (job.Run.IsStopping)
            {
                foreach (PlacedLease placed in job.Leases)
                    job.Recall(placed);
            }
        }

        scheduler.GiveOutThreads();
    }

    // With one job fewer, the others may fit side by side again.
    private void Remove(JobDispatch job)
    {
        jobs.Remove(job);
        foreach (Worker worker in Workers.Values)
            worker.TakesOneJob = false;
    }
}
