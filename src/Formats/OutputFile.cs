namespace Siting.Formats;

/// <param name="Write">Writes it to the given path. Several files are written at once.</param>
internal sealed record OutputFile(string Name, Action<string> Write);
