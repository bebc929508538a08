using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Projections;
using Siting.Studies.Layers;

namespace Siting.Studies.Site.Layers;

/// <summary>The working grid, and rasters laid on it. Without a grid key, the first raster gives the grid.</summary>
internal sealed class LayerStack
{
    private readonly bool headerless,
        isReshaped;
    private readonly Action<string> warn;
    private (string Path, Grid Grid)? reference;
    private (string Path, Raster Raster)? gridRaster;

    public LayerStack(Section root, Action<string> warn)
    {
        (headerless, this.warn) = (root.Flag("headerless") ?? false, warn);
        Grid GridOf(string path) => (gridRaster = (path, Raster.Read(path, 1, headerless))).Value.Raster.Grid;
        if (root.Raw("grid") is Section table)
        {
            (Grid grid, Boundary) = WorkingGrid.Read(table, GridOf, warn);
            (reference, isReshaped) = (("the working grid", grid), true);
        }
        else if (root.RasterPath("grid", LayerPaths.AsBoundary) is { } path)
        {
            reference = (path, GridOf(path));
        }
    }

    public bool HasGrid => reference is not null;

    /// <summary>With the first placement and the first CRS that any layer has.</summary>
    public Grid Grid => reference!.Value.Grid;

    public Geometry[]? Boundary { get; }

    public static Resampling? MethodOf(Section section) =>
        section.Choice("resample", "nearest", "bilinear", "average") is { } name ? Enum.Parse<Resampling>(name, ignoreCase: true) : null;

    /// <summary>The raster that gave the grid is handed out once more without being read again.</summary>
    public Raster Load(string path, int band)
    {
        Raster raster;
        if (band == 1 && gridRaster?.Path == path)
            (raster, gridRaster) = (gridRaster.Value.Raster, null);
        else
            raster = Raster.Read(path, band, headerless);
        if (raster.UndeclaredNoDataWarning(path) is { } doubt)
            warn(doubt);
        return raster;
    }

    /// <summary>The raster of a table's key, with that table's band and resampling.</summary>
    public double[] Read(Section section, string key) =>
        Align(section.RasterPath(key)!, Load(section.Path(key)!, section.Whole("band", 1) ?? 1), MethodOf(section));

    /// <summary>A raster of marks, such as a mask.</summary>
    public double[] ReadMarks(string path) => Align(path, Load(path, 1), isReshaped ? Resampling.Nearest : null);

    /// <param name="method">Null if the raster must line up as it is.</param>
    public double[] Align(string path, Raster raster, Resampling? method)
    {
        Grid own = raster.Grid;
        (string firstPath, Grid grid) = reference ?? (path, own);
        if (grid.Mismatch(own) is not { } mismatch)
        {
            if (own.Crs is { } found && grid.Crs is { } expected && found.IsKnownToDiffer(expected))
                warn(
                    $"{path} is in {found.Name} and {firstPath} in {expected.Name}. Their coordinates agree, so they are laid over each other as they are."
                );
            if ((grid.Placement is null) != (own.Placement is null))
                warn($"Only one of {path} and {firstPath} is georeferenced. They have the same size, so they are taken to line up.");
            reference = (
                grid.Placement is null ? path : firstPath,
                grid with
                {
                    Placement = grid.Placement ?? own.Placement,
                    Crs = grid.Crs ?? own.Crs,
                }
            );
            return raster.Values;
        }

        if (isReshaped && grid.IsOnLatticeOf(own))
            method ??= Resampling.Nearest;
        if (method is null || own.Placement is null || grid.Placement is null)
        {
            throw new InputException(
                path,
                $"it does not line up with {firstPath}: {mismatch}.",
                $"Add resample = \"nearest\" for classes, or \"bilinear\" or \"average\", beside a georeferenced factor's or layer's raster; or run: gdalwarp {grid.WarpArguments()} \"{path}\" resampled.tif"
            );
        }

        Reprojection toSource = Alignment.Between(path, own.Crs, grid.Crs, warn, isInverse: true);
        double[] values = new Resampler(own, raster.Values, grid, toSource).Run(method.Value);
        return values.Any(double.IsFinite) ? values : throw Apart(path, own.Extent());
    }

    public InputException Apart(string path, Envelope extent)
    {
        static string Show(Envelope box) => $"x {box.MinX:0.####} to {box.MaxX:0.####}, y {box.MinY:0.####} to {box.MaxY:0.####}";
        return new InputException(
            path,
            $"it does not overlap the grid: it spans {Show(extent)}, and the grid {Show(Grid.Extent())}.",
            "Check that it is of this area, and that both name their coordinate system rightly."
        );
    }
}
