namespace Siting.Formats;

/// <summary>The user's mistake, not ours: where it is, what is wrong and what to do.</summary>
public sealed class InputException(string place, string cause, string cure) : Exception($"{place}: {cause} {cure}")
{
    /// <summary>Runs a reader, and turns what the file system refuses into a message about that file.</summary>
    public static T Reading<T>(string path, Func<T> read)
    {
        try
        {
            if (Directory.Exists(path)) throw new InputException(path, "this is a folder.", "Name a file.");
            return read();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(path, "there is no such file.", "Check the name and the folder.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, $"the file cannot be read ({error.Message.TrimEnd('.')}).", "Check its permissions, and close programs that lock it.");
        }
    }
}
