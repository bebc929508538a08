using Siting.Formats;

namespace Siting.Studies.Problems;

/// <summary>What a problem file's path says of it.</summary>
internal static class ProblemPath
{
    /// <summary>The name that init gives to every problem, without its ending.</summary>
    public const string UsualName = "problem";

    private static readonly string[] DataEndings =
    [
        ".tif",
        ".tiff",
        ".asc",
        ".csv",
        ".tsv",
        ".xls",
        ".xlsx",
        ".shp",
        ".gpkg",
        ".geojson",
        ".json",
        ".kml",
        ".kmz",
        ".zip",
    ];

    public static bool HasUsualName(string path) => Path.GetFileNameWithoutExtension(path) == UsualName;

    /// <summary>Tells a problem from others in a list: by its name, or by its folder's if it has the usual one.</summary>
    public static string Label(string path) =>
        HasUsualName(path) && Path.GetFileName(Path.GetDirectoryName(Path.GetFullPath(path))) is { Length: > 0 } folder
            ? folder
            : Path.GetFileNameWithoutExtension(path);

    /// <exception cref="InputException">It is a folder or a data file.</exception>
    public static void Check(string path)
    {
        if (Directory.Exists(path))
            throw new InputException(path, "this is a folder.", Cure(path));
        if (IsData(path))
            throw new InputException(path, "this is not a problem file.", Cure(Path.GetDirectoryName(path) ?? ""));
    }

    // Text in UTF-16 may hold low bytes too, but then it starts with a mark.
    private static bool IsData(string path)
    {
        string ending = Path.GetExtension(path).ToLowerInvariant();
        if (ending == ".toml")
            return false;
        byte[] start = FileStart.Of(path);
        return DataEndings.Contains(ending)
            || (start is not ([0xFF, 0xFE, ..] or [0xFE, 0xFF, ..]) && start.Any(letter => letter is > 0 and < 9));
    }

    private static string Cure(string folder) =>
        Path.Combine(folder, $"{UsualName}.toml") is var usual && File.Exists(usual)
            ? $"Did you mean {usual}?"
            : "Name the TOML file that states the problem. For an example, run: siting init site DIR";
}
