using Siting.Messages;
using Siting.Studies.Results;

namespace Siting.Library;

/// <summary>Where a job is on its way through a cluster.</summary>
public enum ClusterJobState
{
    /// <summary>Other jobs have the threads until its turn comes.</summary>
    Queued,

    /// <summary>No node offers it a thread, or it fits on none.</summary>
    Waiting,

    /// <summary>It is being searched.</summary>
    Running,

    /// <summary>It has reached its proof or its gap.</summary>
    Finished,

    /// <summary>By its time limit or by a user. It can be resumed.</summary>
    Stopped,

    /// <summary>By a fault of Siting. It keeps its solutions, and can be resumed.</summary>
    Failed,
}

/// <summary>A job as its seed last saved it.</summary>
public sealed class ClusterJob
{
    private readonly JobSummary job;

    internal ClusterJob(JobSummary job) => this.job = job;

    /// <summary>Names it in every call.</summary>
    public string Id => job.Job.Id;

    /// <summary>After its problem file, or that file's folder.</summary>
    public string Name => job.Job.Name;

    /// <summary>As <see cref="Problem.Model"/>.</summary>
    public string Model => job.Job.Model;

    /// <summary>Where it is.</summary>
    public ClusterJobState State => Enum.Parse<ClusterJobState>(job.Phase.ToString());

    /// <summary>Its weight while other jobs run beside it.</summary>
    public Priority Priority => Enum.Parse<Priority>(job.Priority.ToString());

    /// <summary>Its part of the time that the cluster's threads have searched of late, from 0 to 1.</summary>
    public double Share => job.Share;

    /// <summary>Why it has no thread, while it is queued or waiting.</summary>
    public string? WaitsBecause => job.WaitsBecause;

    /// <summary>It has finished, stopped or failed.</summary>
    public bool HasEnded => job.HasEnded;

    /// <summary>What it has proved. Null until it has ended.</summary>
    public Status? Status => HasEnded ? Answer.StatusOf(job.Status) : null;

    /// <summary>As <see cref="Answer.IsComplete"/>.</summary>
    public bool IsComplete => job.IsComplete;

    /// <summary>Its best answer, bound and effort.</summary>
    public SearchProgress Progress => SearchProgress.Of(job);

    /// <summary>In UTC, by the seed's clock.</summary>
    public DateTime SavedAt => job.SavedAt;

    /// <summary>Why it failed, or why it is not being saved.</summary>
    public string? Warning => job.Warning;

    /// <summary>Why it went back to its root, if it did and is not yet proved.</summary>
    public string? Note => job.Note;

    internal string StateName => State.ToString().ToLowerInvariant();

    internal string PriorityName => Priority.ToString().ToLowerInvariant();

    internal string? StatusName => HasEnded ? Result.Name(job.Status) : null;

    /// <summary>Why nothing seems to happen, if so.</summary>
    internal string? Notice =>
        this switch
        {
            { State: ClusterJobState.Failed, Warning: { } warning } => $"warning: job {Id} failed: {warning.Split('\n')[0]}",
            { Warning: { } warning } => $"warning: {warning}",
            { WaitsBecause: { } reason } => $"Job {Id} is waiting, since {reason}",
            _ => null,
        };
}
