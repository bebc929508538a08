using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Jobs;

/// <summary>Turns stored jobs into ones that can be searched, which can take long.</summary>
internal sealed class JobLoader(Installation installation)
{
    private readonly ThrottledLog log = new(installation.Log);

    /// <summary>Null if it has ended, or cannot go on. No job's trouble may keep the others from loading.</summary>
    public JobRun? Load(StoredJob job)
    {
        try
        {
            job.NeedsUpgrade = false;
            Checkpoint saved = Checkpoint.Decode(job.Folder.Load(_ => { }));
            JobRun run = saved.RunOf(OpenToSearch(job, saved, saved.Rules));
            return !saved.HasEnded || Upgrade(job, saved, run) ? MarkLive(job, run, "goes on") : null;
        }
        catch (Exception error)
        {
            job.MarkFailed(error.Message);
            installation.Log($"warning: job {job.Header.Id} cannot go on: {error.Message}");
            return null;
        }
    }

    public Job OpenToSearch(StoredJob job, Checkpoint saved, SearchRules rules)
    {
        IProblem problem = installation.Model(job.Header.Model).Decode(job.Folder.ReadProblem(job.Header));
        Job restored = saved.OpenToSearch(problem, rules, job.Folder, "Submit the problem again.");
        if (restored.Doubt.Explain() is { } reason)
            installation.Log($"warning: job {restored.Id}: {reason}");
        return restored;
    }

    public JobRun MarkLive(StoredJob job, JobRun run, string how)
    {
        job.EndedRun = null;
        job.IsLive = true;
        installation.Log($"Job {job.Header.Id} ({LogText.Printable(job.Header.Name)}) {how}.");
        return run;
    }

    // True if a job that had finished by itself must be searched again.
    private bool Upgrade(StoredJob job, Checkpoint saved, JobRun run)
    {
        bool goesOn = saved.Status != SolveStatus.Stopped && !run.HasEnded;
        var upgraded = Checkpoint.Of(job.Header, saved.QueuedAt, run.Snapshot());
        try
        {
            job.Save(goesOn ? upgraded : upgraded with { SavedAt = saved.SavedAt, HasEnded = true, Failure = saved.Failure });
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            if (goesOn)
                job.ShowUnsaved(upgraded);
            log.Say($"warning: job {job.Header.Id} cannot be saved in this release's format ({error.Message.TrimEnd('.')}).");
        }

        return goesOn;
    }
}
