using System.Numerics;
using System.Runtime.InteropServices;
using Siting.Geo.Projections;

namespace Siting.Geo;

/// <summary>Distances where the map is off scale. They are measured straight through space, and then bent to the ground.</summary>
internal sealed class GroundDistances(Grid grid) : DistanceField
{
    private const int MostPieces = 1000,
        LeafSide = 8;
    private readonly Ground ground = Ground.Of(grid);
    private readonly List<Segment> segments = [];

    // Places are interpolated, so a cell that is on a feature seems a hair away from it.
    private readonly double noise = Math.Min(grid.Cell!.Width, grid.Cell.Height) / 500;
    private (double X, double Y, Vector3d InSpace) last = (double.NaN, double.NaN, default);

    // A long segment is straight on the map, not through the Earth, so it is added in pieces.
    public override void Add(double x, double y, double toX, double toY)
    {
        Vector3d from = InSpace(x, y),
            end = InSpace(toX, toY);
        double length = (end - from).Length;
        int pieces = double.IsFinite(length) ? (int)Math.Clamp(Math.Ceiling(length / ground.Straight), 1, MostPieces) : MostPieces;
        for (int piece = 1; piece <= pieces; piece++)
        {
            Vector3d to =
                piece == pieces ? end : InSpace(double.Lerp(x, toX, (double)piece / pieces), double.Lerp(y, toY, (double)piece / pieces));
            if (to - from is { IsFinite: true } along)
                segments.Add(new Segment(from, along, along.Dot(along) is > 1e-12 and var square ? 1 / square : 0));
            from = to;
        }
    }

    public override double[] Measure()
    {
        double[] distances = GC.AllocateUninitializedArray<double>(grid.Rows * grid.Columns);
        ground.WithPlaces(patch =>
        {
            (int down, int across) = (((patch.Rows - 1) / LeafSide) + 1, ((patch.Columns - 1) / LeafSide) + 1);
            var leaves = new Box[down * across];
            for (int leaf = 0; leaf < leaves.Length; leaf++)
                leaves[leaf] = Bounds(patch, leaf / across * LeafSide, leaf % across * LeafSide);
            List<Segment> stack = [];

            // In leaves.
            void Block(int top, int left, int rows, int columns, ReadOnlySpan<Segment> candidates)
            {
                if (rows * columns == 0)
                    return;
                (int start, Box box) = (stack.Count, Box.Empty);
                for (int at = 0; at < rows * columns; at++)
                    box = box.With(leaves[((top + (at / columns)) * across) + left + (at % columns)]);
                KeepNear(box, candidates, stack);
                Span<Segment> Near() => CollectionsMarshal.AsSpan(stack)[start..];
                if (rows * columns == 1)
                {
                    MeasureLeaf(distances, patch, top * LeafSide, left * LeafSide, Near());
                }
                else
                {
                    (int upper, int western) = (rows / 2, columns / 2);
                    Block(top, left, upper, western, Near());
                    Block(top, left + western, upper, columns - western, Near());
                    Block(top + upper, left, rows - upper, western, Near());
                    Block(top + upper, left + western, rows - upper, columns - western, Near());
                }

                stack.RemoveRange(start, stack.Count - start);
            }

            Block(0, 0, down, across, CollectionsMarshal.AsSpan(segments));
        });
        return distances;
    }

    private static Box Bounds(GridBlock patch, int top, int left)
    {
        Box box = Box.Empty;
        for (int row = top; row < Math.Min(patch.Rows, top + LeafSide); row++)
        {
            foreach (Vector3d at in patch.Values.AsSpan((row * patch.Columns) + left, Math.Min(LeafSide, patch.Columns - left)))
            {
                if (at.IsFinite)
                    box = box.With(new Box(at, at));
            }
        }

        return box;
    }

