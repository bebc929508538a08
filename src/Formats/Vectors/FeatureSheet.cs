using Siting.Formats.Tables;

namespace Siting.Formats.Vectors;

/// <summary>A vector file as a table: its attributes, and the coordinates of each point or of each shape's centre.</summary>
internal static class FeatureSheet
{
    /// <summary>A row's line is its feature's number.</summary>
    public static Sheet Read(string path)
    {
        VectorFile file = VectorFile.Read(path);
        if (file.Shapeless is [_, ..] lacking)
            throw new InputException(
                path,
                $"some features have no shape, so their places are unknown: {string.Join(", ", lacking.Take(10))}{(lacking.Length > 10 ? " and more" : "")}.",
                "Give each a point, or remove them."
            );

        // Coordinates among the attributes may be older than the shapes, or in another system.
        int[] kept = [.. Enumerable.Range(0, file.Fields.Length).Where(field => !CoordinateColumns.IsOne(file.Fields[field]))];
        var header = new Row(
            0,
            [.. kept.Select(field => file.Fields[field]), .. file.Crs is { IsGeographic: true } ? ["lon", "lat"] : (string[])["x", "y"]]
        );
        Row[] rows =
        [
            .. file.Features.Select(feature => new Row(
                feature.Number,
                [
                    .. kept.Select(field => feature.Values[field]),
                    VectorFile.Text(feature.Shape!.Centroid.X),
                    VectorFile.Text(feature.Shape.Centroid.Y),
                ]
            )),
        ];
        return new Sheet("features", rows.Prepend(header), PointIs.Decimal) { Crs = file.Crs };
    }
}
