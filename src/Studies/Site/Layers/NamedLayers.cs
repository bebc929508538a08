using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Systems;
using Siting.Studies.Layers;
using Siting.Studies.Report;

namespace Siting.Studies.Site.Layers;

/// <summary>Works out the entries of [layers] when they are first used, and lets each go after its last use.</summary>
internal sealed class NamedLayers
{
    private const int CellsWorthAWord = 2_000_000;
    private static readonly string[] Kinds = ["raster", "slope_of", "aspect_of", "visible_from", "distance_to", "travel_to", "vector"];
    private static readonly string[] AllKeys =
    [
        .. Kinds,
        "band",
        "resample",
        "height_unit",
        "heights",
        "eye",
        "target",
        "in",
        "table",
        "where",
        "attribute",
        "values",
        "fill",
    ];
    private readonly Section root;
    private readonly Section? table;
    private readonly LayerStack stack;
    private readonly Action<string> warn;
    private readonly Dictionary<string, int> usesLeft;
    private readonly Dictionary<string, double[]> computed = [];
    private readonly Dictionary<string, Drawn> drawn = [];
    private readonly bool needsShapes;

    /// <param name="users">The tables that may name a layer.</param>
    public NamedLayers(Section root, IEnumerable<Section> users, LayerStack stack, Action<string> warn)
    {
        (this.root, table, this.stack, this.warn) = (root, root.Table("layers"), stack, warn);
        needsShapes = users.Any(user => user.Has("whole_cell"));
        usesLeft = users.Select(user => user.Raw("layer")).OfType<string>().CountBy(name => name).ToDictionary();
        foreach (string unused in (usesLeft.Keys.All(name => table?.Has(name) == true) ? table?.Keys.Except(usesLeft.Keys) : null) ?? [])
        {
            warn($"no factor or exclusion uses the layer {TextFile.Quote(unused)}.");
            foreach (InputException unknown in (table!.Raw(unused) as Section)?.Unknown(AllKeys) ?? [])
                warn(unknown.Message);
        }
    }

    /// <summary>A burnt-in layer has no value where it has no feature, which is no gap in the data.</summary>
    public bool IsBurntIn(Section user) => table!.Table(NameIn(user))!.Has("vector");

    /// <summary>Of the values of a layer that has been used, if they are lengths or times.</summary>
    public Unit? UnitOf(Section user) =>
        table!.Table(NameIn(user))! is var layer && layer.Has("distance_to") ? Unit.Metre
        : layer.Has("travel_to") ? stack.Travel.Unit
        : layer.Path("raster") is { } path ? stack.UnitOf(path)
        : null;

    /// <summary>What a layer that has been used measures.</summary>
    public Reading ReadingOf(Section user) =>
        table!.Table(NameIn(user))! is var layer && layer.Has("slope_of") ? new Reading(NameIn(user), "%")
        : layer.Has("aspect_of") ? new Reading(NameIn(user), "°") { IsDirection = true }
        : new Reading(NameIn(user), UnitOf(user)?.Suffix ?? "")
        {
            IsDistance = layer.Has("distance_to") || layer.Has("travel_to"),
            IsTrip = layer.Has("travel_to"),
        };

    /// <summary>Of a layer that has been used. Null if it was not made from shapes.</summary>
    public Drawn? ShapesOf(Section user) => drawn.GetValueOrDefault(NameIn(user));

