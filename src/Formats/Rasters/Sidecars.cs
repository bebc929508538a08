using System.Globalization;
using Siting.Suitability;

namespace Siting.Formats.Rasters;

/// <summary>Georeferencing in files beside a raster.</summary>
internal static class Sidecars
{
    /// <summary>From a .prj file in well-known text. Older formats are passed over, like a missing file.</summary>
    public static Crs? ReadCrs(string raster) =>
        Read(raster, "prj")?.Trim() is { Length: < 30_000 } wkt && wkt.Contains('[', StringComparison.Ordinal) ? Crs.FromWkt(wkt) : null;

    /// <summary>From a .tfw world file, which gives the middle of the first cell.</summary>
    public static Placement? ReadWorldFile(string raster)
    {
        if (Read(raster, "tfw") is not { } text)
            return null;
        double[] terms =
        [
            .. text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)
                .Select(word =>
                    double.TryParse(word.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double term)
                        ? term
                        : double.NaN
                ),
        ];
        return terms is [not 0 and var width, 0, 0, not 0 and var height, var x, var y] && terms.All(double.IsFinite)
            ? new Placement(x - (width / 2), y - (height / 2), width, height)
            : throw new InputException(
                Path.ChangeExtension(raster, "tfw"),
                "this is not the six numbers of a north-up grid.",
                $"Straighten the raster: gdalwarp \"{raster}\" north-up.tif"
            );
    }

    public static string? Find(string path, string extension) =>
        new[] { extension, extension.ToUpperInvariant() }.Select(ending => Path.ChangeExtension(path, ending)).FirstOrDefault(File.Exists);

    private static string? Read(string raster, string extension) => Find(raster, extension) is { } path ? TextFile.Read(path) : null;
}
