using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.Studies.Site.Layers;

namespace Siting.Studies.Site;

/// <summary>Works out from a site problem's layers which land is open, and what each factor scores there.</summary>
internal static class Survey
{
    /// <summary>Rules close land in this order: the boundary, the mask, the exclusions, and then each factor's own.</summary>
    public static (Land? Land, Factor[] Factors) Of(Section root, FactorKeys[] keys, LayerStack stack, Action<string> warn)
    {
        Faults faults = root.Source.Faults;
        var layers = new NamedLayers(root, [.. root.Tables("exclude"), .. keys.Select(factor => factor.Section)], stack, warn);
        const string AsExclusion = "Burn it in with vector in an entry of [layers], and name that layer under [[exclude]].";
        double[]? mask = faults.Try(() => root.RasterPath("mask", AsExclusion) is { } path ? stack.ReadMarks(path) : null);
        double[]?[] rasters =
        [
            .. keys.Select(factor => factor.Section.Has("raster") ? faults.Try(() => stack.Read(factor.Section, "raster")) : null),
        ];

        // Without a grid key, a mask or a raster factor, the first layer gives the grid.
        Land? land = null;
        Land Land() => land ??= Begin(stack, mask);
        foreach (Section exclusion in root.Tables("exclude"))
            faults.Try(() =>
            {
                Func<Unit?, (string, Func<double, bool>)> inUnit = Scores.Exclusion(exclusion);
                double[] values = layers.Use(exclusion).Values;
                (string rule, Func<double, bool> excludes) = inUnit(layers.UnitOf(exclusion));
                if (!layers.IsBurntIn(exclusion))
                    Land().Close($"no data in {exclusion.Text("layer")}", values, double.IsNaN, isAsked: false);
                Land().Close(rule, values, excludes);
            });
        Factor Score(FactorKeys factor, double[]? raster)
        {
            (double[] values, bool mayOverwrite) = raster is null ? layers.Use(factor.Section) : (raster, true);
            Unit? unit = raster is null ? layers.UnitOf(factor.Section) : stack.UnitOf(factor.Section.Path("raster")!);
            values = Scores.Of(factor.Section, values, unit, mayOverwrite, Land());
            unit = Scores.HasRule(factor.Section) ? null : unit;
            Land().Close($"no data in {factor.Name}", values, double.IsNaN, isAsked: false);
            if (factor.Section.Measure("min_value", unit) is { } least)
                Land().Close($"{factor.Name} below {least}", values, Scores.Test("below", least));
            if (factor.Section.Measure("max_value", unit) is { } most)
                Land().Close($"{factor.Name} above {most}", values, Scores.Test("above", most));
            return new Factor(factor.Name, factor.Weight, values);
        }

        Factor[] factors =
        [
            .. keys.Select(
                    (factor, at) =>
                        factor.Section.Has("raster") && rasters[at] is null ? null : faults.Try(() => Score(factor, rasters[at]))
                )
                .OfType<Factor>(),
        ];
        return (land, factors);
    }

    private static Land Begin(LayerStack stack, double[]? mask)
    {
        var land = new Land(new byte[stack.Grid.Rows * stack.Grid.Columns], []);
        if (stack.Boundary is { } boundary)
        {
            var inside = new double[land.ClosedBy.Length];
            foreach (NetTopologySuite.Geometries.Geometry area in boundary)
                new Rasteriser(stack.Grid, inside).Burn(area, 1);
            land.Close("the boundary", inside, value => value == 0);
        }

        if (mask is not null)
            land.Close("the mask", mask, value => value is 0 or double.NaN);
        return land;
    }
}
