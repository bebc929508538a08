using System.Diagnostics;
using Siting.Messages;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Seed.Hosting;

/// <summary>A job in the seed's folder. Clients see only its <see cref="Summary"/>, which changes only after a save.</summary>
internal sealed class StoredJob(JobFolder folder, Checkpoint saved)
{
    private long lastSave = Stopwatch.GetTimestamp();
    private TimeSpan saveTook;

    public JobFolder Folder { get; } = folder;

    public JobHeader Header { get; } = saved.Header;

    public DateTime QueuedAt { get; private set; } = saved.QueuedAt;

    public JobSummary Summary { get; private set; } = saved.Summary();

    /// <summary>Null once it has ended and that is on disk.</summary>
    public JobRun? Run { get; set; }

    public bool IsDue(TimeSpan interval) => Stopwatch.GetElapsedTime(lastSave) >= JobFolder.Pause(interval, saveTook);

    public void Save(Checkpoint checkpoint)
    {
        lastSave = Stopwatch.GetTimestamp();
        Folder.Save(checkpoint.Encode());
        saveTook = Stopwatch.GetElapsedTime(lastSave);
        (QueuedAt, Summary) = (checkpoint.QueuedAt, checkpoint.Summary());
        if (checkpoint.HasEnded)
            Run = null;
    }

    public void Warn(string warning) => Summary = Summary with { Warning = warning };

    /// <summary>For a job whose files cannot be used. They stay as they are.</summary>
    public void MarkFailed(string reason) => Summary = Summary with { Phase = JobPhase.Failed, Warning = reason };
}
