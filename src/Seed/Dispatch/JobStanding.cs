using Siting.Messages;

namespace Siting.Seed.Dispatch;

/// <summary>What a job gets of the lab, or why it gets nothing.</summary>
/// <param name="Share">Its part of the threads' time of late.</param>
/// <param name="WaitsBecause">Ends the sentence "It is waiting, since".</param>
internal sealed record JobStanding(JobPhase Phase, double Share, string? WaitsBecause)
{
    // Shorter waits for a turn are part of running.
    private static readonly TimeSpan LongWait = TimeSpan.FromSeconds(5);

    public static Dictionary<string, JobStanding> Of(IReadOnlyList<JobDispatch> jobs, IEnumerable<Worker> workers)
    {
        Worker[] all = [.. workers],
            offering = [.. all.Where(worker => worker.Threads > 0)];
        JobDispatch[] placeable = [.. jobs.Where(job => !offering.All(job.Limits.IsTooLargeFor))];
        double total = placeable.Sum(job => job.Account.Lately);
        JobStanding Standing(JobDispatch job)
        {
            if (!placeable.Contains(job))
                return new JobStanding(JobPhase.Waiting, 0, offering.Length == 0 ? NoThreads(all) : TooLarge(job.Limits.NeedsOver));
            double share = total > 0 ? job.Account.Lately / total : 0;
            return job.Starved < LongWait
                ? new JobStanding(JobPhase.Running, share, null)
                : new JobStanding(JobPhase.Queued, share, "other jobs have the threads until its turn comes.");
        }

        return jobs.ToDictionary(job => job.Id, Standing);
    }

    private static string NoThreads(Worker[] workers) =>
        workers.Length == 0
            ? "no node offers it a thread. Start one with: siting node --join JOIN"
            : "no node offers it a thread: "
                + string.Join(
                    ", ",
                    workers.CountBy(worker => worker.Absence).OrderBy(kind => kind.Key).Select(kind => $"{kind.Value} {kind.Key.Words()}")
                )
                + ".";

    private static string TooLarge(long bytes) =>
        $"it fits on no node: one thread needs more than {(bytes > 0 ? $"{bytes >> 20:N0} MB" : "any has")}. "
        + "Start a node with more memory, or raise a node's --max-memory.";
}
