namespace Siting.Formats;

/// <param name="Write">Writes it to the given path. Several files are written at once.</param>
internal sealed record OutputFile(string Name, Action<string> Write)
{
    /// <summary>What the user must be told when it is written.</summary>
    public string? Warning { get; init; }
}
