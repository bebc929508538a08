using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Index.Strtree;
using NetTopologySuite.Operation.Overlay;
using NetTopologySuite.Operation.OverlayNG;

namespace Siting.Geo;

/// <summary>Which shapes lie on any part of a cell. It works in cells, with columns as x and rows as y.</summary>
internal sealed class AllTouched
{
    // In cells. An outline that follows a cell's side does not enter the cell, whatever noise its coordinates have.
    private const double Hair = 1e-7;

    private readonly Grid grid;
    private readonly STRtree<(Geometry Part, int Shape)> polygons = new();

    public AllTouched(Grid grid, IReadOnlyList<Geometry> shapes)
    {
        this.grid = grid;
        Placement place = grid.Placement!;
        AffineTransformation toCells = AffineTransformation
            .TranslationInstance(-place.X, -place.Y)
            .Scale(1 / place.CellWidth, 1 / place.CellHeight);
        Parts = [.. shapes.SelectMany((shape, at) => Rasteriser.Parts(shape).Select(part => (toCells.Transform(part), at)))];
        foreach ((Geometry part, int shape) in Parts.Where(each => each.Part is Polygon))
            polygons.Insert(part.EnvelopeInternal, (part.IsValid ? part : GeometryFixer.Fix(part), shape));
        polygons.Build();
    }

    public (Geometry Part, int Shape)[] Parts { get; }

    /// <summary>Marks the cells of which any part meets a rule, where later shapes lie over earlier ones.</summary>
    /// <param name="closed">Already set for the cells whose centre meets it.</param>
    /// <param name="meets">For each shape.</param>
    /// <param name="restMeets">The land under no polygon does.</param>
    public void Close(bool[] closed, bool[] meets, bool restMeets, CancellationToken stop)
    {
        bool allMeet = !meets.Contains(false);
        HashSet<int> doubtful = [];
        foreach ((Geometry part, int shape) in Parts)
        {
            foreach (int cell in Rasteriser.Segments(part).SelectMany(segment => Crossed(segment, part is Polygon ? -Hair : Hair)))
            {
                if (meets[shape] && (allMeet || part is not Polygon))
                    closed[cell] = true;
                else if (!closed[cell])
                    doubtful.Add(cell);
            }
        }

        Parallel.ForEach(doubtful, new ParallelOptions { CancellationToken = stop }, cell =>
        {
            (int row, int column) = Math.DivRem(cell, grid.Columns);
            closed[cell] |= Shows(new Envelope(column, column + 1, row, row + 1), shape => meets[shape], restMeets);
        });
    }

    public bool IsInAPolygon(Coordinate point) =>
        polygons.Query(new Envelope(point)).Any(each => SimplePointInAreaLocator.Locate(point, each.Part) != Location.Exterior);

    /// <summary>Whether a polygon that counts can be seen from above in a box, or else bare land if that counts.</summary>
    public bool Shows(Envelope box, Func<int, bool> counts, bool restCounts)
    {
        (Geometry Part, int Shape)[] near = [.. polygons.Query(box).OrderByDescending(each => each.Shape)];
        if (!restCounts && !near.Any(each => counts(each.Shape)))
            return false;
        const double Nothing = 1e-12;
        Envelope inner = box.Copy();
        inner.ExpandBy(-Hair * box.Width);
        Geometry whole = GeometryFactory.Default.ToGeometry(inner),
            bare = whole;
        static Geometry Areas(Geometry shape) => GeometryFactory.Default.BuildGeometry(PolygonExtracter.GetPolygons(shape));
        foreach ((Geometry part, int shape) in near)
        {
            Geometry shown = Areas(OverlayNGRobust.Overlay(bare, part, SpatialFunction.Intersection));
            if (shown.Area <= Nothing * whole.Area)
                continue;
            if (counts(shape))
                return true;
            bare = Areas(
                OverlayNGRobust.Overlay(
                    bare,
                    Areas(OverlayNGRobust.Overlay(whole, part, SpatialFunction.Intersection)),
                    SpatialFunction.Difference
                )
            );
            if (bare.Area <= Nothing * whole.Area)
                return false;
        }

        return restCounts;
    }

    // The cells that a segment meets, once each has grown by a margin.
    private IEnumerable<int> Crossed(LineSegment segment, double margin)
    {
        static IEnumerable<int> Between(double least, double most, int count)
        {
            (int first, int last) = ((int)Math.Clamp(Math.Floor(least), 0, count), (int)Math.Clamp(Math.Floor(most), -1, count - 1));
            return Enumerable.Range(first, Math.Max(0, last - first + 1));
        }

        (Coordinate from, Coordinate to) = (segment.P0, segment.P1);
        foreach (int row in Between(segment.MinY - margin, segment.MaxY + margin, grid.Rows))
        {
            double XAt(double y) => double.Lerp(from.X, to.X, Math.Clamp((y - from.Y) / (to.Y - from.Y), 0, 1));
            (double one, double other) = from.Y == to.Y ? (from.X, to.X) : (XAt(row - margin), XAt(row + 1 + margin));
            foreach (int column in Between(Math.Min(one, other) - margin, Math.Max(one, other) + margin, grid.Columns))
                yield return (row * grid.Columns) + column;
        }
    }
}
