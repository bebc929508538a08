using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Styles;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Systems;
using Siting.Studies.Layers;
using Siting.Studies.Report;

namespace Siting.Studies.Site.Layers;

/// <summary>The working grid, and rasters laid on it. Without a grid key, the first raster gives the grid.</summary>
internal sealed class LayerStack
{
    private readonly bool headerless,
        isReshaped;
    private readonly Action<string> warn;
    private readonly Dictionary<(string Path, int Band), Unit?> units = [];
    private readonly List<InputFile> rasters = [];
    private readonly Grid? asMapped;
    private (string Path, Grid Grid)? reference;
    private string? firstRaster;
    private (string Path, Raster Raster)? gridRaster;
    private bool? isSettled;

    private LayerStack(Section root, Action<string> warn)
    {
        (headerless, this.warn) = (root.Flag("headerless") ?? false, warn);
        Travel = new TravelLayers(root, warn);
        Grid GridOf(string path) => (gridRaster = (path, Open(path, 1))).Value.Raster.Grid;
        if (root.Raw("grid") is Section table)
        {
            (Grid grid, VectorLayer? outline, asMapped) = WorkingGrid.Read(table, GridOf, warn);
            Boundary = outline?.Shapes;
            if (outline is not null)
                Vectors.Add(outline);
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

    public TravelLayers Travel { get; }

    /// <summary>Those that have been used, for the report.</summary>
    public List<VectorLayer> Vectors { get; } = [];

    /// <summary>Those that have been opened and that a GIS can place.</summary>
    public IEnumerable<InputFile> Rasters => rasters.DistinctBy(raster => (raster.Path, raster.Band));

    /// <summary>How to get a grid whose cells are all alike on the ground.</summary>
    public string BetterGrid =>
        firstRaster is null
            ? "Give [grid] the epsg of a local or an equal-area system."
            : $"Reproject each raster, as in: {GdalCommands.ToTrueScale(firstRaster, Grid)}";

    /// <summary>A variant has the stack of the one before, unless a rule that it switches on or off could have given the grid.</summary>
    public static LayerStack Of(Section root, Action<string> warn)
    {
        (bool hasMask, string ruled) = (root.Has("mask"), string.Join('\n', root.Tables("exclude").Select(rule => rule.Raw("layer"))));
        return root
            .Source.Once(
                "grid",
                () => (Stack: new LayerStack(root, warn), HasMask: hasMask, Ruled: ruled),
                kept => kept.HasMask == hasMask && (kept.Stack.isSettled == true || kept.Ruled == ruled)
            )
            .Stack;
    }

    public static Resampling? MethodOf(Section section) =>
        section.Choice("resample", "nearest", "bilinear", "average") is { } name ? Enum.Parse<Resampling>(name, ignoreCase: true) : null;

    /// <summary>Called before the exclusions. If the grid has its place and its system by then, no later layer changes it.</summary>
    public void Settle() => isSettled ??= reference?.Grid is { Placement: not null, Crs: not null };

    /// <summary>Works something out on this grid, or takes it from an earlier variant.</summary>
    public T Once<T>(TomlSource source, string what, Func<T> prepare) =>
        source.Once(what, () => (Stack: this, Value: prepare()), kept => kept.Stack == this).Value;

    /// <summary>The raster that gave the grid is handed out once more without being read again.</summary>
    /// <param name="band">Null if the user named none.</param>
    public Raster Load(string path, int? band)
    {
        Raster raster;
        if (band is null or 1 && gridRaster?.Path == path)
            (raster, gridRaster) = (gridRaster.Value.Raster, null);
        else
            raster = Open(path, band ?? 1);
        Array.ForEach(raster.Doubts, warn);
        if (raster.IsPicture && band is null)
            warn($"{path} is a picture in colours, and only its red is read. Use the data that it was drawn from, or name a band.");
        units[(path, band ?? 1)] = raster.Unit ?? Unit.OfMetres(raster.Grid.Crs?.MetresPerHeight);
        return raster;
    }

    /// <summary>Of a table's raster and band, once they have been loaded, if the file declares one.</summary>
    public Unit? UnitOf(Section section) =>
        section.Path("raster") is { } path ? units.GetValueOrDefault((path, section.Whole("band", 1) ?? 1)) : null;

    /// <summary>What the user must know about measuring on the finished grid.</summary>
    public void WarnOfScale()
    {
        const double MostSpread = 0.02;
        if (Grid.Placement is null)
            return;
        if (SystemDoubts.UnknownScale(Grid.Crs) is { } unknown)
            warn(unknown);
        if (Ground.Of(Grid).Scale.AreaSpread is > MostSpread and var spread)
            warn(
                $"on the ground, the largest cells of this grid have {100 * spread:0.#}% more area than the smallest, and each counts as one. {BetterGrid}"
            );
    }

    /// <summary>The raster of a table's key, with that table's band and resampling.</summary>
    public double[] Read(Section section, string key) =>
        Align(section.RasterPath(key)!, Load(section.Path(key)!, section.Whole("band", 1)), MethodOf(section));

    /// <summary>A raster of marks, such as a mask.</summary>
    public double[] ReadMarks(string path) => Align(path, Load(path, null), isReshaped ? Resampling.Nearest : null);

    /// <summary>The same for cells that a site must have. The working grid takes a mark only at a cell's centre, and may miss some.</summary>
    public double[] ReadRequired(string path)
    {
        static bool IsMarked(double value) => value is not (0 or double.NaN);
        Raster raster = Load(path, null);
        double[] marks = Align(path, raster, isReshaped ? Resampling.Nearest : null);
        Grid own = raster.Grid.Beside(Grid);
        int all = raster.Values.Count(IsMarked),
            lost = 0;
        if (all == 0)
            warn($"{path} marks no cell, so must_include does nothing.");
        if (ReferenceEquals(marks, raster.Values))
            return marks;
        Reprojection toGrid = Alignment.Between(path, StudyArea.Of(own), StudyArea.Of(Grid), _ => { });
        foreach (int cell in Enumerable.Range(0, raster.Values.Length).Where(cell => IsMarked(raster.Values[cell])))
        {
            (double x, double y) = own.Placement!.At((cell / own.Columns) + 0.5, (cell % own.Columns) + 0.5);
            (x, y) = toGrid.Apply(x, y);
            (double row, double column) = Grid.Placement!.CellAt(x, y);
            bool isInside = row >= 0 && row < Grid.Rows && column >= 0 && column < Grid.Columns;
            lost += isInside && IsMarked(marks[((int)row * Grid.Columns) + (int)column]) ? 0 : 1;
        }

        if (lost > 0)
            warn(
                $"{path}: {lost:N0} of its {all:N0} marked cells are not required on the working grid. Mark them on that grid, or use drawn."
            );
        return marks;
    }

    /// <param name="method">Null if the raster must line up as it is.</param>
    public double[] Align(string path, Raster raster, Resampling? method)
    {
        (string firstPath, Grid grid) = reference ?? (path, raster.Grid);
        Grid own = raster.Grid.Beside(grid);
        if (grid.Mismatch(own) is not { } mismatch)
        {
            if (grid.IsKnownToDiffer(own.Crs))
                warn(
                    $"{path} is in {own.Crs!.Name} and {firstPath} in {grid.Crs!.Name}. Their coordinates agree, so they are laid over each other as they are."
                );
            if ((grid.Placement is null) != (own.Placement is null))
                warn($"Only one of {path} and {firstPath} is georeferenced. They have the same size, so they are taken to line up.");
            if (reference is null || grid.Placement is null || (grid.Crs is null && own.Crs is not null))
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

        if (isReshaped && (grid.IsOnLatticeOf(own) || asMapped?.IsOnLatticeOf(own) == true))
            method ??= Resampling.Nearest;
        if (method is null || own.Placement is null || grid.Placement is null)
        {
            throw new InputException(
                path,
                $"it does not line up with {firstPath}: {mismatch}.",
                $"Add resample = \"nearest\" for classes, or \"bilinear\" or \"average\", beside a georeferenced factor's or layer's raster; or run: {GdalCommands.Resample(path, own.Crs, grid)}"
            );
        }

        Reprojection toSource = Alignment.Between(path, new StudyArea(own.Crs, own.Extent()), StudyArea.Of(grid), warn, isRaster: true);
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
                + (
                    Grid.Crs is not { IsGeographic: true } && SystemDoubts.CouldBeDegrees(extent)
                        ? " Its coordinates look like degrees."
                        : ""
                )
        );
    }

    private Raster Open(string path, int band)
    {
        var raster = Raster.Read(path, band, headerless);
        firstRaster ??= path;
        if (raster.Grid.Placement is not null)
            rasters.Add(
                new InputFile(Path.GetFileNameWithoutExtension(path), Path.GetFullPath(path), raster.Grid.Crs, null)
                {
                    Band = band,
                    Shades = QgisStyle.Spread(raster.Values, "#8c8c8c", "#fafafa"),
                }
            );
        if (SystemDoubts.Of(path, raster.Grid) is { } doubt)
            warn(doubt);
        return raster;
    }
}
