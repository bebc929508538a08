namespace Siting.Seed.Storage;

/// <summary>A checkpoint or a seed's folder cannot be used: where it is, what is wrong and what to do.</summary>
internal sealed class StorageException(string place, string cause, string cure) : Exception($"{place}: {cause} {cure}")
{
    /// <summary>Turns what the file system refuses into a message about that file.</summary>
    public static T Reading<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (DurableFile.IsDiskTrouble(error))
        {
            throw new StorageException(
                path,
                $"the file cannot be read ({error.Message.TrimEnd('.')}).",
                "Check its permissions, and close programs that lock it."
            );
        }
    }
}
