using System.Text.Json;
using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Studies.Layers;

namespace Siting.Studies.Site;

/// <summary>Polygons of land to keep out or to include. A cell is in one if its centre is.</summary>
/// <param name="Shapes">In the grid's system.</param>
internal sealed record DrawnLand(Grid Grid, (string Land, Geometry Shape)[] Shapes)
{
    public const string Key = "drawn",
        KeepOut = "keep out",
        Included = "include";
    private const string Field = "land";

    /// <summary>Of its file, if it was read from one.</summary>
    public string? Path { get; private init; }

    /// <summary>Null if the problem has none.</summary>
    public static DrawnLand? Read(Section root, Grid grid, Action<string> warn)
    {
        if (root.Text(Key) is not { } name)
            return null;
        VectorFile file = root.Source.Unsaved.TryGetValue(name, out string? text)
            ? VectorFile.Parse(name, text)
            : Selection.Read(root, Key, warn);
        int field = Selection.Field(file, root, Key, Field, warn);
        Geometry[] shapes = grid is { Crs: null } or { Placement: null }
            ? [.. file.Features.Select(feature => feature.Shape!)]
            : Alignment.Shapes(file, StudyArea.Of(grid), warn);
        var drawn = new DrawnLand(grid, [.. file.Features.Select(feature => feature.Values[field]).Zip(shapes)]) { Path = file.Path };
        foreach ((Feature feature, (string land, Geometry shape)) in file.Features.Zip(drawn.Shapes))
        {
            if (land is not (KeepOut or Included))
                throw new InputException(
                    file.Path,
                    $"the {Field} of feature {feature.Number} is {TextFile.Quote(land)}.",
                    $"It must be \"{KeepOut}\" or \"{Included}\"."
                );
            if (shape.Dimension != Dimension.Surface)
                throw new InputException(file.Path, $"feature {feature.Number} is no polygon.", "Draw an area, or buffer it.");
            if (Rasteriser.CellsIn(shape, grid) is [])
                warn($"{file.Path}: feature {feature.Number} covers the centre of no cell, so it does nothing.");
        }

        return drawn;
    }

    /// <summary>It comes after the scores, so it never changes what other land is worth.</summary>
    public Land Close(Land land)
    {
        if (Marked(KeepOut, null) is not { } marks)
            return land;
        var closed = new Land([.. land.ClosedBy], [.. land.Exclusions]);
        closed.Close("the drawn land", marks, mark => mark == 1, wording: "drawn to keep out");
        return closed;
    }

    /// <param name="required">The marks of must_include.</param>
    public double[]? Include(double[]? required) => Marked(Included, required);

    /// <summary>In the grid's own system, so that no conversion moves an edge.</summary>
    public string ToGeoJson()
    {
        JsonObject Feature((string Land, Geometry Shape) drawn) =>
            new()
            {
                ["type"] = "Feature",
                ["properties"] = new JsonObject { [Field] = drawn.Land },
                ["geometry"] = JsonSerializer.SerializeToNode(drawn.Shape, GeoJsonSource.Options),
            };
        var file = new JsonObject { ["type"] = "FeatureCollection" };
        if ((Grid.Crs?.Code ?? Grid.Crs?.ToWkt()) is { } system)
            file["crs"] = new JsonObject
            {
                ["type"] = "name",
                ["properties"] = new JsonObject { ["name"] = system },
            };
        file["features"] = new JsonArray([.. Shapes.Select(Feature)]);
        return $"{file.ToJsonString()}\n";
    }

    private double[]? Marked(string land, double[]? earlier)
    {
        double[]? marks = null;
        foreach (int cell in Shapes.Where(drawn => drawn.Land == land).SelectMany(drawn => Rasteriser.CellsIn(drawn.Shape, Grid)))
            (marks ??= earlier is null ? new double[Grid.Rows * Grid.Columns] : [.. earlier])[cell] = 1;
        return marks;
    }
}
