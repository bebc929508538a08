using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;

namespace Siting.Geo;

/// <summary>
/// How near to some shapes any part of a cell comes, and how far it strays. Distance changes no faster than one moves, so
/// only cells whose centre is within half a diagonal of a limit are looked at.
/// </summary>
internal sealed class CellDistanceRange
{
    /// <summary>In metres. A part this close to a limit is at the limit.</summary>
    public const double Alike = 1e-6;

    // A cell that is still in doubt when it has been halved so often is taken to stray.
    private const int MostHalvings = 16;

    private readonly Grid grid;
    private readonly double[] centres;
    private readonly AllTouched cover;
    private readonly STRtree<LineSegment> segments = new();

    private readonly double longestDiagonal;

    /// <param name="centres">The distance in metres of each cell's centre.</param>
    public CellDistanceRange(Grid grid, IReadOnlyList<Geometry> shapes, double[] centres)
    {
        (this.grid, this.centres, cover) = (grid, centres, new AllTouched(grid, shapes));
        foreach (LineSegment segment in cover.Parts.SelectMany(each => Rasteriser.Segments(each.Part)))
            segments.Insert(new Envelope(segment.P0, segment.P1), segment);
        segments.Build();

        IEnumerable<CellShape> samples =
            from row in Enumerable.Range(0, 9)
            from column in Enumerable.Range(0, 9)
            select Ground.Of(grid).CellAt(row * grid.Rows / 8.0, column * grid.Columns / 8.0)!;
        longestDiagonal = samples.Max(cell => cell.Width + cell.Height);
    }

    /// <summary>Whether some part of the cell is nearer than a limit.</summary>
    public bool ComesWithin(int cell, double limit)
    {
        if (centres[cell] < limit || centres[cell] - (longestDiagonal / 2) >= limit)
            return centres[cell] < limit;
        var view = new View(this, cell, centres[cell]);
        Coordinate[] corners = Array.ConvertAll(View.Corners(view.Box), view.InMetres);
        LineSegment[] sides = [.. corners.Select((corner, at) => new LineSegment(corner, corners[(at + 1) % 4]))];
        return view.Near.Any(near =>
            Math.Max(0, (view.Box.Contains(near.InCells.P0) ? 0 : sides.Min(near.InMetres.Distance)) + view.Error) < limit
        );
    }

    /// <summary>Whether some part of the cell is further than a limit.</summary>
    public bool StraysBeyond(int cell, double limit)
    {
        if (centres[cell] > limit || centres[cell] + (longestDiagonal / 2) <= limit)
            return centres[cell] > limit;

        // A cell whose centre is inside leaves only where an outline crosses it.
        var view = new View(this, cell, Math.Max(centres[cell], limit));
        if (centres[cell] == 0 && !view.Near.Any(near => view.Box.Intersects(near.InCells.P0, near.InCells.P1)))
            return false;

        // What is within a distance of one segment is convex, so it holds a box if it holds the corners.
        bool Strays(Envelope box, int halvings)
        {
            Coordinate[] corners = View.Corners(box);
            bool Reaches(LineSegment segment, Coordinate point) => segment.Distance(view.InMetres(point)) + view.Error <= limit;
            if (view.Near.Any(near => corners.All(corner => Reaches(near.InMetres, corner))))
                return false;
            if (corners.Any(corner => !view.Near.Any(near => Reaches(near.InMetres, corner)) && !cover.IsInAPolygon(corner)))
                return true;
            if (!cover.Shows(box, _ => false, restCounts: true))
                return false;
            if (halvings == MostHalvings)
                return true;
            Coordinate middle = box.Centre;
            Envelope[] quarters =
            [
                .. from x in new[] { box.MinX, box.MaxX }
                from y in new[] { box.MinY, box.MaxY }
                select new Envelope(x, middle.X, y, middle.Y),
            ];
            return quarters.OrderByDescending(quarter => view.Nearest(quarter.Centre)).Any(quarter => Strays(quarter, halvings + 1));
        }

        return Strays(view.Box, 0);
    }

    /// <summary>The segments around a cell, in metres from its centre as the ground is there.</summary>
    private sealed class View
    {
        private readonly CellShape shape;

        public View(CellDistanceRange reach, int cell, double metres)
        {
            (int row, int column) = Math.DivRem(cell, reach.grid.Columns);
            Ground ground = Ground.Of(reach.grid);
            (Box, shape) = (new Envelope(column, column + 1, row, row + 1), ground.CellAt(row + 0.5, column + 0.5)!);
            double far = (1.02 * metres) + shape.Width + shape.Height;
            Envelope around = Box.Copy();
            around.ExpandBy(far * shape.Height / shape.Area, far * shape.Width / shape.Area);
            Coordinate centre = new(0, 0);
            Near =
            [
                .. reach
                    .segments.Query(around)
                    .Select(segment => (segment, new LineSegment(InMetres(segment.P0), InMetres(segment.P1))))
                    .Where(near => near.Item2.Distance(centre) <= far),
            ];
            if (ground.Scale.System is not null && reach.centres[cell] > 0 && Near.Length > 0)
                Error = reach.centres[cell] - Nearest(Box.Centre);
        }

        public Envelope Box { get; }

        public (LineSegment InCells, LineSegment InMetres)[] Near { get; }

        /// <summary>What the centre's true distance has over the one measured here, where the map's scale changes on the way.</summary>
        public double Error { get; }

        public double Nearest(Coordinate inCells) =>
            Near.Select(near => near.InMetres.Distance(InMetres(inCells))).DefaultIfEmpty(double.PositiveInfinity).Min();

        public static Coordinate[] Corners(Envelope box) =>
            [new(box.MinX, box.MinY), new(box.MaxX, box.MinY), new(box.MaxX, box.MaxY), new(box.MinX, box.MaxY)];

        public Coordinate InMetres(Coordinate point)
        {
            (double across, double down) = ((point.X - Box.MinX - 0.5) * shape.Width, (point.Y - Box.MinY - 0.5) * shape.Height);
            return new Coordinate(across + (shape.Skew * down), down * Math.Sqrt(1 - (shape.Skew * shape.Skew)));
        }
    }
}
