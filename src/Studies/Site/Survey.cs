using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.Studies.Layers;
using Siting.Studies.Results;
using Siting.Studies.Site.Layers;

namespace Siting.Studies.Site;

/// <summary>Works out from a site problem's layers which land is open, and what each factor scores there.</summary>
internal static class Survey
{
    // Above this, a layer that only rules use is not worth its memory to the report.
    private const int MostCellsForAllReadings = 5_000_000;

    /// <summary>Rules close land in this order: the boundary, the mask, the exclusions, and then each factor's own.</summary>
    public static (Land? Land, Factor[] Factors, Reading[] Others) Of(
        Section root,
        FactorKeys[] keys,
        LayerStack stack,
        Action<string> warn
    )
    {
        Faults faults = root.Source.Faults;
        var layers = new NamedLayers(root, [.. root.Tables("exclude"), .. keys.Select(factor => factor.Section)], stack, warn);
        const string AsExclusion = "Burn it in with vector in an entry of [layers], and name that layer under [[exclude]].";
        double[]? mask = faults.Try(() =>
            root.RasterPath("mask", AsExclusion) is { } path ? stack.Once(root.Source, "mask", () => stack.ReadMarks(path)) : null
        );
        double[] Read(FactorKeys factor) => stack.Once(root.Source, $"factor {factor.Name}", () => stack.Read(factor.Section, "raster"));
        double[]?[] rasters = [.. keys.Select(factor => factor.Section.Has("raster") ? faults.Try(() => Read(factor)) : null)];
        stack.Settle();

        // Without a grid key, a mask or a raster factor, the first layer gives the grid.
        Land? land = null;
        Land Land() => land ??= Begin(stack, mask);
        OrderedDictionary<string, Reading> others = [];
        bool hasReport = root.Source.NeedsProvenance;
        foreach (Section exclusion in root.Tables("exclude"))
            faults.Try(() =>
            {
                Func<Unit?, Reading, (string, string, Func<double, bool>)> inUnit = Scores.Exclusion(exclusion);
                double[] values = layers.Use(exclusion).Values;
                Reading reading = layers.ReadingOf(exclusion) with { HasClasses = exclusion.Has("in") };
                (string rule, string wording, Func<double, bool> excludes) = inUnit(layers.UnitOf(exclusion), reading);
                bool isFactor = keys.Any(factor => factor.Section.Raw("layer") as string == reading.Name);
                if (hasReport && !isFactor && values.Length <= MostCellsForAllReadings && !others.ContainsKey(reading.Name))
                    others[reading.Name] = reading.Holding(values);
                if (!layers.IsBurntIn(exclusion))
                    Land().Close($"no data in {exclusion.Text("layer")}", values, double.IsNaN, isAsked: false);
                if (exclusion.Flag("whole_cell") == true)
                {
                    (values, excludes) = (
                        WholeCellRules.Apply(exclusion, layers.ShapesOf(exclusion), stack.Grid, values, excludes),
                        meets => meets == 1
                    );
                    (rule, wording) = ($"{rule}, in any part of a cell", $"{wording}, in any part of a cell");
                }

                Land().Close(rule, values, excludes, wording: wording, layer: reading.Name);
            });
        Factor Score(FactorKeys factor, double[]? raster)
        {
            (double[] values, bool mayOverwrite) = raster is null ? layers.Use(factor.Section) : (raster, root.Source.Cache is null);
            Unit? unit = raster is null ? layers.UnitOf(factor.Section) : stack.UnitOf(factor.Section.Path("raster")!);
            Reading reading = (raster is null ? layers.ReadingOf(factor.Section) : new Reading(factor.Name, unit?.Suffix ?? "")) with
            {
                HasClasses = factor.Section.Has("classes"),
            };
            if (reading.IsDirection && Scores.DoubtOfDirections(factor.Section, values, Land()) is { } doubt)
                warn($"{factor.Section.PlaceOf("layer")}: {doubt}");
            if (hasReport && Scores.HasRule(factor.Section))
                reading = reading.Holding(values);
            values = Scores.Of(factor.Section, values, unit, mayOverwrite, Land());
            unit = Scores.HasRule(factor.Section) ? null : unit;
            Land().Close($"no data in {factor.Name}", values, double.IsNaN, isAsked: false);
            string scored = Scores.HasRule(factor.Section) ? $"a score for {factor.Name}" : factor.Name;
            if (factor.Section.Measure("min_value", unit) is { } least)
                Land()
                    .Close(
                        $"{factor.Name} below {least}",
                        values,
                        Scores.Test("below", least),
                        wording: $"{scored} below {Words.InFull(least)}{unit?.Suffix}"
                    );
            if (factor.Section.Measure("max_value", unit) is { } most)
                Land()
                    .Close(
                        $"{factor.Name} above {most}",
                        values,
                        Scores.Test("above", most),
                        wording: $"{scored} above {Words.InFull(most)}{unit?.Suffix}"
                    );
            return new Factor(factor.Name, factor.Weight, values) { Reading = reading };
        }

        Factor[] factors =
        [
            .. keys.Select(
                    (factor, at) =>
                        factor.Section.Has("raster") && rasters[at] is null ? null : faults.Try(() => Score(factor, rasters[at]))
                )
                .OfType<Factor>(),
        ];
        return (land, factors, [.. others.Values]);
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
}
