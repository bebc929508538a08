using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;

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
        "names",
    ];
    private readonly Section root;
    private readonly Section? table;
    private readonly LayerStack stack;
    private readonly Action<string> warn;
    private readonly Dictionary<string, int> usesLeft;
    private readonly Dictionary<string, double[]> computed = [];
    private readonly Dictionary<string, LayerShapes> drawn = [];
    private readonly bool needsShapes;

    /// <param name="users">The tables that may name a layer.</param>
    public NamedLayers(Section root, IEnumerable<Section> users, LayerStack stack, Action<string> warn)
    {
        (this.root, table, this.stack, this.warn) = (root, root.Table("layers"), stack, warn);
        needsShapes = users.Any(user => user.Has("whole_cell"));
        usesLeft = users.Select(user => user.Raw("layer")).OfType<string>().CountBy(name => name).ToDictionary();
        foreach (string unused in (usesLeft.Keys.All(name => table?.Has(name) == true) ? table?.Keys.Except(usesLeft.Keys) : null) ?? [])
        {
            if (!new TomlEditor(root.Source.Text).IsQuotedWhereOff(unused))
                warn(
                    $"{table!.PlaceOf(unused)}: no factor or exclusion uses the layer {TextFile.Quote(unused)}. Name it in one, or remove it."
                );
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
        : stack.UnitOf(layer);

    /// <summary>What a layer that has been used measures.</summary>
    public LayerValues ReadingOf(Section user) => LayerValues.Of(NameIn(user), table!.Table(NameIn(user)), UnitOf(user));

    /// <summary>Of a layer that has been used. Null if it was not made from shapes.</summary>
    public LayerShapes? ShapesOf(Section user) => drawn.GetValueOrDefault(NameIn(user));

    /// <summary>The values of the layer that a table names, and whether the caller may now overwrite them.</summary>
    public (double[] Values, bool IsLastUse) Use(Section user)
    {
        string name = NameIn(user);
        if (!computed.TryGetValue(name, out double[]? values))
        {
            // The shapes are kept for whole_cell only if some rule has it.
            (values, LayerShapes? shapes) = stack.Once(user.Source, $"layer {name} {needsShapes}", () =>
                Compute(name, table!.Table(name)!)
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

    private (double[] Values, LayerShapes? Shapes) Compute(string name, Section layer)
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
        if (kind is "distance_to" or "travel_to" && stack.Grid.Cell is null)
            throw layer.Error(kind, "the grid claims to be in degrees, but lies on no globe.", "Check its coordinate system.");
        bool isVector = kind is "vector" or "travel_to" || (kind == "distance_to" && VectorFile.IsOne(layer.Path(kind)!));
        string[] keys = (kind, isVector) switch
        {
            ("vector", _) => ["table", "where", "attribute", "values", "fill", "names"],
            (_, true) => ["table", "where"],
            ("distance_to", _) => ["band", "in"],
            ("slope_of", _) => ["band", "resample", "height_unit"],
            ("visible_from", _) => ["heights", "eye", "target", "table", "where", "band", "resample", "height_unit"],
            ("raster", _) => ["band", "resample", "names"],
            _ => ["band", "resample"],
        };
        layer.Allow([kind, .. keys]);
        var features = new FeatureLayers(name, layer, stack, warn);
        return kind switch
        {
            "raster" => (stack.Read(layer, kind), null),
            "slope_of" => (HeightLayers.SlopeOf(layer, stack, warn), null),
            "aspect_of" => (HeightLayers.AspectOf(layer, stack, warn), null),
            "visible_from" => (HeightLayers.VisibleFrom(name, layer, stack, warn), null),
            "vector" => features.Burn(),
            "travel_to" => (
                stack.Travel.To(root, layer, layer.Path(kind)!, features.Shapes(kind, mayLieOutside: true).Shapes, stack.Grid),
                null
            ),
            _ when isVector => features.DistanceToShapes(),
            _ => features.DistanceToClasses(needsShapes),
        };
    }
}
