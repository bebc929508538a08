using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Projections;
using Siting.Studies.Layers;

namespace Siting.Studies.Site.Layers;

/// <summary>Works out the entries of [layers] when they are first used, and lets each go after its last use.</summary>
internal sealed class NamedLayers
{
    private const int CellsWorthAWord = 2_000_000;
    private static readonly string[] Kinds = ["raster", "slope_of", "distance_to", "vector"];
    private readonly Section? table;
    private readonly LayerStack stack;
    private readonly Action<string> warn;
    private readonly Dictionary<string, int> usesLeft;
    private readonly Dictionary<string, double[]> computed = [];

    /// <param name="users">The tables that may name a layer.</param>
    public NamedLayers(Section root, IEnumerable<Section> users, LayerStack stack, Action<string> warn)
    {
        (table, this.stack, this.warn) = (root.Table("layers"), stack, warn);
        usesLeft = users.Select(user => user.Raw("layer")).OfType<string>().CountBy(name => name).ToDictionary();
        foreach (string unused in (usesLeft.Keys.All(name => table?.Has(name) == true) ? table?.Keys.Except(usesLeft.Keys) : null) ?? [])
            warn($"no factor or exclusion uses the layer {TextFile.Quote(unused)}.");
    }

    /// <summary>A burnt-in layer has no value where it has no feature, which is no gap in the data.</summary>
    public bool IsBurntIn(Section user) => table!.Table(NameIn(user))!.Has("vector");

    /// <summary>The values of the layer that a table names, and whether the caller may now overwrite them.</summary>
    public (double[] Values, bool IsLastUse) Use(Section user)
    {
        string name = NameIn(user);
        if (!computed.TryGetValue(name, out double[]? values))
            computed[name] = values = Compute(name, table!.Table(name)!);
        return (values, --usesLeft[name] == 0 && computed.Remove(name));
    }

    private string NameIn(Section user) =>
        user.Text("layer")! is var name && table?.Has(name) == true
            ? name
            : throw user.Error(
                "layer",
                $"[layers] has no {TextFile.Quote(name)}.",
                table?.Keys.Any() == true ? $"Did you mean \"{Spelling.Nearest(name, [.. table.Keys])}\"?" : "Add it there."
            );

    private double[] Compute(string name, Section layer)
    {
        layer.Allow([.. Kinds, "band", "resample", "height_unit", "in", "table", "where", "attribute", "values", "fill"]);
        if (Array.FindAll(Kinds, layer.Has) is not [var kind])
            throw table!.Error(
                name,
                $"the layer {TextFile.Quote(name)} needs exactly one of {string.Join(", ", Kinds)}.",
                "Write it like: slope = { slope_of = \"dem.tif\" }"
            );
        if (stack.HasGrid && stack.Grid.Rows * stack.Grid.Columns > CellsWorthAWord)
        {
            layer.Source.Progress($"Preparing the layer {TextFile.Printable(name)}");

            // Left alone, the collector lets the last layers' large arrays pile up to several times what is in use.
            GC.Collect();
        }

        if (kind is "distance_to" or "vector" && (!stack.HasGrid || stack.Grid.Placement is null))
            throw layer.Error(kind, "this needs a georeferenced grid to work on.", "Add at the top: grid = \"dem.tif\"");
        if (kind == "distance_to" && stack.Grid.CellMetres is null)
            throw layer.Error(
                kind,
                "the grid is in degrees, so it has no distances.",
                "Work on a grid in metres: gdalwarp -t_srs EPSG:32633 -tr 30 30 in.tif out.tif, with your own UTM zone."
            );
        bool isVector = kind == "vector" || (kind == "distance_to" && VectorFile.IsOne(layer.Path(kind)!));
        string[] keys = (kind, isVector) switch
        {
            ("vector", _) => ["table", "where", "attribute", "values", "fill"],
            (_, true) => ["table", "where"],
            ("distance_to", _) => ["band", "in"],
            ("slope_of", _) => ["band", "resample", "height_unit"],
            _ => ["band", "resample"],
        };
        layer.Allow([kind, .. keys]);
        return kind switch
        {
            "raster" => stack.Read(layer, kind),
            "slope_of" => SlopeOf(layer),
            "vector" => Burn(layer),
            _ => isVector ? DistanceField.To(stack.Grid, Shapes(layer, kind, mayLieOutside: true).Shapes) : DistanceToClasses(layer),
        };
    }

