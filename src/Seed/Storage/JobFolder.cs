using Siting.Messages;

namespace Siting.Seed.Storage;

/// <summary>One job on disk: its problem and context, written once, and its last two checkpoints.</summary>
internal sealed class JobFolder(string folder)
{
    private const string Problem = "problem",
        Context = "context",
        Latest = "checkpoint",
        Previous = "checkpoint.previous";
    private bool latestIsDamaged;

    public string Path => folder;

    /// <summary>On a seed, the job's id.</summary>
    public string Name => System.IO.Path.GetFileName(folder);

    /// <summary>False for a folder whose job was never accepted.</summary>
    public bool HasCheckpoint => File.Exists(In(Latest)) || File.Exists(In(Previous));

    /// <summary>How long to wait after a save that took this long, so that saving stays a small share of the time.</summary>
    public static TimeSpan Pause(TimeSpan least, TimeSpan lastSave) =>
        TimeSpan.FromSeconds(Math.Max(least.TotalSeconds, Math.Min(5, 50 * lastSave.TotalSeconds)));

    public void Create(byte[] problem, byte[] context)
    {
        Directory.CreateDirectory(folder);
        ChecksummedFile.Write(In(Problem), problem);
        ChecksummedFile.Write(In(Context), context);
        DurableFile.FlushFolder(System.IO.Path.GetDirectoryName(System.IO.Path.GetFullPath(folder))!);
    }

    public void Save(byte[] checkpoint)
    {
        ChecksummedFile.Write(In(Latest), checkpoint, latestIsDamaged ? null : In(Previous));
        latestIsDamaged = false;
    }

    /// <summary>The latest checkpoint that is whole. An older one only repeats some work.</summary>
    /// <exception cref="StorageException">There is none, or a later release wrote it.</exception>
    public byte[] Load(Action<string> warn) => TryLoad(warn) ?? throw Damaged(Latest);

    /// <exception cref="StorageException">A later release wrote it.</exception>
    public byte[]? TryLoad(Action<string> warn)
    {
        if (ChecksummedFile.Read(In(Latest)) is { } latest)
            return latest;
        latestIsDamaged = true;
        byte[]? previous = ChecksummedFile.Read(In(Previous));
        if (previous is not null && File.Exists(In(Latest)))
            warn($"{In(Latest)} is damaged, so the checkpoint before it is used. Some seconds of work are repeated.");
        return previous;
    }

    /// <exception cref="StorageException">It is damaged, or a later release wrote it.</exception>
    public byte[] ReadProblem(JobHeader header) => Read(Problem, header.Problem);

    /// <inheritdoc cref="ReadProblem"/>
    public byte[] ReadContext(JobHeader header) => Read(Context, header.Context);

    /// <summary>The checkpoints go first, so that a crash halfway leaves no job.</summary>
    public void Delete()
    {
        if (!Directory.Exists(folder))
            return;
        foreach (string name in new[] { Previous, Latest, Problem, Context })
        {
            File.Delete(In(name));
            File.Delete(In(name + ".draft"));
        }

        if (!Directory.EnumerateFileSystemEntries(folder).Any())
            Directory.Delete(folder);
    }

    private byte[] Read(string name, Blob expected) =>
        ChecksummedFile.Read(In(name)) is { } bytes && Blob.Of(bytes) == expected ? bytes : throw Damaged(name);

    private StorageException Damaged(string name) =>
        new(In(name), "this is damaged or missing, and there is no whole copy.", "Restore it from a backup, or solve the problem afresh.");

    private string In(string name) => System.IO.Path.Combine(folder, name);
}
