using System.Runtime.InteropServices;
using System.Text;

namespace Siting.Seed.Storage;

/// <summary>Writes a file so that after a crash or a power cut it is either whole and new, or whole and old.</summary>
internal static class DurableFile
{
    /// <summary>A link is replaced, and not followed.</summary>
    /// <param name="keepOldAs">Where the file that is replaced goes.</param>
    /// <param name="isPrivate">Only the owner may read it.</param>
    public static void Write(string path, IEnumerable<byte[]> parts, string? keepOldAs = null, bool isPrivate = true)
    {
        string folder = Path.GetDirectoryName(Path.GetFullPath(path))!;

        // Among the user's own files, any plain name may be taken.
        string draft = (isPrivate ? path : Path.Combine(folder, $".{Path.GetRandomFileName()}")) + ".draft";
        var options = new FileStreamOptions
        {
            Mode = FileMode.CreateNew,
            Access = FileAccess.Write,
            BufferSize = 0,
        };
        if (isPrivate && !OperatingSystem.IsWindows())
            options.UnixCreateMode = UnixFileMode.UserRead | UnixFileMode.UserWrite;
        try
        {
            File.Delete(draft);
            using (var stream = new FileStream(draft, options))
            {
                if (isPrivate && OperatingSystem.IsWindows())
                    OwnerOnly.Restrict(draft);
                foreach (byte[] part in parts)
                    stream.Write(part);
                stream.Flush(flushToDisk: true);
            }

            if (keepOldAs is not null && File.Exists(path))
                File.Move(path, keepOldAs, overwrite: true);
            File.Move(draft, path, overwrite: true);
        }
        finally
        {
            if (File.Exists(draft))
                File.Delete(draft);
        }

        FlushFolder(folder);
    }

    /// <summary>A new name is on disk only once its folder is. .NET cannot open a folder, and Windows journals renames.</summary>
    public static void FlushFolder(string folder)
    {
        if (OperatingSystem.IsWindows())
            return;
        int descriptor = Open(Encoding.UTF8.GetBytes(folder + "\0"), 0);
        if (descriptor < 0)
            return;
        using var handle = new Microsoft.Win32.SafeHandles.SafeFileHandle(descriptor, ownsHandle: true);
        RandomAccess.FlushToDisk(handle);
    }

    /// <summary>What a full, lost or locked disk throws.</summary>
    public static bool IsDiskTrouble(Exception error) => error is IOException or UnauthorizedAccessException;

    [DllImport("libc", EntryPoint = "open")]
    private static extern int Open(byte[] path, int flags);
}
