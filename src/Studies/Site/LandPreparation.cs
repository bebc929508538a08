using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.Studies.Layers;
using Siting.Studies.Results;
using Siting.Studies.Site.Layers;

namespace Siting.Studies.Site;

/// <summary>Works out from a site problem's layers which land is open, and what each factor scores there.</summary>
internal sealed class LandPreparation(Section root, FactorKeys[] keys, LayerStack stack, Action<string> warn)
{
    // Above this, a layer that only rules use is not worth its memory to the report.
    private const int MostCellsForAllReadings = 5_000_000;

    private readonly NamedLayers layers = new(root, [.. root.Tables("exclude"), .. keys.Select(factor => factor.Section)], stack, warn);
    private readonly OrderedDictionary<string, LayerValues> others = [];
    private double[]? mask;
    private Land? begun;

    // Without a grid key, a mask or a raster factor, the first layer gives the grid.
    private Land Land => begun ??= Begin(stack, mask);

    /// <summary>Rules close land in this order: the boundary, the mask, the exclusions, and then each factor's own.</summary>
    public (Land? Land, Factor[] Factors, LayerValues[] Others) Run()
    {
        const string AsExclusion = "Burn it in with vector in an entry of [layers], and name that layer under [[exclude]].";
        Faults faults = root.Source.Faults;
        mask = faults.Try(() =>
            root.RasterPath("mask", AsExclusion) is { } path ? stack.Once(root.Source, "mask", () => stack.ReadMarks(path)) : null
        );
        double[] Read(FactorKeys factor) => stack.Once(root.Source, $"factor {factor.Name}", () => stack.Read(factor.Section, "raster"));
        double[]?[] rasters = [.. keys.Select(factor => factor.Section.Has("raster") ? faults.Try(() => Read(factor)) : null)];
        stack.Settle();
        foreach (Section exclusion in root.Tables("exclude"))
            faults.Try(() => Exclude(exclusion));
        Factor[] factors =
        [
            .. keys.Select(
                    (factor, at) =>
                        factor.Section.Has("raster") && rasters[at] is null ? null : faults.Try(() => Score(factor, rasters[at]))
                )
                .OfType<Factor>(),
        ];
        return (begun, factors, [.. others.Values]);
    }

    private static Land Begin(LayerStack stack, double[]? mask)
    {
        var land = new Land(new byte[stack.Grid.Rows * stack.Grid.Columns], []);
        if (stack.Boundary is { } boundary)
        {
            var inside = new double[land.ClosedBy.Length];
            foreach (NetTopologySuite.Geometries.Geometry area in boundary)
                new Rasteriser(stack.Grid, inside).Burn(area, 1);
            land.Close("the boundary", inside, value => value == 0, wording: "outside the study area");
        }

        if (mask is not null)
            land.Close("the mask", mask, value => value is 0 or double.NaN, wording: "closed by the mask");
        return land;
    }

    private void Exclude(Section exclusion)
    {
        var asked = ExclusionKeys.Read(exclusion);
        double[] values = layers.Use(exclusion).Values;
        LayerValues reading = layers.ReadingOf(exclusion) with { HasClasses = exclusion.Has("in") };
        (string rule, string wording, Func<double, bool> excludes) = asked.In(layers.UnitOf(exclusion), reading);
        if (reading is { IsDirection: true, HasClasses: false } && excludes(Slope.Flat) && values.Contains(Slope.Flat))
            warn(
                $"{exclusion.PlaceOf(asked.Test)}: flat ground has the aspect -1, so this rule closes it too. "
                    + "To keep it, score the layer with a curve that starts at -1, and give that factor a max_value."
            );
        bool isFactor = keys.Any(factor => factor.Section.Raw("layer") as string == reading.Name);
        if (root.Source.HasReport && !isFactor && values.Length <= MostCellsForAllReadings && !others.ContainsKey(reading.Name))
            others[reading.Name] = reading.WithValues(values);
        if (!layers.IsBurntIn(exclusion))
            Land.Close($"no data in {asked.Layer}", values, double.IsNaN, isAsked: false);
        if (exclusion.Flag("whole_cell") == true)
        {
            values = WholeCellRules.Apply(exclusion, layers.ShapesOf(exclusion), stack.Grid, values, excludes);
            excludes = meets => meets == 1;
            (rule, wording) = ($"{rule}, in any part of a cell", $"{wording}, in any part of a cell");
        }

        Land.Close(rule, values, excludes, wording: wording, layer: reading.Name);
    }

    private Factor Score(FactorKeys factor, double[]? raster)
    {
        Section section = factor.Section;
        (double[] values, bool mayOverwrite) = raster is null ? layers.Use(section) : (raster, root.Source.Cache is null);
        Unit? unit = raster is null ? layers.UnitOf(section) : stack.UnitOf(section);
        LayerValues reading = raster is null
            ? layers.ReadingOf(section)
            : new LayerValues(factor.Name, unit?.Suffix ?? "") { IsOwnRaster = true };
        reading = reading with { HasClasses = section.Has("classes") };
        if (reading.IsDirection && FactorScoring.DoubtOfDirections(section, values, Land) is { } doubt)
            warn($"{section.PlaceOf("layer")}: {doubt}");
        bool isScored = FactorScoring.HasRule(section);
        if (root.Source.HasReport && isScored)
            reading = reading.WithValues(values);
        values = FactorScoring.Of(section, values, unit, mayOverwrite, Land);
        unit = isScored ? null : unit;
        Land.Close($"no data in {factor.Name}", values, double.IsNaN, isAsked: false);
        foreach ((string key, string test) in new[] { ("min_value", "below"), ("max_value", "above") })
        {
            if (section.Measure(key, unit) is not { } limit)
                continue;
            string wording = $"{(isScored ? "a score for " : "")}{factor.Name} {test} {Words.InFull(limit)}{unit?.Suffix}";
            Land.Close($"{factor.Name} {test} {limit}", values, ExclusionKeys.Comparison(test, limit), wording: wording);
        }

        return new Factor(factor.Name, factor.Weight, values) { Reading = reading };
    }
}
