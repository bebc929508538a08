using System.Diagnostics;
using System.Diagnostics.CodeAnalysis;
using Siting.Messages;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Seed.Jobs;

/// <summary>
/// A job in the seed's folder. Clients see only its <see cref="Summary"/>, which changes only after a save. Any thread may read
/// it. It changes under its own lock, but for <see cref="EndedRun"/>, which the singleton sets, and while the singleton loads it.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A semaphore whose wait handle is never asked for holds nothing.")]
internal sealed class StoredJob(JobFolder folder, Checkpoint saved)
{
    private long lastSave = Stopwatch.GetTimestamp();
    private readonly SemaphoreSlim turn = new(1);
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
    public JobRun? EndedRun { get; set; }

    /// <summary>Its checkpoint says that it has ended. One whose files cannot be used may not say so.</summary>
    public bool IsSavedAsEnded { get; private set; } = saved.HasEnded;

    /// <summary>Whoever reads its state in order to replace it holds this lock.</summary>
    public async Task<IDisposable> LockAsync()
    {
        await turn.WaitAsync();
        return new Turn(turn);
    }

    public IDisposable? TryLock() => turn.Wait(0) ? new Turn(turn) : null;

    public bool IsDue(TimeSpan interval) => Stopwatch.GetElapsedTime(lastSave) >= JobFolder.Pause(interval, saveTook);

    public void Save(Checkpoint checkpoint)
    {
        lastSave = Stopwatch.GetTimestamp();
        Folder.Save(checkpoint.Encode());
        saveTook = Stopwatch.GetElapsedTime(lastSave);
        (QueuedAt, Summary) = (checkpoint.QueuedAt, checkpoint.Summary());
        IsSavedAsEnded = checkpoint.HasEnded;
        if (checkpoint.HasEnded)
            (IsLive, EndedRun) = (false, null);
    }

    /// <summary>For a proof that is in doubt, which must not be shown even while that cannot be saved.</summary>
    public void ShowUnsaved(Checkpoint unsaved) => Summary = unsaved.Summary();

    public void Warn(string warning) => Summary = Summary with { Warning = warning };

    /// <summary>For a job whose files cannot be used. They stay as they are.</summary>
    public void MarkFailed(string reason)
    {
        IsLive = false;
        Summary = Summary with { Phase = JobPhase.Failed, Warning = reason };
    }

    private sealed class Turn(SemaphoreSlim turn) : IDisposable
    {
        public void Dispose() => turn.Release();
    }
}
