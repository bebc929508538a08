using NetTopologySuite.Geometries;

namespace Siting.Geo;

/// <summary>Burns shapes into a grid: a polygon where it covers a cell's centre, a line along its cells, and a point in its cell.</summary>
internal sealed class Rasteriser(Grid grid, double[] cells)
{
    public static IEnumerable<Geometry> Parts(Geometry shape) =>
        shape is GeometryCollection parts ? parts.Geometries.SelectMany(Parts)
        : shape.IsEmpty ? []
        : [shape];

    public static IEnumerable<Coordinate[]> Paths(Geometry part) =>
        part is Polygon polygon ? polygon.Holes.Prepend(polygon.Shell).Select(ring => ring.Coordinates) : [part.Coordinates];

    /// <summary>The cells that a shape takes, rising. It works within the shape's own box, since a grid can be large.</summary>
    public static int[] CellsIn(Geometry shape, Grid grid)
    {
        (Placement place, Envelope box) = (grid.Placement ?? Placement.Unplaced, shape.EnvelopeInternal);
        ((double Row, double Column) one, (double Row, double Column) other) = (
            place.CellAt(box.MinX, box.MinY),
            place.CellAt(box.MaxX, box.MaxY)
        );
        static (int First, int Count) Span(double one, double other, int most)
        {
            int first = (int)Math.Clamp(Math.Min(one, other), 0, most);
            return (first, (int)Math.Clamp(Math.Max(one, other) + 1, first, most) - first);
        }

        ((int top, int rows), (int left, int columns)) = (
            Span(one.Row, other.Row, grid.Rows),
            Span(one.Column, other.Column, grid.Columns)
        );
        if (box.IsNull || rows * columns == 0)
            return [];
        (double x, double y) = place.At(top, left);
        var covered = new double[rows * columns];
        new Rasteriser(new Grid(rows, columns, place with { X = x, Y = y }, grid.Crs), covered).Burn(shape, 1);
        return
        [
            .. Enumerable
                .Range(0, covered.Length)
                .Where(at => covered[at] == 1)
                .Select(at => ((top + (at / columns)) * grid.Columns) + left + (at % columns)),
        ];
    }

    public void Burn(Geometry shape, double value)
    {
        foreach (Geometry part in Parts(shape))
        {
            (double Row, double Column)[][] paths =
            [
                .. Paths(part).Select(path => Array.ConvertAll(path, point => grid.Placement!.CellAt(point.X, point.Y))),
            ];
            if (part is Polygon)
                Fill(paths, value);
            else
                foreach (((double, double) from, (double, double) to) in paths[0].Zip(paths[0].Skip(paths[0].Length > 1 ? 1 : 0)))
                    Draw(from, to, value);
        }
    }

    // Along each row's centre line, the land between every other pair of crossings is inside.
    private void Fill((double Row, double Column)[][] rings, double value)
    {
        List<(int Row, double Column)> crossings = [];
        foreach ((double Row, double Column)[] ring in rings)
        {
            for (int at = 1; at < ring.Length; at++)
            {
                ((double Row, double Column) top, (double Row, double Column) bottom) =
                    ring[at - 1].Row < ring[at].Row ? (ring[at - 1], ring[at]) : (ring[at], ring[at - 1]);
                for (int row = (int)Math.Clamp(Math.Ceiling(top.Row - 0.5), 0, grid.Rows); row < grid.Rows && row + 0.5 < bottom.Row; row++)
                    crossings.Add((row, double.Lerp(top.Column, bottom.Column, (row + 0.5 - top.Row) / (bottom.Row - top.Row))));
            }
        }

        crossings.Sort();
        int Column(int at) => (int)Math.Clamp(Math.Floor(crossings[at].Column + 0.5), 0, grid.Columns);
        for (int at = 0; at + 1 < crossings.Count; at += 2)
            cells.AsSpan(crossings[at].Row * grid.Columns)[Column(at)..Column(at + 1)].Fill(value);
    }

    // One cell for each step along the longer axis, between the cells of the two ends.
    private void Draw((double Row, double Column) from, (double Row, double Column) to, double value)
    {
        (from, to) = ((Math.Floor(from.Row), Math.Floor(from.Column)), (Math.Floor(to.Row), Math.Floor(to.Column)));
        bool isSteep = Math.Abs(to.Row - from.Row) > Math.Abs(to.Column - from.Column);
        (double start, double end, int count) = isSteep ? (from.Row, to.Row, grid.Rows) : (from.Column, to.Column, grid.Columns);
        for (double along = Math.Max(0, Math.Min(start, end)); along <= Math.Min(count - 1, Math.Max(start, end)); along++)
        {
            double share = start == end ? 0 : (along - start) / (end - start);
            (double row, double column) = isSteep
                ? (along, Math.Round(double.Lerp(from.Column, to.Column, share)))
                : (Math.Round(double.Lerp(from.Row, to.Row, share)), along);
            if (row >= 0 && row < grid.Rows && column >= 0 && column < grid.Columns)
                cells[((int)row * grid.Columns) + (int)column] = value;
        }
    }

    /// <summary>A point is a segment with both ends at one place.</summary>
    public static IEnumerable<LineSegment> Segments(Geometry part) =>
        Paths(part).SelectMany(path => path.Zip(path.Skip(path.Length > 1 ? 1 : 0), (from, to) => new LineSegment(from, to)));
}
