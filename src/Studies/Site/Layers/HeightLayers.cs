using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Systems;
using Siting.Studies.Layers;
using Siting.Studies.Report;
using Siting.Studies.Roads;

namespace Siting.Studies.Site.Layers;

/// <summary>
/// Layers that follow from heights. They are worked out on the heights' own grid, since resampled heights are too gentle.
/// </summary>
internal static class HeightLayers
{
    private const double MostCellViews = 5e10,
        UsualEye = 1.7;

    public static double[] SlopeOf(Section layer, LayerStack stack, Action<string> warn)
    {
        (string path, Raster heights) = Load(layer, "slope_of", stack, warn);
        (Grid own, double unit) = (heights.Grid, MetresPerHeight(layer, path, heights, warn));
        bool isCoarser = stack.HasGrid && stack.Grid.Cell?.Width > own.Cell!.Width;
        return stack.Align(
            path,
            new Raster(own, Slope.Of(own, ScaleUnder(path, own, stack), heights.Values, unit)),
            LayerStack.MethodOf(layer) ?? (isCoarser ? Resampling.Average : Resampling.Bilinear)
        );
    }

    public static double[] AspectOf(Section layer, LayerStack stack, Action<string> warn)
    {
        if (LayerStack.MethodOf(layer) is not (null or Resampling.Nearest))
            throw layer.Error(
                "resample",
                "directions cannot be averaged: between 350 and 10 degrees lies north, not 180.",
                "Remove resample."
            );
        (string path, (Grid own, double[] heights)) = Load(layer, "aspect_of", stack, warn);
        return stack.Align(path, new Raster(own, Slope.AspectOf(own, ScaleUnder(path, own, stack), heights)), Resampling.Nearest);
    }

    public static double[] VisibleFrom(string name, Section layer, LayerStack stack, Action<string> warn)
    {
        if (!layer.Has("heights"))
            throw layer.Missing("heights", "heights = \"dem.tif\"");
        (double eye, double target) = (layer.Measure("eye", Unit.Metre, 0) ?? UsualEye, layer.Measure("target", Unit.Metre, 0) ?? 0);
        (string path, Raster heights) = Load(layer, "heights", stack, warn);
        VectorFile file = Selection.Read(layer, "visible_from", warn);
        int[] viewpoints = Viewpoints(layer, file, heights, warn);
        if ((double)viewpoints.Length * heights.Values.Length > MostCellViews)
            throw layer.Error(
                "visible_from",
                $"{viewpoints.Length:N0} viewpoints on {heights.Values.Length:N0} heights are too many: their product may be {MostCellViews / 1e9:N0} billion.",
                "Pick fewer with where, or use coarser heights."
            );
        var viewshed = new Viewshed(heights.Grid, heights.Values, MetresPerHeight(layer, path, heights, warn), eye, target);
        var pace = new ProgressReporter(layer.Source);
        int done = 0;
        Parallel.ForEach(viewpoints, new ParallelOptions { CancellationToken = pace.Stop }, viewpoint =>
        {
            viewshed.Add(viewpoint, pace.Stop);
            pace.Step($"Finding what {Path.GetFileName(file.Path)} can see", (double)Interlocked.Increment(ref done) / viewpoints.Length);
        });
        double[] counts = stack.Align(path, new Raster(heights.Grid, viewshed.Counts()), LayerStack.MethodOf(layer) ?? Resampling.Nearest);
        stack.Vectors.Add(new VectorLayer(name, layer, file, Alignment.Shapes(file, StudyArea.Of(stack.Grid), _ => { })));
        return counts;
    }

    private static int[] Viewpoints(Section layer, VectorFile file, Raster heights, Action<string> warn)
    {
        Grid grid = heights.Grid;
        List<int> cells = [];
        List<Feature> lost = [];
        foreach ((Feature feature, Geometry shape) in file.Features.Zip(Alignment.Shapes(file, StudyArea.Of(grid), warn)))
        {
            foreach (Geometry part in Rasteriser.Parts(shape))
            {
                (double row, double column) = part is Point point
                    ? grid.Placement!.CellAt(point.X, point.Y)
                    : throw layer.Error(
                        "visible_from",
                        $"feature {feature.Number} of {file.Path} is no point.",
                        "Make points along the lines or in the areas, as with QGIS's \"Points along geometry\"."
                    );
                int cell = ((int)row * grid.Columns) + (int)column;
                if (row >= 0 && row < grid.Rows && column >= 0 && column < grid.Columns && !double.IsNaN(heights.Values[cell]))
                    cells.Add(cell);
                else
                    lost.Add(feature);
            }
        }

        if (cells.Count == 0)
            throw layer.Error(
                "visible_from",
                $"no point of {file.Path} lies where there are heights.",
                "Check that both are of this area, and name their coordinate system rightly."
            );
        if (lost is [var first, ..])
            warn(
                $"{layer.PlaceOf("visible_from")}: {lost.Count:N0} of the {lost.Count + cells.Count:N0} points of {file.Path} lie where there are no heights, such as feature {first.Number}. "
                    + "What they see is not counted. To count it, use heights that reach them."
            );
        return [.. cells];
    }

    private static (string Path, Raster Heights) Load(Section layer, string key, LayerStack stack, Action<string> warn)
    {
        string path = layer.RasterPath(key)!;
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
        if (own.Cell is null)
            throw layer.Error(key, $"{path} does not say how large a cell is.", "Georeference it.");
        if (stack.HasGrid && stack.Grid.IsKnownToDiffer(own.Crs) && SystemDoubts.UnknownScale(own.Crs) is { } unknown)
            warn(unknown);
        return (path, heights);
    }

    private static double MetresPerHeight(Section layer, string path, Raster heights, Action<string> warn)
    {
        static double? Metres(Unit? unit) => unit is { IsTime: false } ? (double)unit.Size : null;

        // Stored searches hold costs that were made with these doubles. Unit's US foot differs in its last bit.
        double? asked = layer.Choice("height_unit", "m", "ft", "us-ft") switch
        {
            "m" => 1,
            "ft" => 0.3048,
            "us-ft" => 1200 / 3937.0,
            _ => null,
        };
        double? ofBand = Metres(heights.Unit),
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