    private static void KeepNear(Box box, ReadOnlySpan<Segment> candidates, List<Segment> kept)
    {
        Vector3d middle = (box.Low + box.High) * 0.5;
        double reach = WholeCells.Beyond(Nearest(middle, candidates) + (box.High - box.Low).Length);
        foreach (ref readonly Segment segment in candidates)
        {
            if (segment.SquareTo(middle) <= reach * reach)
                kept.Add(segment);
        }
    }

    private static double Nearest(Vector3d point, ReadOnlySpan<Segment> candidates)
    {
        double least = double.PositiveInfinity;
        foreach (ref readonly Segment segment in candidates)
            least = double.MinNative(least, segment.SquareTo(point));
        return Math.Sqrt(least);
    }

    private void MeasureLeaf(double[] distances, GridBlock patch, int top, int left, ReadOnlySpan<Segment> near)
    {
        Span<double> xs = stackalloc double[LeafSide],
            ys = stackalloc double[LeafSide],
            zs = stackalloc double[LeafSide],
            chords = stackalloc double[LeafSide];
        int columns = Math.Min(LeafSide, patch.Columns - left);
        for (int row = top; row < Math.Min(patch.Rows, top + LeafSide); row++)
        {
            for (int at = 0; at < columns; at++)
                (xs[at], ys[at], zs[at]) = patch.Values[(row * patch.Columns) + left + at];
            for (int at = 0; at < columns; at += Vector<double>.Count)
            {
                Vector<double> x = new(xs[at..]),
                    y = new(ys[at..]),
                    z = new(zs[at..]),
                    least = new(double.PositiveInfinity);
                foreach (ref readonly Segment segment in near)
                {
                    (Vector3d from, Vector3d along) = (segment.From, segment.Along);
                    Vector<double> dx = x - new Vector<double>(from.X),
                        dy = y - new Vector<double>(from.Y),
                        dz = z - new Vector<double>(from.Z);
                    Vector<double> share = Vector.ClampNative(
                        ((dx * along.X) + (dy * along.Y) + (dz * along.Z)) * segment.InverseSquare,
                        Vector<double>.Zero,
                        Vector<double>.One
                    );
                    (dx, dy, dz) = (dx - (share * along.X), dy - (share * along.Y), dz - (share * along.Z));
                    least = Vector.MinNative(least, (dx * dx) + (dy * dy) + (dz * dz));
                }

                Vector.SquareRoot(least).CopyTo(chords[at..]);
            }

            Span<double> found = distances.AsSpan(((patch.Top + row) * grid.Columns) + patch.Left + left, columns);
            for (int at = 0; at < columns; at++)
                found[at] =
                    !double.IsFinite(xs[at] + chords[at]) ? double.NaN
                    : chords[at] < noise ? 0
                    : Ellipsoid.Arc(chords[at]);
        }
    }

    // A segment mostly starts where the one before ended.
    private Vector3d InSpace(double x, double y) =>
        (x, y) == (last.X, last.Y) ? last.InSpace : (last = (x, y, ground.Scale.System!.InSpace(x, y))).InSpace;

    private readonly record struct Box(Vector3d Low, Vector3d High)
    {
        public static Box Empty => new(new Vector3d(1, 1, 1) * double.PositiveInfinity, new Vector3d(1, 1, 1) * double.NegativeInfinity);

        public Box With(Box other) =>
            new(
                new(double.MinNative(Low.X, other.Low.X), double.MinNative(Low.Y, other.Low.Y), double.MinNative(Low.Z, other.Low.Z)),
                new(double.MaxNative(High.X, other.High.X), double.MaxNative(High.Y, other.High.Y), double.MaxNative(High.Z, other.High.Z))
            );
    }

    private readonly record struct Segment(Vector3d From, Vector3d Along, double InverseSquare)
    {
        public double SquareTo(Vector3d point)
        {
            Vector3d away = point - From;
            away -= Along * double.ClampNative(away.Dot(Along) * InverseSquare, 0, 1);
            return away.Dot(away);
        }
    }
}
