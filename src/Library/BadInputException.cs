using Siting.Formats;

namespace Siting.Library;

/// <summary>A file or a folder cannot be used as it is.</summary>
public sealed class BadInputException : Exception
{
    private BadInputException(InputException error)
        : base(error.Message) => Mistakes = error.Messages;

    /// <summary>Each with its place, its cause and its cure.</summary>
    public IReadOnlyList<string> Mistakes { get; }

    internal static T From<T>(Func<T> step)
    {
        try
        {
            return Cultures.Invariantly(step);
        }
        catch (InputException error)
        {
            throw new BadInputException(error);
        }
    }
}
