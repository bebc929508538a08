using System.Text;
using Siting.SearchCore.Engine;
using Siting.Transport;

namespace Siting.Seed.Storage;

/// <summary>A seed's data folder, which one seed holds at a time.</summary>
internal sealed class SeedFolder : IDisposable
{
    private const string IdentityName = "identity",
        IdentityCopy = "identity.copy";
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

    public string JoinFile => In("join.txt");

    public IEnumerable<JobFolder> Jobs => Directory.GetDirectories(In("jobs")).Select(path => new JobFolder(path));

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
        if ((SealedFile.Read(In(IdentityName)) ?? SealedFile.Read(In(IdentityCopy))) is not { } bytes)
        {
            return File.Exists(In(IdentityName))
                ? throw new StorageException(
                    In(IdentityName),
                    "this file and its copy are damaged.",
                    "Delete both. The seed then keeps its jobs and makes a new join string."
                )
                : null;
        }

        using BinaryReader reader = Bytes.Read(bytes);
        return new SeedIdentity(reader.ReadString(), HostPort.Parse(reader.ReadString())!)
        {
            Term = reader.ReadInt64(),
            IsStandby = reader.ReadBoolean(),
            Partner = HostPort.Parse(reader.ReadString()),
        };
    }

    /// <exception cref="StorageException">A later release wrote one of the jobs.</exception>
    public void RefuseLaterFormats()
    {
        foreach (JobFolder job in Jobs)
            job.TryLoad(_ => { });
    }

    /// <summary>Writes only what has changed, so that a seed can start on a full disk.</summary>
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
        foreach (string name in new[] { IdentityName, IdentityCopy })
        {
            if (SealedFile.Read(In(name))?.SequenceEqual(bytes) != true)
                SealedFile.Write(In(name), bytes);
        }
    }

    public void WriteJoin(JoinString join) => WriteLine(JoinFile, join.Reveal());

    /// <summary>Returns the file's path.</summary>
    public string WriteDashboardAddress(string url) => WriteLine(In("dashboard.txt"), url);

    /// <summary>Keeps a job that the active seed does not know, out of the way.</summary>
    public string SetAside(JobFolder job)
    {
        string target = Path.Combine(Directory.CreateDirectory(In("set-aside")).FullName, $"{job.Name}-{DateTime.UtcNow:yyyyMMddHHmmss}");
        Directory.Move(job.Path, target);
        return target;
    }

    public void Dispose() => held.Dispose();

    private static string WriteLine(string path, string line)
    {
        if (!File.Exists(path) || File.ReadAllText(path) != line + "\n")
            DurableFile.Write(path, [Encoding.ASCII.GetBytes(line + "\n")]);
        return path;
    }

    private string In(string name) => Path.Combine(folder, name);
}
