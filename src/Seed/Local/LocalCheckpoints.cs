using System.Diagnostics;
using Siting.Messages;
using Siting.Node.Hosting;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Seed.Local;

/// <summary>What a job is stored with, and how a stored one is told to be the same input.</summary>
internal interface IJobInput
{
    string Name { get; }

    IProblem Problem { get; }

    bool Maximises { get; }

    byte[] EncodeContext();

    /// <summary>What to go on from, and whether the stored problem can stay as it is. Null if the user has changed the problem.</summary>
    /// <exception cref="StorageException">It is the checkpoint of another kind of search.</exception>
    (JobState State, bool IsSameProblem)? StateToResume(Checkpoint stored, JobFolder files, SearchRules rules);
}

/// <summary>A local solve's checkpoints, in its output folder. Nothing touches the disk before the first is due.</summary>
internal sealed class LocalCheckpoints(string outputFolder, IJobInput input, Action<string> warn) : IDisposable
{
    public const string StartAfresh = "Leave --resume out to start afresh.";
    private const string FolderName = "checkpoint";
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private readonly string lockPath = Path.Combine(outputFolder, ".checkpoint.lock");
    private readonly DateTime begun = DateTime.UtcNow;
    private JobFolder folder = new(Path.Combine(outputFolder, FolderName));
    private JobHeader? header;
    private FileStream? held;
    private TimeSpan pause = Interval;
    private long lastSave = Stopwatch.GetTimestamp();
    private bool hasWarned;

    public bool Exists => folder.HasCheckpoint;

    public bool IsDue => Stopwatch.GetElapsedTime(lastSave) >= pause;

    /// <summary>The checkpoint on disk is this solve's.</summary>
    public bool IsKept => header is not null && Exists;

    /// <summary>Null if there is nothing to resume.</summary>
    /// <exception cref="StorageException">The checkpoint is damaged, of a later release, of another problem, or in use.</exception>
    public JobRun? Resume(SearchRules rules)
    {
        if (!Exists)
            return null;
        held = StorageException.Reading(lockPath, () => FolderLock.TryTake(lockPath, FileOptions.DeleteOnClose))
            ?? throw new StorageException(folder.Path, "another solve is using this checkpoint.", "Let that one end first.");
        Checkpoint stored = Load(folder, warn);
        (JobState state, bool isSameProblem) = input.StateToResume(stored, folder, rules)
            ?? throw new StorageException(
                folder.Path,
                "the problem or its data has changed since this checkpoint.",
                "Undo the change, or leave --resume out to start afresh."
            );
        Job job = (stored with { State = state }).OpenToSearch(input.Problem, rules, folder, StartAfresh);

        // If the stored problem is another one, its folder will be set aside whole.
        header = isSameProblem ? stored.Header : null;
        if (job.Doubt.Explain() is { } reason)
            warn(reason);
        return (stored with { StopAt = null }).RunOf(job);
    }

    /// <summary>The checkpoint in an output folder. Null if it has none.</summary>
    /// <exception cref="StorageException">It is damaged, or of a later release.</exception>
    public static (Checkpoint Saved, JobFolder Files)? Find(string outputFolder, Action<string> warn) =>
        new JobFolder(Path.Combine(outputFolder, FolderName)) is { HasCheckpoint: true } folder ? (Load(folder, warn), folder) : null;

    /// <summary>Saves a job that has ended in a new temporary folder, and returns that. Null if the disk fails there too.</summary>
    public string? Rescue(RunSnapshot run)
    {
        try
        {
            Memory.GiveBack();
            string rescue = Directory.CreateTempSubdirectory("siting-").FullName;
            var copy = new JobFolder(Path.Combine(rescue, FolderName));
            copy.Save(Checkpoint.Of(Create(copy), begun, run).Encode());
            return rescue;
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error) || error is OutOfMemoryException)
        {
            return null;
        }
    }

    /// <summary>A disk that fails, or a lack of memory, only draws a warning, and the last good checkpoint stays.</summary>
    public void Save(RunSnapshot run)
    {
        if (run.KeepsLastCheckpoint && IsKept)
            return;
        try
        {
            JobHeader known = header ??= Create();
            long started = Stopwatch.GetTimestamp();
            folder.Save(Checkpoint.Of(known, begun, run).Encode());
            pause = JobFolder.Pause(Interval, Stopwatch.GetElapsedTime(started));
            hasWarned = false;
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error) || error is OutOfMemoryException)
        {
            string cause = error is OutOfMemoryException ? "too little memory" : error.Message.TrimEnd('.');
            if (!hasWarned)
                warn(
                    $"no checkpoint could be written to {folder.Path} ({cause}). The search goes on, and the last good checkpoint is kept."
                );
            hasWarned = true;
        }

        lastSave = Stopwatch.GetTimestamp();
    }

    /// <summary>For when the proof has been delivered. The checkpoint of another solve stays.</summary>
    public void Discard()
    {
        if (!IsKept)
            return;

        // The lock was let go when the search ended, so another solve may have used the folder since.
        using (this)
        {
            held ??= FolderLock.TryTake(lockPath, FileOptions.DeleteOnClose);
            if (held is not null && folder.TryLoad(_ => { }) is { } saved && Checkpoint.Decode(saved).Header == header)
                folder.Delete();
        }

        header = null;
    }

    public void Dispose()
    {
        held?.Dispose();
        held = null;
    }

    private static Checkpoint Load(JobFolder folder, Action<string> warn)
    {
        try
        {
            return Checkpoint.Decode(folder.Load(warn));
        }
        catch (InvalidDataException)
        {
            throw new StorageException(folder.Path, "this is no checkpoint that Siting wrote.", StartAfresh);
        }
    }

    private JobHeader Create()
    {
        Directory.CreateDirectory(outputFolder);
        held ??= FolderLock.TryTake(lockPath, FileOptions.DeleteOnClose) ?? throw new IOException("another solve is using the folder");
        if (Exists)
        {
            // Forgetting --resume must not cost days of work.
            string aside = Path.Combine(Directory.CreateDirectory(Path.Combine(outputFolder, "previous")).FullName, "checkpoint");
            for (int copy = 2; Path.Exists(aside); copy++)
                aside = Path.Combine(outputFolder, "previous", $"checkpoint-{copy}");
            Directory.Move(folder.Path, aside);
            warn($"an earlier run's checkpoint was moved to {aside}.");
            folder = new JobFolder(folder.Path);
        }

        return Create(folder);
    }

    private JobHeader Create(JobFolder target)
    {
        (byte[] problem, byte[] context) = (input.Problem.Encode(), input.EncodeContext());
        target.Create(problem, context);
        return new JobHeader("local", input.Name, input.Problem.Model.Name, input.Maximises, Blob.Of(problem), Blob.Of(context));
    }
}
