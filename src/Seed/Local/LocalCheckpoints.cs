using System.Diagnostics;
using Siting.Formats;
using Siting.Formats.Problems;
using Siting.Messages;
using Siting.SearchCore.Engine;
using Siting.Seed.Dispatch;
using Siting.Seed.Storage;

namespace Siting.Seed.Local;

/// <summary>A local solve's checkpoints, in its output folder. Nothing touches the disk before the first is due.</summary>
internal sealed class LocalCheckpoints(string outputFolder, IStudy study, string name, Action<string> warn) : IDisposable
{
    private const string StartAfresh = "Leave --resume out to start afresh.";
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(2);
    private readonly string lockPath = Path.Combine(outputFolder, ".checkpoint.lock");
    private readonly DateTime begun = DateTime.UtcNow;
    private JobFolder folder = new(Path.Combine(outputFolder, "checkpoint"));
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
    /// <exception cref="InputException">The checkpoint is damaged, of a later release, of another problem, or in use.</exception>
    public JobRun? Resume(SearchRules rules)
    {
        if (!Exists)
            return null;
        held = InputException.Reading(lockPath, () => FolderLock.TryTake(lockPath))
            ?? throw new InputException(folder.Path, "another solve is using this checkpoint.", "Let that one end first.");
        Checkpoint stored = Load();
        byte[] problem = study.Problem.Encode();

        // An earlier release may have encoded the same problem otherwise.
        bool isSame =
            stored.Header.Model == study.Problem.Model.Name
            && stored.Header.Maximises == study.Maximises
            && (
                stored.Header.Problem == Blob.Of(problem)
                || study.Problem.Model.Decode(folder.ReadProblem(stored.Header)).Encode().AsSpan().SequenceEqual(problem)
            );
        if (!isSame)
            throw new InputException(
                folder.Path,
                "the problem or its data has changed since this checkpoint.",
                "Undo the change, or leave --resume out to start afresh."
            );
        Job job = stored.Resume(study.Problem, rules, folder, StartAfresh);
        header = stored.Header;
        if (job.ReopenedRoot)
            warn("this release branches differently, so the search starts again from its root, with the best answer and the bound kept.");
        return new JobRun(job, null, stored.History);
    }

    /// <summary>A disk that fails only draws a warning, and the last good checkpoint stays.</summary>
    public async Task SaveAsync(JobRun run, LedgerTurns turns)
    {
        try
        {
            JobHeader known = header ??= Create();
            long started = Stopwatch.GetTimestamp();
            folder.Save((await turns.Ask(() => Checkpoint.Of(known, begun, run))).Encode());
            (pause, hasWarned) = (JobFolder.Pause(Interval, Stopwatch.GetElapsedTime(started)), false);
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            if (!hasWarned)
                warn(
                    $"no checkpoint could be written to {folder.Path} ({error.Message.TrimEnd('.')}). The search goes on, and the last good checkpoint is kept."
                );
            hasWarned = true;
        }

        lastSave = Stopwatch.GetTimestamp();
    }

    /// <summary>For when the proof has been delivered. The checkpoint of another solve stays.</summary>
    public void Discard()
    {
        if (header is not null)
            folder.Delete();
        header = null;
    }

    public void Dispose()
    {
        if (held is null)
            return;
        held.Dispose();
        File.Delete(lockPath);
    }

    private Checkpoint Load()
    {
        try
        {
            return Checkpoint.Decode(folder.Load(warn));
        }
        catch (InvalidDataException)
        {
            throw new InputException(folder.Path, "this is no checkpoint that Siting wrote.", StartAfresh);
        }
    }

    private JobHeader Create()
    {
        Directory.CreateDirectory(outputFolder);
        held ??= FolderLock.TryTake(lockPath) ?? throw new IOException("another solve is using the folder");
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

        (byte[] problem, byte[] context) = (study.Problem.Encode(), study.EncodeContext());
        folder.Create(problem, context);
        return new JobHeader("local", name, study.Problem.Model.Name, study.Maximises, Blob.Of(problem), Blob.Of(context));
    }
}
