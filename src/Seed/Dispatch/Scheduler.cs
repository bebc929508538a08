namespace Siting.Seed.Dispatch;

/// <summary>Weighted fair sharing of the lab's threads: a free one goes to the job that is furthest behind its share.</summary>
/// <param name="jobs">The dispatcher's own list.</param>
/// <param name="grant">Leases one of the job's branches to the node, or ends the job.</param>
internal sealed class Scheduler(List<JobDispatch> jobs, DispatchContext lab, Action<JobDispatch, Worker> grant)
{
    // Each guest holds a workspace on its node while it waits for its turn.
    private const int MostGuests = 4;

    // More would only find the same solutions, and the seed values each of them.
    private const int MostScouts = 32;

    // What a lease counts for before it has reported. Without it, one job would take all threads that come free at once.
    private const double SecondsOfALease = 2;

    // The most of its share that a job saves up while it cannot use it, and the most that it can owe.
    private const double SecondsSaved = 5,
        SecondsOwed = 15;

    // For each of its threads, how long a node stays with a job where a change costs much: with more jobs than it has spare
    // workspaces it builds tables, and with memory for one job it downloads.
    private const double SecondsOfAStay = 5,
        SecondsOfACrampedStay = 20;
    private const int FewJobs = 4;

    private static readonly TimeSpan GuestAfter = TimeSpan.FromMilliseconds(300),
        MoveAfter = TimeSpan.FromSeconds(1),
        RecallAfter = TimeSpan.FromSeconds(10);

    /// <summary>A new job neither owes nor is owed anything for the time before it came.</summary>
    public double VirtualTime => jobs.Select(job => job.Account.VirtualTime).DefaultIfEmpty().Min();

    // Other jobs have a better use for idle threads, and for memory.
    private bool MayScout => jobs is [{ Limits.Any: false }];

    /// <summary>Fills the idle threads, and has subtrees share where a job lacks the branches for its threads.</summary>
    public void GiveOutThreads()
    {
        foreach (JobDispatch job in jobs)
            job.DismissScouts(MayScout ? job.Waiting - lab.Workers.IdleThreads : job.Scouts);
        while (jobs.Exists(job => job.Waiting > 0) && (FreeThread() ?? Reserve()) is var (job, worker))
            Grant(job, worker);
        lab.Workers.JustFreed = null;
        foreach (JobDispatch job in jobs)
            job.AskToShare(Math.Max(lab.Workers.IdleThreads + job.Scouts, Lacking(job)));
    }

    /// <summary>For the threads that are still idle.</summary>
    public void SendScouts()
    {
        if (!MayScout)
            return;
        foreach (
            Worker worker in lab
                .Workers.Idle.SelectMany(idle => Enumerable.Repeat(idle, idle.IdleThreads))
                .Take(MostScouts - jobs[0].Scouts)
                .ToList()
        )
            jobs[0].Scout(worker);
    }

    /// <summary>For threads that do not come free: one branch can take minutes, and a crowded search hands nothing back.</summary>
    public void Preempt()
    {
        if (jobs.Count == 1)
            return;
        foreach (JobDispatch job in jobs)
        {
            TimeSpan wait = job.Account.IsNew || jobs.Count <= FewJobs ? GuestAfter : TimeSpan.FromSeconds(SecondsOfAStay * jobs.Count);
            if (job.Starved >= wait && job.Waiting > 0 && HostFor(job) is { } host)
                Grant(job, host);
        }

        foreach (JobDispatch behind in jobs)
            RecallFor(behind);
        RecallForIdleThreads();
    }

    private static double VirtualFinishTime(JobDispatch job) =>
        job.Account.VirtualTime + (job.Leases.Count * SecondsOfALease / job.Account.Weight);

    private int FairThreads(JobDispatch job)
    {
        int weights = jobs.Where(other => other == job || other.Leases.Count > 0).Sum(other => other.Account.Weight);
        return (int)Math.Ceiling((double)lab.Workers.Threads * job.Account.Weight / weights);
    }

    // The threads that would bring it level with the job that is furthest ahead, up to twice its share.
    private int Lacking(JobDispatch job)
    {
        if (jobs.Count == 1)
            return 0;
        double behind = jobs.Max(other => other.Leases.Count > 0 ? VirtualFinishTime(other) : 0) - VirtualFinishTime(job);
        return (int)
            Math.Min(behind * job.Account.Weight / SecondsOfALease, Math.Min(lab.Workers.Threads, 2 * FairThreads(job)) - job.Leases.Count);
    }

