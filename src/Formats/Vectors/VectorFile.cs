using System.Text.Json;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using Siting.Geo;

namespace Siting.Formats.Vectors;

/// <param name="Values">As text, one for each field. Numbers are written with a point, and a missing value is empty.</param>
/// <param name="Number">In its file, from 1.</param>
internal sealed record Feature(Geometry? Shape, string[] Values, int Number);

/// <summary>The features of a Shapefile, a GeoJSON or KML file, or one layer of a GeoPackage.</summary>
internal sealed record VectorFile(string Path, string[] Fields, Feature[] Features, Crs? Crs)
{
    /// <summary>What was dropped or mended on the way in.</summary>
    public List<string> Warnings { get; } = [];

    /// <summary>By field: what the user must be told if that field is used.</summary>
    public Dictionary<int, string> Doubts { get; } = [];

    /// <summary>The numbers of the features that were left out for lack of a shape.</summary>
    public int[] Shapeless { get; private init; } = [];

    public static InputException TooMany(string path) =>
        new(path, $"it has over {Limits.Features:N0} features.", "Clip it to the study area.");

    public static bool IsOne(string path) =>
        System.IO.Path.GetExtension(path).ToLowerInvariant()
            is ".shp"
                or ".geojson"
                or ".json"
                or ".gpkg"
                or ".zip"
                or ".shz"
                or ".kml"
                or ".kmz";

    /// <summary>From features that each name their own fields.</summary>
    public static VectorFile Of(string path, (Geometry? Shape, Dictionary<string, string> Values, int Number)[] features)
    {
        string[] fields = [.. features.SelectMany(feature => feature.Values.Keys).Distinct(features.FirstOrDefault().Values?.Comparer)];
        Limits.CheckMemory(path, (long)IntPtr.Size * fields.Length * features.Length);
        return new(
            path,
            fields,
            Array.ConvertAll(features, feature => new Feature(
                feature.Shape,
                Array.ConvertAll(fields, field => feature.Values.GetValueOrDefault(field, "")),
                feature.Number
            )),
            null
        );
    }

    /// <param name="layer">Of a GeoPackage or an archive that has several, or a folder of a KML file.</param>
    /// <param name="needsShapes">Otherwise only the attributes count, and features without a shape are kept.</param>
    /// <exception cref="InputException">The file is missing, damaged or of a kind that is not read.</exception>
    public static VectorFile Read(string path, string? layer = null, bool needsShapes = true) => InputException.Reading(path, () =>
        {
            try
            {
                VectorFile file = System.IO.Path.GetExtension(path).ToLowerInvariant() switch
                {
                    ".shp" => ShapefileSource.Read(path),
                    ".dbf" when !needsShapes => DbfSource.Read(FilePart.Read(path), FilePart.Beside(path, "cpg"), path),
                    ".gpkg" => GeoPackageSource.Read(path, layer, needsShapes),
                    ".geojson" or ".json" => GeoJsonSource.Read(path),
                    ".kml" => KmlSource.Read(path, FilePart.Read(path, Limits.TextBytes), layer),
                    ".zip" or ".shz" or ".kmz" => ZipSource.Read(path, layer),
                    var other => throw new InputException(
                        path,
                        "this is no Shapefile, GeoJSON, GeoPackage or KML.",
                        $"Convert it: {(other == ".csv" ? GdalCommands.TableToPoints(path) : GdalCommands.ToGeoPackage(path))}"
                    ),
                };
                return needsShapes ? Tidy(file) : file;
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
                    FileStart.Of(path) is [(byte)'P', (byte)'K', ..]
                        ? "Download it again, or unpack it with another program."
                        : $"Copy it again. If a GIS opens it, convert it: {GdalCommands.ToGeoPackage(path)}"
                );
            }
        });

    /// <summary>GeoJSON that is not yet in its file.</summary>
    public static VectorFile Parse(string path, string text) => Tidy(GeoJsonSource.Read(path, JsonElement.Parse(text)));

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

    public Envelope Extent() => Features.Aggregate(new Envelope(), (all, feature) => all.ExpandedBy(feature.Shape!.EnvelopeInternal));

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
        if (
            file.Crs is { IsGeographic: true, System.Period: { } period }
            && placed.Count(feature => Longitudes.CrossesTheSeam(feature.Shape!, period) && Longitudes.Unwrap(feature.Shape!, period))
                is > 0
                    and var uncut
        )
            file.Warnings.Add(
                $"{file.Path}: {uncut:N0} features jump from one end of the map to the other. They are taken to cross its seam, and not the whole world."
            );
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
