namespace Siting.Formats;

/// <param name="Write">Writes it to the given path. Several files are written at once.</param>
internal sealed record OutputFile(string Name, Action<string> Write)
{
    /// <summary>What the user must be told when it is written.</summary>
    public string? Warning { get; init; }

    /// <summary>For a file that names those before it: writes it again, given the names that they got in the end.</summary>
    public Action<string, Func<string, string>>? Relink { get; init; }

    /// <summary>Then a copy that was changed is not written over.</summary>
    public bool IsEditedByUsers { get; init; }
}
