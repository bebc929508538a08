using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Studies.Layers;
using Siting.Studies.Problems;
using Siting.Studies.Report;

namespace Siting.Studies.Site.Layers;

/// <summary>The grid that a [grid] table describes: a raster's or a new one, perhaps coarser, and clipped to a boundary.</summary>
/// <param name="Boundary">Null if the whole grid is the study area.</param>
/// <param name="AsMapped">The grid with cell_size in the map's metres, where those are not the ground's. A raster made to fit that is taken too.</param>
internal sealed record WorkingGrid(Grid Grid, VectorLayer? Boundary, Grid? AsMapped)
{
    public static WorkingGrid Read(Section section, Func<string, Grid> gridOf, Action<string> warn)
    {
        section.Allow("raster", "boundary", "table", "where", "cell_size", "epsg");
        Grid? given = section.RasterPath("raster", LayerPaths.AsBoundary) is { } path ? gridOf(path) : null;
        VectorFile? file = section.Has("boundary") ? Selection.Read(section, "boundary", warn) : null;
        if (given is null && file is null)
            throw section.Missing("raster", "raster = \"dem.tif\", or boundary = \"district.shp\" with cell_size = 30");
        if (file is null && Array.Find(["table", "where"], section.Has) is { } idle)
            warn($"{section.PlaceOf(idle)}: {idle} does nothing without boundary.");
        if (given is { Placement: null })
            throw section.Error("raster", "this raster is not georeferenced.", "Use one that is.");
        if (given is not null && section.Has("epsg"))
            throw section.Error("epsg", "the raster has its own coordinate system.", "Keep one of raster and epsg.");
        Crs? crs = SystemKey.Read(section) ?? (given is null ? file!.Crs : given.Crs);
        double? metres = section.Measure("cell_size", Unit.Metre, 1e-3);
        StudyArea area = given is null ? new(crs, new Envelope()) : StudyArea.Of(given);
        Geometry[]? boundary = file is null
            ? null
            :
            [
                .. Alignment
                    .Shapes(file, area with { CellMetres = metres ?? area.CellMetres }, warn)
                    .Where(shape => !shape.IsEmpty && shape.Dimension == Dimension.Surface),
            ];
        if (boundary is [])
            throw section.Error("boundary", $"{file!.Path} has no polygon.", "The boundary must be an area.");

        if (metres is not null && crs is { IsGeographic: true })
            throw section.Error(
                "cell_size",
                "the grid would be in degrees.",
                "Use a boundary with epsg = the code of your UTM zone or national grid."
            );
        if (metres is null && given is null)
            throw section.Missing("cell_size", "cell_size = 30");
        if (given is null && crs?.System?.Period is { } period)
            boundary = Array.ConvertAll(boundary!, shape => Longitudes.Onto(shape, boundary![0].GetGeometryN(0).EnvelopeInternal, period));
        Envelope extent = given?.Extent() ?? Around(boundary!);
        if (boundary is not null)
            extent = extent.Intersection(Around(boundary));
        if (!(extent.Area > 0))
            throw section.Error("boundary", "the boundary does not overlap the raster.", "Check both coordinate systems.");
        VectorLayer? outline = file is null ? null : new("study area", section, file, boundary!) { IsBoundary = true };
        Placement lattice = given?.Placement ?? new Placement(0, 0, 1, -1);
        if (metres is not { } side)
            return new WorkingGrid(Cover(lattice, extent, crs, section.File), outline, null);
        Placement Sized(double width, double height) =>
            lattice with
            {
                CellWidth = Math.CopySign(side / width, lattice.CellWidth),
                CellHeight = Math.CopySign(side / height, lattice.CellHeight),
            };

        // On an equal-area map a bare number gives cells of the right area as it is, and keeps them on the rasters' lattice.
        const double EqualArea = 0.01;
        (double unit, CellShape ground) = (crs?.MetresPerUnit ?? 1, new MapScale(crs, extent).Unit!);
        bool isBare = section.Raw("cell_size") is double;
        if (isBare && Math.Abs((ground.Area / (unit * unit)) - 1) <= EqualArea)
            return new WorkingGrid(Cover(Sized(unit, unit), extent, crs, section.File), outline, null);
        Grid grid = Cover(Sized(ground.Width, ground.Height), extent, crs, section.File);
        return new WorkingGrid(grid, outline, isBare ? grid with { Placement = Sized(unit, unit) } : null);
    }

    public static Envelope Around(IEnumerable<Geometry> shapes) =>
        shapes.Aggregate(new Envelope(), (all, shape) => all.ExpandedBy(shape.EnvelopeInternal));

    private static Grid Cover(Placement lattice, Envelope extent, Crs? crs, string file)
    {
        ((double Row, double Column) one, (double Row, double Column) other) = (
            lattice.CellAt(extent.MinX, extent.MinY),
            lattice.CellAt(extent.MaxX, extent.MaxY)
        );
        (double top, double left) = (WholeCells.From(Math.Min(one.Row, other.Row)), WholeCells.From(Math.Min(one.Column, other.Column)));
        (long rows, long columns) = (
            (long)(WholeCells.Until(Math.Max(one.Row, other.Row)) - top),
            (long)(WholeCells.Until(Math.Max(one.Column, other.Column)) - left)
        );
        StoredBand.CheckSize(file, rows, columns);
        Limits.CheckMemory(file, sizeof(double) * rows * columns);
        (double x, double y) = lattice.At(top, left);
        return new Grid((int)rows, (int)columns, lattice with { X = x, Y = y }, crs);
    }
}
