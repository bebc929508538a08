using NetTopologySuite.Geometries;
using Siting.Formats.Styles;
using Siting.Geo;
using Siting.Geo.Systems;

namespace Siting.Formats.Vectors;

/// <param name="Values">One for each field of its layer: a number, a text or null.</param>
internal readonly record struct FeatureRow(Geometry Shape, object?[] Values);

/// <summary>Shapes of one kind with their attributes, for a GIS. They are made when the first file needs them, and once for all.</summary>
/// <param name="kind">As GeoPackage names it, such as POLYGON.</param>
internal sealed class FeatureLayer(string name, string kind, string[] fields, Func<IEnumerable<FeatureRow>> make)
{
    private readonly Lazy<FeatureRow[]> rows = new(() => [.. make()]);

    public string Name => name;

    public string Kind => kind;

    public string[] Fields => fields;

    /// <summary>Kept in the GeoPackage, in a table of its own. So a file of one layer has none: some programs would no longer take it.</summary>
    public QgisStyle? Style { get; init; }

    /// <summary>It may be too large for GeoJSON.</summary>
    public bool IsOnlyInPackage { get; init; }

    /// <summary>Writers on several threads share these, so none may change a shape.</summary>
    public IReadOnlyList<FeatureRow> Rows => rows.Value;

    /// <summary>A GeoPackage with all layers in their own system, and GeoJSON of each if that system can be converted.</summary>
    public static IEnumerable<OutputFile> Files(string package, StudyArea study, params FeatureLayer[] layers)
    {
        Reprojection? toLonLat = study.Crs is { IsKnown: true } known ? Reprojection.Between(known, Crs.LonLat, study.Middle) : null;
        FeatureLayer[] small = Array.FindAll(layers, layer => !layer.IsOnlyInPackage);
        string? doubt =
            toLonLat is not null && study.Doubt(toLonLat) is { } cause
                ? $"in {string.Join(", ", small.Select(layer => $"{layer.Name}.geojson"))}, {cause}. {package} is in the study's own system, and exact."
                : null;
        yield return new OutputFile(package, path => GeoPackageWriter.Write(path, study.Crs, layers)) { Warning = doubt };
        foreach (FeatureLayer layer in toLonLat is null ? [] : small)
            yield return new OutputFile($"{layer.Name}.geojson", path => GeoJsonWriter.Write(path, layer, toLonLat!));
    }

    /// <summary>A GIS tells fields apart without case, and keeps two names for itself.</summary>
    public static string[] Distinct(IEnumerable<string> fields)
    {
        HashSet<string> taken = new(["fid", "geom"], StringComparer.OrdinalIgnoreCase);
        return
        [
            .. fields
                .Select(TextFile.Printable)
                .Select(field => Enumerable.Range(1, int.MaxValue).Select(copy => copy == 1 ? field : $"{field}_{copy}").First(taken.Add)),
        ];
    }
}
