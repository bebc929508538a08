using Siting.Geo;

namespace Siting.Formats.Rasters;

/// <summary>The files beside a layer, and the georeferencing in them.</summary>
internal static class Sidecars
{
    private static readonly string[] WorldFileEndings = ["tfw", "tifw", "tiffw", "wld"];

    /// <summary>All that can change how a file is read.</summary>
    public static IEnumerable<string> All(string path) =>
        ((string[])["dbf", "prj", "cpg", .. WorldFileEndings])
            .Select(ending => Find(path, ending))
            .Concat([Appended(path, "aux.xml"), Appended(path, "msk"), PendingEdits(path)])
            .OfType<string>();

    /// <summary>The file in which a GeoPackage that a GIS has open keeps its latest edits, if it holds any.</summary>
    public static string? PendingEdits(string path) => new FileInfo($"{path}-wal") is { Exists: true, Length: > 0 } ? $"{path}-wal" : null;

    /// <summary>The file with this ending in place of the layer's own.</summary>
    public static string? Find(string path, string ending) => Appended(Path.ChangeExtension(path, null), ending);

    public static string? Appended(string path, string ending) =>
        Array.Find([$"{path}.{ending}", $"{path}.{ending.ToUpperInvariant()}"], File.Exists);

    public static Crs? ReadCrs(string layer) =>
        Find(layer, "prj") is { } path ? ParseCrs(TextFile.Read(path, Limits.NoteBytes), path) : null;

    /// <exception cref="InputException">The text is damaged. To pass over it would take feet or degrees for metres.</exception>
    public static Crs? ParseCrs(string? text, string path) =>
        // ArcGIS names its unknown system by a class id in braces.
        text?.Trim()
            is null
                or ""
                or ['{', .., '}']
            ? null
            : CrsText.Parse(text.Trim())
                ?? throw new InputException(
                    path,
                    $"{TextFile.Quote(text.Trim())} is no coordinate system that can be read.",
                    $"Copy it again, or write it anew with your own code: {GdalCommands.ShowSystem()}"
                );

    /// <summary>A world file gives the middle of the first cell.</summary>
    public static Placement? ReadWorldFile(string raster)
    {
        if (WorldFileEndings.Select(ending => Find(raster, ending)).OfType<string>().FirstOrDefault() is not { } path)
            return null;
        string[] words = TextFile.Read(path, Limits.NoteBytes).Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(words, CellText.Parse) is [{ } width, { } shear, { } turn, { } height, { } x, { } y]
            ? NorthUp(raster, new Placement(x - (width / 2), y - (height / 2), width, height), turn, shear)
            : throw new InputException(path, "this is not the six numbers of a world file.", "Copy or export it again.");
    }

    /// <exception cref="InputException">The grid is rotated by more than rounding, or is no place on a map.</exception>
    public static Placement NorthUp(string raster, Placement place, double turn = 0, double shear = 0) =>
        !(Math.Abs(turn) + Math.Abs(shear) <= 1e-10 * Math.Abs(place.CellWidth)) && (turn, shear) != (0, 0) ? throw NotNorthUp(raster)
        : Math.Abs(place.CellWidth) is > 1e-12 and < 1e12
        && Math.Abs(place.CellHeight) is > 1e-12 and < 1e12
        && Math.Abs(place.X) + Math.Abs(place.Y) < 1e12
            ? place
        : throw new InputException(
            raster,
            $"its cells are {place.CellWidth} by {-place.CellHeight}, from a corner at {place.X}, {place.Y}.",
            "That is no place on a map. Georeference it again."
        );

    public static InputException NotNorthUp(string raster) =>
        new(raster, "the raster is rotated or placed by control points.", $"Straighten it: {GdalCommands.Straighten(raster)}");
}
