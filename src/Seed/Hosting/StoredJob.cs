using System.Diagnostics;
using Siting.Messages;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Seed.Hosting;

/// <summary>
/// A job in the seed's folder. Clients see only its <see cref="Summary"/>, which changes only after a save. Any thread may read
/// it. It changes under the store's lock on the disk, but for <see cref="Last"/>, which the singleton sets.
/// </summary>
internal sealed class StoredJob(JobFolder folder, Checkpoint saved)
{
    private long lastSave = Stopwatch.GetTimestamp();
    private TimeSpan saveTook;

    public JobFolder Folder { get; } = folder;

    public JobHeader Header { get; } = saved.Header;

    public DateTime QueuedAt { get; private set; } = saved.QueuedAt;

    public JobSummary Summary { get; private set; } = saved.Summary();

    /// <summary>It is the singleton's, or has ended there and is yet to be saved so.</summary>
    public bool IsLive { get; set; } = !saved.HasEnded;

    /// <summary>It is stored in format 1, which does not say how its branches were closed.</summary>
    public bool NeedsUpgrade { get; set; } = saved.State.Closing is null;

    /// <summary>As the singleton gave it back, until its end is on disk.</summary>
    public JobRun? Last { get; set; }

    public bool IsDue(TimeSpan interval) => Stopwatch.GetElapsedTime(lastSave) >= JobFolder.Pause(interval, saveTook);

    public void Save(Checkpoint checkpoint)
    {
        lastSave = Stopwatch.GetTimestamp();
        Folder.Save(checkpoint.Encode());
        saveTook = Stopwatch.GetElapsedTime(lastSave);
        (QueuedAt, Summary) = (checkpoint.QueuedAt, checkpoint.Summary());
        if (checkpoint.HasEnded)
            (IsLive, Last) = (false, null);
    }

    /// <summary>For a proof that is in doubt, which must not be shown even while that cannot be saved.</summary>
    public void Withdraw(Checkpoint unsaved) => Summary = unsaved.Summary();

    public void Warn(string warning) => Summary = Summary with { Warning = warning };

    /// <summary>For a job whose files cannot be used. They stay as they are.</summary>
    public void MarkFailed(string reason)
    {
        IsLive = false;
        Summary = Summary with { Phase = JobPhase.Failed, Warning = reason };
    }
}
