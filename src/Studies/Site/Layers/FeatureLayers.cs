using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Systems;
using Siting.Studies.Layers;
using Siting.Studies.Report;
using Siting.Studies.Results;

namespace Siting.Studies.Site.Layers;

/// <summary>Works out an entry of [layers] from features, or from a raster's classes.</summary>
internal sealed class FeatureLayers(string name, Section layer, LayerStack stack, Action<string> warn)
{
    // Features may lie outside the grid, but a file that is nowhere near it is in another system than it says.
    public (VectorFile File, Geometry[] Shapes) Shapes(string key, bool mayLieOutside)
    {
        const double NearMetres = 100_000;
        VectorFile file = Selection.Read(layer, key, warn);
        Geometry[] shapes = Alignment.Shapes(file, StudyArea.Of(stack.Grid), warn);
        stack.Vectors.Add(new VectorLayer(name, layer, file, shapes));
        (Envelope extent, Envelope grid) = (WorkingGrid.Around(shapes), stack.Grid.Extent());
        if (extent.Intersects(grid))
            return (file, shapes);
        if (
            !mayLieOutside
            || extent.Distance(grid)
                > Math.Max(
                    grid.Diameter,
                    NearMetres / (stack.Grid.Crs is { IsGeographic: true } ? 111_000 : stack.Grid.Crs?.MetresPerUnit ?? 1)
                )
        )
            throw stack.Apart(file.Path, extent);
        warn($"all the features used from {file.Path} lie outside the grid.");
        return (file, shapes);
    }

    public (double[] Values, LayerShapes Shapes) DistanceToShapes()
    {
        Geometry[] shapes = Shapes("distance_to", mayLieOutside: true).Shapes;
        return (DistanceField.To(stack.Grid, shapes), new LayerShapes(shapes));
    }

    public (double[] Values, LayerShapes Shapes) Burn()
    {
        (VectorFile file, Geometry[] shapes) = Shapes("vector", mayLieOutside: false);
        int? field = layer.Text("attribute") is { } attribute ? Selection.Field(file, layer, "attribute", attribute, warn) : null;
        Section? numbers = layer.Table("values");
        var cells = new double[stack.Grid.Rows * stack.Grid.Columns];
        (double fill, double[] values) = (layer.Number("fill") ?? (field is null ? 0 : double.NaN), new double[shapes.Length]);
        Array.Fill(cells, fill);
        var rasteriser = new Rasteriser(stack.Grid, cells);
        foreach ((int index, Feature feature) in file.Features.Index())
        {
            string text = field is { } at ? feature.Values[at] : "1";
            values[index] = (numbers is null ? Selection.Number(text) : numbers.Number(text))
                ?? (
                    text == ""
                        ? double.NaN
                        : throw layer.Error(
                            "attribute",
                            $"feature {feature.Number} of {file.Path} has {TextFile.Quote(text)}, which has no number.",
                            $"Give each text one, as in: values = {{ {TextFile.Quote(text)} = 1 }}"
                        )
                );
            rasteriser.Burn(shapes[index], values[index]);
        }

        if (Array.FindIndex(values, double.IsNaN) is >= 0 and var first)
            warn(
                $"{file.Path}: {layer.Text("attribute")} is empty for {values.Count(double.IsNaN):N0} of the features, such as feature {file.Features[first].Number}. "
                    + "Their cells have no value, whatever lies under them. Leave them out with where, or fill the field in."
            );
        return (cells, new LayerShapes(shapes, values, fill));
    }

    /// <summary>To the centres of the chosen cells, wherever they lie.</summary>
    public (double[] Values, LayerShapes Shapes) DistanceToClasses(bool needsShapes)
    {
        string path = layer.Path("distance_to")!;
        (Grid own, double[] values) = stack.Load(path, layer.Whole("band", 1));
        if (own.Placement is not { } place)
            throw layer.Error("distance_to", $"{path} is not georeferenced.", "Georeference it.");
        HashSet<double>? classes = layer.Numbers("in")?.SelectMany(Classes.Forms).ToHashSet();
        double[] chosen = Array.ConvertAll(values, value =>
            (classes is null ? value is not (0 or double.NaN) : classes.Contains(value)) ? 1.0 : 0
        );
        if (!chosen.Contains(1))
            throw layer.Error(
                "in",
                $"no cell of {path} has {(classes is null ? "a value but 0" : "one of these values")}.",
                $"To see its range, run: {GdalCommands.ShowRange(path)}"
            );
        double[] inside = stack.Align(path, new Raster(own, chosen), Resampling.Nearest);
        if (inside.Count(double.IsNaN) is > 0 and var beyond)
            warn(
                $"{path} leaves out {Words.Share(beyond, inside.Length)} of the grid. Nothing to measure the distance to is taken to lie there."
            );
        Reprojection toGrid = ReferenceEquals(inside, chosen)
            ? Reprojection.None
            : Alignment.Between(path, StudyArea.Of(own), StudyArea.Of(stack.Grid), _ => { });
        var field = DistanceField.On(stack.Grid);
        List<Geometry> centres = [];

        (double middle, double? period) = (stack.Grid.Extent().Centre.X, stack.Grid.Crs?.System?.Period);
        foreach ((int row, int column) in RimCells(own, chosen, isSquare: Ground.Of(stack.Grid).Scale.System is null))
        {
            (double x, double y) = place.At(row + 0.5, column + 0.5);
            (x, y) = toGrid.Apply(x, y);
            x = period is null ? x : Longitudes.Near(x, middle, period.Value);
            if (!double.IsFinite(x + y))
                continue;
            field.Add(x, y, x, y);
            if (needsShapes)
                centres.Add(new Point(x, y));
        }

        double[] distances = field.Measure();
        for (int cell = 0; cell < distances.Length; cell++)
            distances[cell] *= inside[cell] == 1 ? 0 : 1;
        return (distances, new LayerShapes([.. centres]) { AreCells = true });
    }

    // Only these can be nearest from outside a patch. Where cells are skewed on the ground, one may be nearest across its corner.
    private static IEnumerable<(int Row, int Column)> RimCells(Grid grid, double[] chosen, bool isSquare)
    {
        for (int cell = 0, columns = grid.Columns; cell < chosen.Length; cell++)
        {
            if (chosen[cell] == 0)
                continue;
            (int row, int column) = Math.DivRem(cell, columns);
            bool isInner =
                row > 0
                && column > 0
                && row < grid.Rows - 1
                && column < columns - 1
                && chosen[cell - 1] + chosen[cell + 1] + chosen[cell - columns] + chosen[cell + columns] == 4
                && (
                    isSquare
                    || chosen[cell - columns - 1] + chosen[cell - columns + 1] + chosen[cell + columns - 1] + chosen[cell + columns + 1]
                        == 4
                );
            if (!isInner)
                yield return (row, column);
        }
    }
}
