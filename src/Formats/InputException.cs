namespace Siting.Formats;

/// <summary>The user's mistake, not ours: where it is, what is wrong and what to do.</summary>
internal sealed class InputException : Exception
{
    public InputException(string place, string cause, string cure)
        : this([$"{place}: {cause} {cure}"]) { }

    internal InputException(IReadOnlyList<string> messages)
        : base(string.Join(Environment.NewLine, messages)) => Messages = messages;

    /// <summary>One for each mistake.</summary>
    public IReadOnlyList<string> Messages { get; }

    /// <summary>Runs a reader, and turns what the file system refuses into a message about that file.</summary>
    public static T Reading<T>(string path, Func<T> read)
    {
        try
        {
            if (path == "" || path.Contains('\0'))
                throw new FileNotFoundException();
            if (Directory.Exists(path))
                throw new InputException(path, "this is a folder.", "Name a file.");
            return read();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new InputException(
                path,
                "there is no such file.",
                Path.IsPathRooted(path)
                    ? "Check the name and the folder."
                    : $"Check the name and the folder. The current one is {Environment.CurrentDirectory}."
            );
        }
        catch (OutOfMemoryException)
        {
            throw new InputException(path, "there is not enough memory to read it.", "Clip it to the study area, or use a larger machine.");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(
                path,
                $"the file cannot be read ({error.Message.TrimEnd('.')}).",
                "Check its permissions, and close programs that lock it."
            );
        }
    }
}
