using Siting.Formats.Rasters;

namespace Siting.Formats;

/// <summary>The sizes and times of some files and of those beside them, to tell later whether any has changed.</summary>
internal sealed class FileStamps
{
    private readonly Dictionary<string, string> stamps;

    public FileStamps() => stamps = [];

    private FileStamps(Dictionary<string, string> stamps) => this.stamps = stamps;

    public bool AreCurrent => stamps.All(file => StampOf(file.Key) == file.Value);

    /// <summary>A file that is known keeps its earlier stamp.</summary>
    public FileStamps With(string path) => stamps.ContainsKey(path) ? this : new(new(stamps) { [path] = StampOf(path) });

    private static string StampOf(string path) =>
        string.Join(
            ' ',
            Sidecars
                .All(path)
                .Prepend(path)
                .Select(name => new FileInfo(name))
                .Select(file => file.Exists ? $"{file.Length}:{file.LastWriteTimeUtc.Ticks}" : "")
        );
}
