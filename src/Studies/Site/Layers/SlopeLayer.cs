using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Systems;
using Siting.Studies.Layers;

namespace Siting.Studies.Site.Layers;

/// <summary>A slope_of layer. It is worked out on the heights' own grid, since slopes from resampled heights are too gentle.</summary>
internal static class SlopeLayer
{
    public static double[] Of(Section layer, LayerStack stack, Action<string> warn)
    {
        string path = layer.RasterPath("slope_of")!;
        Raster heights = stack.Load(path, layer.Whole("band", 1));
        if (
            heights.Grid is { Crs: null, Placement: not null }
            && stack.HasGrid
            && stack.Grid.Placement is not null
            && Ground.Of(stack.Grid).Scale.System is not null
        )
        {
            warn($"{path} names no coordinate system, so it is taken to share that of the grid.");
            heights = heights with { Grid = heights.Grid with { Crs = stack.Grid.Crs } };
        }

        Grid own = heights.Grid;
        if (own.Cell is not { } cell)
            throw layer.Error("slope_of", $"{path} does not say how large a cell is.", "Georeference it.");
        double unit = MetresPerHeight(layer, path, heights, warn);
        if (stack.HasGrid && stack.Grid.IsKnownToDiffer(own.Crs) && SystemDoubts.UnknownScale(own.Crs) is { } unknown)
            warn(unknown);
        bool isCoarser = stack.HasGrid && stack.Grid.Cell?.Width > cell.Width;
        return stack.Align(
            path,
            new Raster(own, Slope.Of(own, ScaleUnder(path, own, stack), heights.Values, unit)),
            LayerStack.MethodOf(layer) ?? (isCoarser ? Resampling.Average : Resampling.Bilinear)
        );
    }

    private static double MetresPerHeight(Section layer, string path, Raster heights, Action<string> warn)
    {
        static double? Metres(Unit? unit) => unit is { IsTime: false } ? (double)unit.Size : null;
        double? asked = layer.Choice("height_unit", "m", "ft", "us-ft") switch
        {
            "m" => 1,
            "ft" => 0.3048,
            "us-ft" => 1200 / 3937.0,
            _ => null,
        },
            ofBand = Metres(heights.Unit),
            ofSystem = heights.Grid.Crs?.MetresPerHeight;
        double mapUnit = heights.Grid.Crs?.MetresPerUnit ?? 1,
            unit = asked ?? ofBand ?? ofSystem ?? mapUnit;
        if ((asked ?? ofBand ?? ofSystem) is null && !string.IsNullOrWhiteSpace(heights.UnitName))
            warn(
                $"{path} gives its heights in {TextFile.Quote(heights.UnitName)}, which is no known length, so the map's unit is taken. To be sure, add height_unit."
            );
        else if ((asked ?? ofBand ?? ofSystem) is null && mapUnit != 1)
            warn(
                $"{path} is not mapped in metres, and its heights are taken to be in the same unit. If they are not, add height_unit = \"m\"."
            );
        if (Array.Find([ofBand, ofSystem], declared => declared is { } metres && Math.Abs((metres / unit) - 1) > 1e-4) is { } other)
            warn(
                $"{path} declares heights in units of {other:0.####} m, but {(asked is null ? "its band" : "height_unit")} says {unit:0.####} m, which is used."
            );
        return unit;
    }

    // Heights may span a continent, and still be true to scale where the study is.
    private static MapScale ScaleUnder(string path, Grid own, LayerStack stack)
    {
        MapScale whole = Ground.Of(own).Scale;
        if (
            whole.System is null
            || own.Crs!.IsGeographic
            || !stack.HasGrid
            || stack.Grid is not { Placement: not null, Crs.IsKnown: true } study
        )
            return whole;
        Reprojection toHeights = Alignment.Between(path, StudyArea.Of(own), StudyArea.Of(study), _ => { }, isRaster: true);
        Envelope under = toHeights
            .Apply(GeometryFactory.Default.ToGeometry(study.Extent()).Boundary)
            .EnvelopeInternal.Intersection(own.Extent());
        return under.Area > 0 && new MapScale(own.Crs, under) is { System: null, IsUnknown: false } trueToScale ? trueToScale : whole;
    }
}
