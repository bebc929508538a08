using NetTopologySuite.Geometries;
using Siting.Formats.Tables;
using Siting.Geo;
using Siting.Geo.Systems;

namespace Siting.Formats.Vectors;

/// <summary>A vector file as a table. A row's line is its feature's number.</summary>
internal static class FeatureSheet
{
    /// <summary>Its attributes alone, as of a travel table, whose unreachable pairs have no line.</summary>
    public static Sheet Attributes(string path)
    {
        VectorFile file = VectorFile.Read(path, needsShapes: false);
        return ToSheet(file, file.Fields, file.Features.Select(feature => new Row(feature.Number, feature.Values)));
    }

    /// <summary>Its attributes, and the coordinates of each point or of each shape's centre.</summary>
    public static Sheet Places(string path)
    {
        VectorFile file = VectorFile.Read(path);
        if (file.Shapeless is [_, ..] lacking)
            throw new InputException(
                path,
                $"some features have no shape, so their places are unknown: {string.Join(", ", lacking.Take(10))}{(lacking.Length > 10 ? " and more" : "")}.",
                "Give each a point, or remove them."
            );

        // Lon and lat are in degrees from here on, so grads are converted.
        bool isLonLat = file.Crs is { IsGeographic: true };
        Reprojection toDegrees =
            isLonLat && file.Crs!.System?.Period is not (null or 360)
                ? Reprojection.Between(file.Crs, Crs.LonLat, file.Crs.Locate(file.Extent()))
                : Reprojection.None;

        // Coordinates among the attributes may be older than the shapes, or in another system.
        int[] kept = [.. Enumerable.Range(0, file.Fields.Length).Where(field => !CoordinateColumns.IsOne(file.Fields[field]))];
        Row RowOf(Feature feature)
        {
            Point centre = (isLonLat ? Longitudes.Joined(toDegrees.Apply(feature.Shape!)) : feature.Shape!).Centroid;
            return new(
                feature.Number,
                [.. kept.Select(field => feature.Values[field]), VectorFile.Text(centre.X), VectorFile.Text(centre.Y)]
            );
        }

        string[] headings = [.. kept.Select(field => file.Fields[field]), .. isLonLat ? ["lon", "lat"] : (string[])["x", "y"]];
        return ToSheet(file, headings, [.. file.Features.Select(RowOf)]) with { Crs = toDegrees.IsNone ? file.Crs : Crs.LonLat };
    }

    private static Sheet ToSheet(VectorFile file, string[] headings, IEnumerable<Row> rows) =>
        new("features", rows.Prepend(new Row(0, headings)), PointIs.Decimal)
        {
            Warnings = file.Warnings,
            Doubts = file.Doubts.ToLookup(doubt => file.Fields[doubt.Key], doubt => doubt.Value),
        };
}