    /// <summary>The values of the layer that a table names, and whether the caller may now overwrite them.</summary>
    public (double[] Values, bool IsLastUse) Use(Section user)
    {
        string name = NameIn(user);
        if (!computed.TryGetValue(name, out double[]? values))
        {
            // The shapes are kept for whole_cell only if some rule has it.
            (values, Drawn? shapes) = stack.Once(user.Source, $"layer {name} {needsShapes}", () =>
                (Compute(name, table!.Table(name)!), drawn.GetValueOrDefault(name))
            );
            computed[name] = values;
            if (shapes is not null)
                drawn[name] = shapes;
        }

        return (values, --usesLeft[name] == 0 && computed.Remove(name) && user.Source.Cache is null);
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
        layer.Allow(AllKeys);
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

        if (kind is "distance_to" or "travel_to" or "vector" && (!stack.HasGrid || stack.Grid.Placement is null))
            throw layer.Error(kind, "this needs a georeferenced grid to work on.", "Add at the top: grid = \"dem.tif\"");
        if (kind is "distance_to" or "travel_to" && stack.Grid.CellMetres is null)
            throw layer.Error(kind, "the grid claims to be in degrees, but lies on no globe.", "Check its coordinate system.");
        bool isVector = kind is "vector" or "travel_to" || (kind == "distance_to" && VectorFile.IsOne(layer.Path(kind)!));
        string[] keys = (kind, isVector) switch
        {
            ("vector", _) => ["table", "where", "attribute", "values", "fill"],
            (_, true) => ["table", "where"],
            ("distance_to", _) => ["band", "in"],
            ("slope_of" or "aspect_of", _) => ["band", "resample", "height_unit"],
            ("visible_from", _) => ["heights", "eye", "target", "table", "where", "band", "resample", "height_unit"],
            _ => ["band", "resample"],
        };
        layer.Allow([kind, .. keys]);
        return kind switch
        {
            "raster" => stack.Read(layer, kind),
            "slope_of" => HeightLayers.SlopeOf(layer, stack, warn),
            "aspect_of" => HeightLayers.AspectOf(layer, stack, warn),
            "visible_from" => HeightLayers.VisibleFrom(name, layer, stack, warn),
            "vector" => Burn(name, layer),
            "travel_to" => stack.Travel.To(
                root,
                layer,
                layer.Path(kind)!,
                Shapes(name, layer, kind, mayLieOutside: true).Shapes,
                stack.Grid
            ),
            _ when isVector => DistanceField.To(
                stack.Grid,
                (drawn[name] = new Drawn(Shapes(name, layer, kind, mayLieOutside: true).Shapes)).Shapes
            ),
            _ => DistanceToClasses(name, layer),
        };
    }

    // Features may lie outside the grid, but a file that is nowhere near it is in another system than it says.
    private (VectorFile File, Geometry[] Shapes) Shapes(string name, Section layer, string key, bool mayLieOutside)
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

    private double[] Burn(string layerName, Section layer)
    {
        (VectorFile file, Geometry[] shapes) = Shapes(layerName, layer, "vector", mayLieOutside: false);
        int? field = layer.Text("attribute") is { } name ? Selection.Field(file, layer, "attribute", name, warn) : null;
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

        drawn[layerName] = new Drawn(shapes, values, fill);

        return cells;
    }

    // To the centres of the chosen cells, wherever they lie. Only those on the rim of a patch can be nearest from outside it.
    private double[] DistanceToClasses(string name, Section layer)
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
        Reprojection toGrid = ReferenceEquals(inside, chosen)
            ? Reprojection.None
            : Alignment.Between(path, StudyArea.Of(own), StudyArea.Of(stack.Grid), _ => { });
        var field = DistanceField.On(stack.Grid);
        List<Geometry> centres = [];

        // Where cells are skewed on the ground, one may be nearest across its corner.
        bool isSquare = Ground.Of(stack.Grid).Scale.System is null;
        (double middle, double? period) = (stack.Grid.Extent().Centre.X, stack.Grid.Crs?.System?.Period);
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
                && (
                    isSquare
                    || chosen[cell - columns - 1] + chosen[cell - columns + 1] + chosen[cell + columns - 1] + chosen[cell + columns + 1]
                        == 4
                )
            )
                continue;
            (double x, double y) = place.At(row + 0.5, column + 0.5);
            (x, y) = toGrid.Apply(x, y);
            x = period is null ? x : Longitudes.Near(x, middle, period.Value);
            if (!double.IsFinite(x + y))
                continue;
            field.Add(x, y, x, y);
            if (needsShapes)
                centres.Add(new Point(x, y));
        }

        drawn[name] = new Drawn([.. centres]) { AreCells = true };

        double[] distances = field.Measure();
        for (int cell = 0; cell < distances.Length; cell++)
            distances[cell] *= inside[cell] == 1 ? 0 : 1;
        return distances;
    }
}
