namespace Siting.Seed.Storage;

/// <summary>A lock that the system lets go when its process dies, so that none is ever stale.</summary>
internal static class FolderLock
{
    /// <summary>Null while another holds it.</summary>
    public static FileStream? TryTake(string path, FileOptions options = FileOptions.None)
    {
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.Read, FileShare.None, bufferSize: 0, options);
        }
        catch (IOException) when (File.Exists(path))
        {
            return null;
        }
    }
}
