using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;

namespace Siting.Studies.Site.Layers;

/// <summary>The grid that a [grid] table describes: a raster's or a new one, perhaps coarser, and clipped to a boundary.</summary>
/// <param name="Boundary">Null if the whole grid is the study area.</param>
internal sealed record WorkingGrid(Grid Grid, Geometry[]? Boundary)
{
    public static WorkingGrid Read(Section section, Func<string, Grid> gridOf, Action<string> warn)
    {
        section.Allow("raster", "boundary", "table", "where", "cell_size", "epsg");
        Grid? given = section.RasterPath("raster", LayerPaths.AsBoundary) is { } path ? gridOf(path) : null;
        VectorFile? file = section.Has("boundary") ? Selection.Read(section, "boundary", warn) : null;
        if (given is null && file is null)
            throw section.Missing("raster", "raster = \"dem.tif\", or boundary = \"district.shp\" with cell_size = 30");
        if (given is { Placement: null })
            throw section.Error("raster", "this raster is not georeferenced.", "Use one that is.");
        if (given is not null && section.Has("epsg"))
            throw section.Error("epsg", "the raster has its own coordinate system.", "Keep one of raster and epsg.");
        Crs? crs = section.Whole("epsg", 1) is not { } code
            ? given is null
                ? file!.Crs
                : given.Crs
            : code < short.MaxValue && Crs.FromEpsg((ushort)code) is { IsKnown: true } known
                ? known
                : throw section.Wrong("epsg", "a code that Siting knows, such as that of a UTM zone");
        Geometry[]? boundary = file is null
            ? null
            : [.. Alignment.Shapes(file, crs, warn).Where(shape => shape.Dimension == Dimension.Surface)];
        if (boundary is [])
            throw section.Error("boundary", $"{file!.Path} has no polygon.", "The boundary must be an area.");

        double? metres = section.Number("cell_size", 1e-3);
        if (metres is not null && crs is { IsGeographic: true })
            throw section.Error(
                "cell_size",
                "the grid would be in degrees.",
                "Use a boundary with epsg = the code of your UTM zone or national grid."
            );
        double? side = metres / (crs?.MetresPerUnit ?? 1);
        Placement lattice = given?.Placement is { } own
            ? side is { } size
                ? own with
                {
                    CellWidth = Math.CopySign(size, own.CellWidth),
                    CellHeight = Math.CopySign(size, own.CellHeight),
                }
                : own
            : new Placement(0, 0, side ?? throw section.Missing("cell_size", "cell_size = 30"), -side.Value);
        Envelope extent = given?.Extent() ?? Around(boundary!);
        if (boundary is not null)
            extent = extent.Intersection(Around(boundary));
        return extent.Area > 0
            ? new WorkingGrid(Cover(lattice, extent, crs, section.File), boundary)
            : throw section.Error("boundary", "the boundary does not overlap the raster.", "Check both coordinate systems.");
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