    // On the heights' own grid, since slopes from resampled heights are too gentle.
    private double[] SlopeOf(Section layer)
    {
        string path = layer.RasterPath("slope_of")!;
        (Grid own, double[] heights) = stack.Load(path, layer.Whole("band", 1) ?? 1);
        if (own.Placement is null)
            throw layer.Error("slope_of", $"{path} does not say how large a cell is.", "Georeference it.");
        double? unit = layer.Choice("height_unit", "m", "ft", "us-ft") switch
        {
            "m" => 1,
            "ft" => 0.3048,
            "us-ft" => 1200 / 3937.0,
            _ => null,
        };
        double mapUnit = own.Crs is { IsGeographic: false, MetresPerUnit: { } metres } ? metres : 1;
        if (unit is null && mapUnit != 1)
            warn(
                $"{path} is not mapped in metres, and its heights are taken to be in the same unit. If they are not, add height_unit = \"m\"."
            );
        bool isCoarser = stack.HasGrid && stack.Grid.CellMetres?.Width > own.CellMetres?.Width;
        return stack.Align(
            path,
            new Raster(own, Slope.Of(own, heights, unit ?? mapUnit)),
            LayerStack.MethodOf(layer) ?? (isCoarser ? Resampling.Average : Resampling.Bilinear)
        );
    }

    // Features may lie outside the grid, but a file that is nowhere near it is in another system than it says.
    private (VectorFile File, Geometry[] Shapes) Shapes(Section layer, string key, bool mayLieOutside)
    {
        const double NearMetres = 100_000;
        VectorFile file = Selection.Read(layer, key, warn);
        Geometry[] shapes = Alignment.Shapes(file, stack.Grid.Crs, warn);
        (Envelope extent, Envelope grid) = (WorkingGrid.Around(shapes), stack.Grid.Extent());
        if (extent.Intersects(grid))
            return (file, shapes);
        if (!mayLieOutside || extent.Distance(grid) > Math.Max(grid.Diameter, NearMetres / (stack.Grid.Crs?.MetresPerUnit ?? 1)))
            throw stack.Apart(file.Path, extent);
        warn($"all the features used from {file.Path} lie outside the grid.");
        return (file, shapes);
    }

    private double[] Burn(Section layer)
    {
        (VectorFile file, Geometry[] shapes) = Shapes(layer, "vector", mayLieOutside: false);
        int? field = layer.Text("attribute") is { } name ? Selection.Field(file, layer, "attribute", name) : null;
        Section? numbers = layer.Table("values");
        var cells = new double[stack.Grid.Rows * stack.Grid.Columns];
        Array.Fill(cells, layer.Number("fill") ?? (field is null ? 0 : double.NaN));
        var rasteriser = new Rasteriser(stack.Grid, cells);
        foreach ((Feature feature, Geometry shape) in file.Features.Zip(shapes))
        {
            string text = field is { } at ? feature.Values[at] : "1";
            rasteriser.Burn(
                shape,
                (numbers is null ? Selection.Number(text) : numbers.Number(text))
                    ?? (
                        text == ""
                            ? double.NaN
                            : throw layer.Error(
                                "attribute",
                                $"feature {feature.Number} of {file.Path} has {TextFile.Quote(text)}, which has no number.",
                                $"Give each text one, as in: values = {{ {TextFile.Quote(text)} = 1 }}"
                            )
                    )
            );
        }

        return cells;
    }

    // To the centres of the chosen cells, wherever they lie. Only those on the rim of a patch can be nearest from outside it.
    private double[] DistanceToClasses(Section layer)
    {
        string path = layer.Path("distance_to")!;
        (Grid own, double[] values) = stack.Load(path, layer.Whole("band", 1) ?? 1);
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
                $"To see its range, run: gdalinfo -mm \"{path}\""
            );
        double[] inside = stack.Align(path, new Raster(own, chosen), Resampling.Nearest);
        Reprojection toGrid = ReferenceEquals(inside, chosen)
            ? Reprojection.None
            : Alignment.Between(path, own.Crs, stack.Grid.Crs, _ => { });
        var field = new DistanceField(stack.Grid);
        for (int cell = 0, columns = own.Columns; cell < chosen.Length; cell++)
        {
            if (chosen[cell] == 0)
                continue;
            (int row, int column) = Math.DivRem(cell, columns);
            if (
                row > 0
                && column > 0
                && row < own.Rows - 1
                && column < columns - 1
                && chosen[cell - 1] + chosen[cell + 1] + chosen[cell - columns] + chosen[cell + columns] == 4
            )
                continue;
            (double x, double y) = place.At(row + 0.5, column + 0.5);
            (x, y) = toGrid.Apply(x, y);
            if (double.IsFinite(x + y))
                field.Add(x, y, x, y);
        }

        double[] distances = field.Measure();
        for (int cell = 0; cell < distances.Length; cell++)
            distances[cell] *= inside[cell] == 1 ? 0 : 1;
        return distances;
    }
}
