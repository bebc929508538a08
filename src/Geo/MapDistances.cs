using System.Numerics;

namespace Siting.Geo;

/// <summary>Exact distances in the plane of a map that is true to scale.</summary>
internal sealed class MapDistances(Grid grid) : DistanceField
{
    private const int CellsOfALeaf = 64,
        CellsOfATask = 100_000;
    private readonly CellShape cell = grid.Cell!;
    private readonly List<Segment> segments = [];

    public override void Add(double x, double y, double toX, double toY)
    {
        ((double row, double column), (double toRow, double toColumn)) = (grid.Placement!.CellAt(x, y), grid.Placement.CellAt(toX, toY));
        (double across, double down) = ((toColumn - column) * cell.Width, (toRow - row) * cell.Height);
        segments.Add(
            new Segment(
                (column - 0.5) * cell.Width,
                (row - 0.5) * cell.Height,
                across,
                down,
                (across * across) + (down * down) is > 1e-18 and var square ? 1 / square : 0
            )
        );
    }

    public override double[] Measure()
    {
        double[] distances = GC.AllocateUninitializedArray<double>(grid.Rows * grid.Columns);
        Measure(distances, 0, 0, grid.Rows, grid.Columns, [.. segments], 0);
        return distances;
    }

    // The block's candidates are those from the given index on. Its own are added behind them, and taken off again.
    private void Measure(double[] distances, int top, int left, int rows, int columns, List<Segment> stack, int from)
    {
        (double x, double y) = ((left + ((columns - 1) / 2.0)) * cell.Width, (top + ((rows - 1) / 2.0)) * cell.Height);
        (int end, double nearest) = (stack.Count, double.PositiveInfinity);
        for (int at = from; at < end; at++)
            nearest = double.MinNative(nearest, stack[at].SquareTo(x, y));
        double reach = Math.Pow(
            WholeCells.Beyond(Math.Sqrt(nearest) + double.Hypot((columns - 1) * cell.Width, (rows - 1) * cell.Height)),
            2
        );
        for (int at = from; at < end; at++)
        {
            if (stack[at].SquareTo(x, y) <= reach)
                stack.Add(stack[at]);
        }

        (int upperRows, int leftColumns) = rows > columns ? (rows / 2, 0) : (0, columns / 2);
        void First(List<Segment> own, int start) =>
            Measure(distances, top, left, upperRows > 0 ? upperRows : rows, leftColumns > 0 ? leftColumns : columns, own, start);
        void Second(List<Segment> own, int start) =>
            Measure(distances, top + upperRows, left + leftColumns, rows - upperRows, columns - leftColumns, own, start);
        if (rows * columns <= CellsOfALeaf)
        {
            MeasureLeaf(distances, top, left, rows, columns, System.Runtime.InteropServices.CollectionsMarshal.AsSpan(stack)[end..]);
        }
        else if (rows * columns > CellsOfATask)
        {
            Parallel.Invoke(() => First(stack[end..], 0), () => Second(stack[end..], 0));
        }
        else
        {
            First(stack, end);
            Second(stack, end);
        }

        stack.RemoveRange(end, stack.Count - end);
    }

    private void MeasureLeaf(double[] distances, int top, int left, int rows, int columns, ReadOnlySpan<Segment> near)
    {
        for (int row = top; row < top + rows; row++)
        {
            for (int column = left; column < left + columns; column += Vector<double>.Count)
            {
                Vector<double> xs = (Vector<double>.Indices + new Vector<double>(column)) * cell.Width,
                    least = new(double.PositiveInfinity);
                foreach (Segment segment in near)
                {
                    Vector<double> across = xs - new Vector<double>(segment.X),
                        down = new((row * cell.Height) - segment.Y);
                    Vector<double> share = Vector.ClampNative(
                        ((across * segment.Across) + (down * segment.Down)) * segment.InverseSquare,
                        Vector<double>.Zero,
                        Vector<double>.One
                    );
                    (across, down) = (across - (share * segment.Across), down - (share * segment.Down));
                    least = Vector.MinNative(least, (across * across) + (down * down));
                }

                least = Vector.SquareRoot(least);
                for (int lane = 0; lane < Math.Min(Vector<double>.Count, left + columns - column); lane++)
                    distances[(row * grid.Columns) + column + lane] = least[lane];
            }
        }
    }

    private readonly record struct Segment(double X, double Y, double Across, double Down, double InverseSquare)
    {
        public double SquareTo(double x, double y)
        {
            double share = double.ClampNative((((x - X) * Across) + ((y - Y) * Down)) * InverseSquare, 0, 1);
            (x, y) = (x - X - (share * Across), y - Y - (share * Down));
            return (x * x) + (y * y);
        }
    }
}
