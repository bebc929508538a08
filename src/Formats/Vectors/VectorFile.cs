using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Siting.Geo;

namespace Siting.Formats.Vectors;

/// <param name="Values">As text, one for each field. Numbers are written with a point, and a missing value is empty.</param>
/// <param name="Number">In its file, from 1.</param>
internal sealed record Feature(Geometry? Shape, string[] Values, int Number);

/// <summary>The features of a Shapefile, a GeoJSON file or one layer of a GeoPackage.</summary>
internal sealed record VectorFile(string Path, string[] Fields, Feature[] Features, Crs? Crs)
{
    /// <summary>What was dropped or mended on the way in.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>The numbers of the features that were left out for lack of a shape.</summary>
    public int[] Shapeless { get; private init; } = [];

    public static InputException TooMany(string path) =>
        new(path, $"it has over {Limits.Features:N0} features.", "Clip it to the study area.");

    public static bool IsOne(string path) =>
        System.IO.Path.GetExtension(path).ToLowerInvariant() is ".shp" or ".geojson" or ".json" or ".gpkg";

    /// <param name="layer">Of a GeoPackage that has several.</param>
    /// <exception cref="InputException">The file is missing, damaged or of a kind that is not read.</exception>
    public static VectorFile Read(string path, string? layer = null) => InputException.Reading(path, () =>
        {
            try
            {
                return Tidy(
                    System.IO.Path.GetExtension(path).ToLowerInvariant() switch
                    {
                        ".shp" => ShapefileSource.Read(path),
                        ".gpkg" => GeoPackageSource.Read(path, layer),
                        ".geojson" or ".json" => GeoJsonSource.Read(path),
                        _ => throw new InputException(
                            path,
                            "this is no Shapefile, GeoJSON or GeoPackage.",
                            $"Convert it: ogr2ogr features.gpkg \"{path}\""
                        ),
                    }
                );
            }
            catch (Exception error)
                when (error
                        is not (
                            InputException
                            or FileNotFoundException
                            or DirectoryNotFoundException
                            or UnauthorizedAccessException
                            or OutOfMemoryException
                        )
                )
            {
                // On a damaged file the libraries throw whatever their arrays do.
                throw new InputException(
                    path,
                    $"the file is cut off or damaged{(error is InvalidDataException ? $": {error.Message}" : "")}.",
                    $"Copy it again. If a GIS opens it, convert it: ogr2ogr features.gpkg \"{path}\""
                );
            }
        });

    public static string Text(object? value) =>
        value switch
        {
            bool flag => flag ? "true" : "false",
            byte[] => "",
            DateTime date => $"{date:yyyy-MM-dd}",
            _ => Convert.ToString(value, System.Globalization.CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    /// <summary>By its name, in any case. Null if there is none.</summary>
    public int? Field(string name) =>
        Array.IndexOf(Fields, name) is >= 0 and int exact ? exact
        : Array.FindIndex(Fields, field => field.Equals(name, StringComparison.OrdinalIgnoreCase)) is >= 0 and int loose ? loose
        : null;

    private static VectorFile Tidy(VectorFile file)
    {
        Feature[] placed = Array.FindAll(file.Features, feature => feature.Shape is { IsEmpty: false });
        if (
            placed.FirstOrDefault(feature => feature.Shape!.Coordinates.Any(point => !(Math.Abs(point.X) + Math.Abs(point.Y) < 1e12))) is
            { } wild
        )
            throw new InputException(
                file.Path,
                $"feature {wild.Number} has a coordinate that is no place on a map.",
                "Mend or remove it in a GIS."
            );
        if (placed.Length == 0)
            throw new InputException(file.Path, "it has no feature with a shape.", "Export it again.");
        if (placed.Length < file.Features.Length)
            file.Warnings.Add($"{file.Path}: {file.Features.Length - placed.Length:N0} features have no shape, and are left out.");
        int mended = 0;
        for (int at = 0; at < placed.Length; at++)
        {
            if (placed[at].Shape is not (IPolygonal and Geometry { IsValid: false } invalid))
                continue;
            placed[at] = placed[at] with { Shape = new GeometryFixer(invalid) { KeepCollapsed = true }.GetResult() };
            mended++;
        }

        if (mended > 0)
            file.Warnings.Add($"{file.Path}: {mended:N0} polygons are not valid, such as by crossing themselves, and were mended.");
        return file with
        {
            Features = placed,
            Shapeless = [.. file.Features.Where(feature => feature.Shape is not { IsEmpty: false }).Select(feature => feature.Number)],
        };
    }
}
