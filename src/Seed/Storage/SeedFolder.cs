using System.Text;
using Siting.SearchCore.Engine;
using Siting.Transport;

namespace Siting.Seed.Storage;

/// <summary>A seed's data folder, which one seed holds at a time.</summary>
internal sealed class SeedFolder : IDisposable
{
    public const string JoinName = "join.txt",
        NodeJoinName = "node-join.txt";

    private const string IdentityName = "identity",
        RecordName = "record",
        Copy = ".copy";
    private readonly string folder;
    private readonly FileStream held;

    /// <exception cref="StorageException">It cannot be written, or another seed holds it.</exception>
    public SeedFolder(string folder)
    {
        this.folder = folder;
        try
        {
            Directory.CreateDirectory(In("jobs"));
            held = FolderLock.TryTake(In("lock"))
                ?? throw new StorageException(
                    folder,
                    "another seed is running on this folder.",
                    "Stop that one, or give this one its own --data."
                );
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error) || error is ArgumentException)
        {
            throw new StorageException(
                folder,
                $"a seed cannot keep its data here ({error.Message.TrimEnd('.')}).",
                "Choose another folder with --data."
            );
        }
    }

    public string JoinFile => In(JoinName);

    public string NodeJoinFile => In(NodeJoinName);

    /// <summary>Where release 1.0.0 put the jobs that it could not merge. Their folders are not named by their ids.</summary>
    public IEnumerable<JobFolder> SetAside =>
        Directory.Exists(In("set-aside")) ? Directory.GetDirectories(In("set-aside")).Select(path => new JobFolder(path)) : [];

    public IEnumerable<JobFolder> Jobs => Directory.GetDirectories(In("jobs")).Select(path => new JobFolder(path));

    /// <summary>The first thing in a folder that no seed puts there. Null if there is none, or no such folder.</summary>
    public static string? FirstForeignEntry(string folder)
    {
        string[] own = [IdentityName, RecordName, "jobs", "set-aside", "lock", "join", "node-join", "dashboard"];
        return Directory.Exists(folder)
            ? Directory.EnumerateFileSystemEntries(folder).FirstOrDefault(path => !own.Contains(Path.GetFileName(path).Split('.')[0]))
            : null;
    }

    /// <summary>An id names a folder, so it may hold nothing that leads out of it.</summary>
    public static bool IsJobId(string id) => id.Length is > 0 and <= 32 && id.All(char.IsAsciiLetterOrDigit);

    public JobFolder Job(string id) =>
        IsJobId(id)
            ? new JobFolder(Path.Combine(In("jobs"), id))
            : throw new ArgumentException("A job's id is letters and digits.", nameof(id));

    /// <summary>Null in a new folder.</summary>
    /// <exception cref="StorageException">It is damaged, or a later release wrote it.</exception>
    public SeedIdentity? ReadIdentity()
    {
        if (ReadTwice(IdentityName, "Delete both. The seed then keeps its jobs and makes a new join string.") is not { } bytes)
            return null;
        using BinaryReader reader = Bytes.Read(bytes);
        return new SeedIdentity(reader.ReadString(), HostPort.Parse(reader.ReadString())!)
        {
            Term = reader.ReadInt64(),
            IsStandby = reader.ReadBoolean(),
            Partner = HostPort.Parse(reader.ReadString()),
        };
    }

    /// <inheritdoc cref="ReadIdentity"/>
    public LabRecord ReadRecord() =>
        ReadTwice(RecordName, "Delete both. The seed then keeps its jobs, drains no node and makes a new node-join.txt.") is { } bytes
            ? LabRecord.Decode(bytes)
            : LabRecord.Empty;

    public void WriteRecord(LabRecord record) => WriteTwice(RecordName, record.Encode());

    /// <exception cref="StorageException">A later release wrote one of the jobs.</exception>
    public void RefuseLaterFormats()
    {
        foreach (JobFolder job in Jobs)
            job.TryLoad(_ => { });
    }

    public void WriteIdentity(SeedIdentity identity)
    {
        byte[] bytes = Bytes.Write(writer =>
        {
            writer.Write(identity.Token);
            writer.Write(identity.Address.ToString());
            writer.Write(identity.Term);
            writer.Write(identity.IsStandby);
            writer.Write(identity.Partner?.ToString() ?? "");
        });
        WriteTwice(IdentityName, bytes);
    }

    public void WriteJoin(JoinString join, LabRecord record)
    {
        WriteLine(NodeJoinFile, new JoinString(Tokens.ForNodes(join.Token, record.NodeTokenEdition), join.Seeds).Reveal());
        WriteLine(JoinFile, join.Reveal());
    }

    /// <summary>Returns the file's path.</summary>
    public string WriteDashboardAddress(string url) => WriteLine(In("dashboard.txt"), url);

    public void Dispose() => held.Dispose();

    private static string WriteLine(string path, string line)
    {
        if (!File.Exists(path) || File.ReadAllText(path) != line + "\n")
            DurableFile.Write(path, [Encoding.ASCII.GetBytes(line + "\n")]);
        return path;
    }

    private byte[]? ReadTwice(string name, string cure) =>
        ChecksummedFile.Read(In(name))
        ?? ChecksummedFile.Read(In(name + Copy))
        ?? (File.Exists(In(name)) ? throw new StorageException(In(name), "this file and its copy are damaged.", cure) : null);

    // Writes only what has changed, so that a seed can start on a full disk.
    private void WriteTwice(string name, byte[] bytes)
    {
        foreach (string path in new[] { In(name), In(name + Copy) })
        {
            if (ChecksummedFile.Read(path)?.SequenceEqual(bytes) != true)
                ChecksummedFile.Write(path, bytes);
        }
    }

    private string In(string name) => Path.Combine(folder, name);
}
