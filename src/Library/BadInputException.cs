namespace Siting.Library;

/// <summary>A file or a folder cannot be used as it is.</summary>
public sealed class BadInputException : Exception
{
    internal BadInputException(IReadOnlyList<string> mistakes)
        : base(string.Join(Environment.NewLine, mistakes)) => Mistakes = mistakes;

    /// <summary>Each with its place, its cause and its cure.</summary>
    public IReadOnlyList<string> Mistakes { get; }
}