    // In virtual time, so that a lighter job stays for less, and need not wait minutes to make up for it.
    private double Stay(Worker worker) =>
        worker.TakesOneJob || jobs.Count > FewJobs
            ? worker.Threads * (worker.TakesOneJob ? SecondsOfACrampedStay : SecondsOfAStay) / jobs.Max(job => job.Account.Weight)
            : 0;

    private JobDispatch? FurthestBehind(Worker worker)
    {
        double stay = Stay(worker);
        double Bonus(JobDispatch job) =>
            job.Account.IsNew ? 2 * stay
            : job.Id == worker.LastJob ? stay
            : 0;
        return jobs.Where(job => job.Waiting > 0 && job.FitsOn(worker)).MinBy(job => VirtualFinishTime(job) - Bonus(job));
    }

    // A cramped node's threads wait until the job before has left it.
    private (JobDispatch, Worker)? Place(Worker worker) =>
        FurthestBehind(worker) is { } job && (!worker.TakesOneJob || job.LeasesOn(worker) == worker.Leases.Count) ? (job, worker) : null;

    private (JobDispatch, Worker)? FreeThread() => lab.Workers.Idle.Select(Place).FirstOrDefault(place => place is not null);

    private (JobDispatch, Worker)? Reserve() =>
        lab.Workers.JustFreed is { } freed
        && freed.Leases.Count < lab.Policy.MostLeases(freed)
        && Place(freed) is var (job, _)
        && job.Waiting > FairThreads(job)
            ? (job, freed)
            : null;

    // A job without a thread takes turns on one of a job that is ahead. The search there is paused and loses nothing.
    private Worker? HostFor(JobDispatch guest) =>
        lab
            .Workers.Workers.Values.Where(worker =>
                worker is { Threads: > 0, TakesOneJob: false }
                && worker.Leases.Count < lab.Policy.MostLeases(worker) + MostGuests
                && guest.FitsOn(worker)
                && worker.Leases.Exists(placed => placed.Job.Account.VirtualTime >= guest.Account.VirtualTime)
            )
            .MinBy(worker => (worker.Leases.Count - worker.Threads, -worker.Leases.Max(placed => placed.LastHeard)));

    // A recall loses the branch in hand. It spares a lease that has finished none, or two jobs could undo each other for ever.
    private void RecallFor(JobDispatch behind)
    {
        int owed = Math.Min(behind.Waiting, Lacking(behind));
        if (owed <= 0)
            return;
        PlacedLease[] ahead =
        [
            .. jobs.Where(job => VirtualFinishTime(job) > VirtualFinishTime(behind))
                .SelectMany(job => job.Leases)
                .Where(placed =>
                    placed.HasProgressed && lab.Now - placed.GrantedAt > RecallAfter && FurthestBehind(placed.Worker) == behind
                )
                .OrderBy(placed => placed.GrantedAt)
                .Take(owed),
        ];
        foreach (PlacedLease placed in ahead)
            placed.Job.Recall(placed);
    }

    // A guest that came while all were busy moves to a thread of its own, unless that would lose much of a long branch.
    private void RecallForIdleThreads()
    {
        if (lab.Workers.IdleThreads == 0)
            return;
        PlacedLease[] guests =
        [
            .. (
                from worker in lab.Workers.Workers.Values
                where worker.Threads > 0 && worker.Leases.Count > worker.Threads
                let guest = worker.Leases[^1]
                where lab.Now - guest.GrantedAt > MoveAfter && (guest.HasProgressed || guest.ThreadTime < RecallAfter)
                where lab.Workers.Idle.Any(idle => !idle.TakesOneJob && guest.Job.FitsOn(idle))
                select guest
            ).Take(lab.Workers.IdleThreads),
        ];
        foreach (PlacedLease guest in guests)
            guest.Job.Recall(guest);
    }

    private void Grant(JobDispatch job, Worker worker)
    {
        // Without these limits, an hour on one thread or a minute alone in the lab would later shut a job out for long.
        double perSecond = (double)lab.Workers.Threads / jobs.Sum(each => each.Account.Weight),
            stay = Stay(worker),
            now = job.Account.VirtualTime;
        foreach (JobDispatch other in jobs)
        {
            double least = other.Waiting > 0 && other.FitsOn(worker) ? double.NegativeInfinity : now - (SecondsSaved * perSecond),
                most = now + (SecondsOwed * perSecond) + (SecondsOfALease / other.Account.Weight) + stay;
            other.Account.VirtualTime = Math.Clamp(other.Account.VirtualTime, least, most);
        }

        grant(job, worker);
    }
}
