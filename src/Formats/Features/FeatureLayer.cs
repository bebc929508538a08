using NetTopologySuite.Geometries;
using Siting.Formats.Places;
using Siting.Formats.Problems;
using Siting.SearchCore.Engine;
using Siting.Suitability;
using Siting.Suitability.Projections;

namespace Siting.Formats.Features;

/// <summary>Shapes of one kind with their attributes, for a GIS. A value is a number, a text or null.</summary>
/// <param name="Kind">As GeoPackage names it, such as POLYGON.</param>
internal sealed record FeatureLayer(string Name, string Kind, string[] Fields, IReadOnlyList<(Geometry Shape, object?[] Values)> Rows)
{
    /// <summary>A GeoPackage with all layers in their own system, and GeoJSON of each if that system can be converted.</summary>
    public static IEnumerable<OutputFile> Files(string package, Crs? crs, params (string Name, Func<Outcome, FeatureLayer> Make)[] layers)
    {
        yield return new OutputFile(package, (path, outcome) =>
            GeoPackageWriter.Write(path, crs, layers.Select(layer => layer.Make(outcome)))
        );
        if (crs is null || Reprojection.ToLonLat(crs) is null)
            yield break;

        // Files are written side by side, so each gets a conversion of its own.
        foreach ((string name, Func<Outcome, FeatureLayer> make) in layers)
            yield return new OutputFile($"{name}.geojson", (path, outcome) =>
                GeoJsonWriter.Write(path, make(outcome), Reprojection.Between(crs, Crs.LonLat))
            );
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

    public static Point At(PlaceSet places, int place) => new(places.X![place], places.Y![place]);

    public static LineString Between(PlaceSet from, int start, PlaceSet to, int end) =>
        new([At(from, start).Coordinate, At(to, end).Coordinate]);
}
