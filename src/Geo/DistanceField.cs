using NetTopologySuite.Geometries;

namespace Siting.Geo;

/// <summary>
/// The distance in metres from each cell's centre to the nearest of some segments, which may lie outside the grid. The grid is
/// split again and again. A segment is dropped from a block when it is further from the block's middle than the nearest one
/// is, plus the block's diameter: for every cell there, that nearest one is then nearer.
/// </summary>
internal abstract class DistanceField
{
    public static DistanceField On(Grid grid) => Ground.Of(grid).Scale.System is null ? new MapDistances(grid) : new GroundDistances(grid);

    /// <summary>Distances to shapes, with 0 inside a polygon.</summary>
    public static double[] To(Grid grid, IReadOnlyList<Geometry> shapes)
    {
        DistanceField field = On(grid);
        Geometry[] parts = [.. shapes.SelectMany(Rasteriser.Parts)];
        foreach (LineSegment segment in parts.SelectMany(Rasteriser.Segments))
            field.Add(segment.P0.X, segment.P0.Y, segment.P1.X, segment.P1.Y);

        double[] distances = field.Measure();
        var rasteriser = new Rasteriser(grid, distances);
        foreach (Polygon polygon in parts.OfType<Polygon>())
            rasteriser.Burn(polygon, 0);
        return distances;
    }

    /// <summary>In map coordinates. A point is a segment with both ends at one place.</summary>
    public abstract void Add(double x, double y, double toX, double toY);

    public abstract double[] Measure();
}
