using Siting.Formats.Problems;
using Siting.Formats.Results;
using Siting.Messages;
using Siting.Node.Transport;
using Siting.Seed.Clients;

namespace Siting.Cli.Cluster;

/// <summary>Shows a cluster's job as if it ran here.</summary>
internal static class RemoteJob
{
    /// <summary>Returns when the job has ended, or as it stands when the wait is stopped.</summary>
    public static async Task<JobSummary> FollowAsync(ClusterClient client, JobSummary job, CancellationToken stop)
    {
        using var line = new ProgressLine();
        string? lastNotice = null;
        try
        {
            return await client.WaitAsync(
                job.Job.Id,
                soFar =>
                {
                    job = soFar;
                    string? notice = JobWords.Notice(job);
                    if (notice is not null && notice != lastNotice)
                        line.Interrupt(notice);
                    lastNotice = notice;
                    if (job.Phase == JobPhase.Running)
                        line.Show(job.Objective, job.Bound, job.Gap, job.Entries, job.Searched, job.Branches);
                },
                stop
            );
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested)
        {
            return job;
        }
    }

    /// <param name="study">Null on a PC that has no copy of the input.</param>
    public static async Task<Result> FetchAsync(ClusterClient client, JobSummary job, IStudy? study, string joinHint)
    {
        string id = job.Job.Id;
        if (job.Phase == JobPhase.Failed)
            throw new ClusterException(
                ClusterTrouble.Refused,
                $"job {id} failed, and it is not your input's fault. "
                    + $"It keeps its solutions for: siting resume {id}{joinHint}\nPlease report this: {job.Warning}"
            );
        if (!job.HasEnded)
            Console.Error.WriteLine(
                $"warning: job {id} is still {JobWords.State(job)}, so this is its best so far. "
                    + $"For its end, run: siting result {id} --wait{joinHint}"
            );
        FetchedJob fetched = await client.FetchAsync(id, study);
        study ??= ProblemFile.Restore(fetched.Problem, fetched.Context);
        return new Result(study, fetched.Progress.Outcome, fetched.Progress.History, fetched.Progress.History.Searched);
    }
}
