using System.Runtime.InteropServices;
using Siting.Geo.Projections;

namespace Siting.Geo;

/// <summary>Distances where the map is off scale. They are measured straight through space, and then bent to the ground.</summary>
internal sealed class GroundDistances(Grid grid) : DistanceField
{
    private const int MostPieces = 1000;
    private readonly Ground ground = Ground.Of(grid);
    private readonly List<Segment> segments = [];
    private (double X, double Y, Triple InSpace) last = (double.NaN, double.NaN, default);

    // A long segment is straight on the map, not through the Earth, so it is added in pieces.
    public override void Add(double x, double y, double toX, double toY)
    {
        Triple from = InSpace(x, y),
            end = InSpace(toX, toY);
        double length = (end - from).Length;
        int pieces = double.IsFinite(length) ? (int)Math.Clamp(Math.Ceiling(length / ground.Straight), 1, MostPieces) : MostPieces;
        for (int piece = 1; piece <= pieces; piece++)
        {
            Triple to =
                piece == pieces ? end : InSpace(double.Lerp(x, toX, (double)piece / pieces), double.Lerp(y, toY, (double)piece / pieces));
            if (to - from is { IsFinite: true } along)
                segments.Add(new Segment(from, along, along.Dot(along) is > 1e-12 and var square ? 1 / square : 0));
            from = to;
        }
    }

    public override double[] Measure()
    {
        double[] distances = GC.AllocateUninitializedArray<double>(grid.Rows * grid.Columns);

        // Places are interpolated, so a cell that is on a feature seems a hair away from it.
        double noise = Math.Min(ground.Cell!.Width, ground.Cell.Height) / 500;
        ground.WithPlaces(patch =>
        {
            List<Segment> stack = [];
            void Block(int top, int left, int rows, int columns, ReadOnlySpan<Segment> candidates)
            {
                int start = stack.Count;
                KeepNear(Bounds(patch, top, left, rows, columns), candidates, stack);
                Span<Segment> Near() => CollectionsMarshal.AsSpan(stack)[start..];
                if (rows * columns > CellsOfALeaf)
                {
                    (int upper, int western) = (rows / 2, columns / 2);
                    Block(top, left, upper, western, Near());
                    Block(top, left + western, upper, columns - western, Near());
                    Block(top + upper, left, rows - upper, western, Near());
                    Block(top + upper, left + western, rows - upper, columns - western, Near());
                }
                else
                {
                    for (int row = top; row < top + rows; row++)
                    {
                        for (int column = left; column < left + columns; column++)
                        {
                            double chord = Nearest(patch.Values[(row * patch.Columns) + column], Near());
                            distances[((patch.Top + row) * grid.Columns) + patch.Left + column] =
                                chord < noise ? 0
                                : double.IsFinite(chord) ? Ellipsoid.Arc(chord)
                                : double.NaN;
                        }
                    }
                }

                stack.RemoveRange(start, stack.Count - start);
            }

            Block(0, 0, patch.Rows, patch.Columns, CollectionsMarshal.AsSpan(segments));
        });
        return distances;
    }

    private static (Triple Low, Triple High) Bounds(Patch patch, int top, int left, int rows, int columns)
    {
        Triple low = new Triple(1, 1, 1) * double.PositiveInfinity,
            high = low * -1;
        for (int row = top; row < top + rows; row++)
        {
            foreach (Triple at in patch.Values.AsSpan((row * patch.Columns) + left, columns))
            {
                if (!at.IsFinite)
                    continue;
                low = new(double.MinNative(low.X, at.X), double.MinNative(low.Y, at.Y), double.MinNative(low.Z, at.Z));
                high = new(double.MaxNative(high.X, at.X), double.MaxNative(high.Y, at.Y), double.MaxNative(high.Z, at.Z));
            }
        }

        return (low, high);
    }

    private static void KeepNear((Triple Low, Triple High) box, ReadOnlySpan<Segment> candidates, List<Segment> kept)
    {
        Triple middle = (box.Low + box.High) * 0.5;
        double reach = WholeCells.Beyond(Nearest(middle, candidates) + (box.High - box.Low).Length);
        foreach (ref readonly Segment segment in candidates)
        {
            if (segment.SquareTo(middle) <= reach * reach)
                kept.Add(segment);
        }
    }

    private static double Nearest(Triple point, ReadOnlySpan<Segment> candidates)
    {
        double least = double.PositiveInfinity;
        foreach (ref readonly Segment segment in candidates)
            least = double.MinNative(least, segment.SquareTo(point));
        return Math.Sqrt(least);
    }

    // A segment mostly starts where the one before ended.
    private Triple InSpace(double x, double y) =>
        (x, y) == (last.X, last.Y) ? last.InSpace : (last = (x, y, ground.Scale.System!.InSpace(x, y))).InSpace;

    private readonly record struct Segment(Triple From, Triple Along, double InverseSquare)
    {
        public double SquareTo(Triple point)
        {
            Triple away = point - From;
            away -= Along * double.ClampNative(away.Dot(Along) * InverseSquare, 0, 1);
            return away.Dot(away);
        }
    }
}
