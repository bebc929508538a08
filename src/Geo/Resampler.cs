using Siting.Geo.Systems;

namespace Siting.Geo;

internal enum Resampling
{
    /// <summary>For classes.</summary>
    Nearest,

    /// <summary>For smooth values. Toward a coarser grid it widens, as in GDAL, so that no cell is skipped.</summary>
    Bilinear,

    /// <summary>The mean of the cells under each new one, by the share of them that it covers.</summary>
    Average,
}

/// <summary>Lays a raster onto another grid. Cells without data are NaN, and are left out of means.</summary>
/// <param name="toSource">From the target's system to the source's.</param>
internal sealed class Resampler(Grid source, double[] values, Grid target, Reprojection toSource)
{
    // Between exact points this far apart, a projection is mostly straight to within a hundredth of a cell.
    private const int CellsBetweenExactPoints = 16;
    private const double Straight = 0.01;

    // In columns of the source.
    private readonly double? period = source.Crs?.System?.Period / Math.Abs(source.Placement!.CellWidth);

    public double[] Run(Resampling method)
    {
        double[] result = GC.AllocateUninitializedArray<double>(target.Rows * target.Columns);
        Parallel.For(0, target.Rows, row =>
        {
            void Stretch(int first, int count, (double X, double Y) from, (double X, double Y) to)
            {
                (double stepX, double stepY) = ((to.X - from.X) / count, (to.Y - from.Y) / count);
                (double X, double Y) below = After(from, row + 1.5, first + 0.5);
                (double width, double height) = (double.Hypot(stepX, below.X - from.X), double.Hypot(stepY, below.Y - from.Y));
                bool mayWrap = period is not null && !(Math.Min(from.X, to.X) >= 0 && Math.Max(from.X, to.X) < source.Columns);
                for (int along = 0; along < count && first + along < target.Columns; along++)
                    result[(row * target.Columns) + first + along] = Sample(
                        method,
                        mayWrap ? Near(from.X + (along * stepX), source.Columns / 2.0) : from.X + (along * stepX),
                        from.Y + (along * stepY),
                        width,
                        height
                    );
            }

            (double X, double Y) start = Locate(row + 0.5, 0.5);
            for (int first = 0; first < target.Columns; first += CellsBetweenExactPoints)
            {
                (double X, double Y) middle = After(start, row + 0.5, first + 0.5 + (CellsBetweenExactPoints / 2)),
                    end = After(middle, row + 0.5, first + 0.5 + CellsBetweenExactPoints);
                if (double.Hypot(start.X + end.X - (2 * middle.X), start.Y + end.Y - (2 * middle.Y)) < 2 * Straight)
                {
                    Stretch(first, CellsBetweenExactPoints, start, end);
                }
                else
                {
                    for (int column = first; column < first + CellsBetweenExactPoints; column++)
                    {
                        (double X, double Y) own = Locate(row + 0.5, column + 0.5);
                        Stretch(column, 1, own, After(own, row + 0.5, column + 1.5) is var next && double.IsFinite(next.X) ? next : own);
                    }
                }

                start = end;
            }
        });
        return result;
    }

    private static double Weight(int cell, double centre, double reach, bool isTent) =>
        isTent ? 1 - (Math.Abs(cell + 0.5 - centre) / reach) : Math.Min(cell + 1, centre + reach) - Math.Max(cell, centre - reach);

    private double Near(double column, double middle) => period is { } repeat ? Longitudes.Near(column, middle, repeat) : column;

    // Out of another projection, longitudes may jump.
    private (double X, double Y) After((double X, double Y) before, double row, double column)
    {
        (double x, double y) = Locate(row, column);
        return (toSource.IsNone || !double.IsFinite(before.X) ? x : Near(x, before.X), y);
    }

    private double Sample(Resampling method, double x, double y, double width, double height)
    {
        double nearest =
            x >= 0 && x < source.Columns && y >= 0 && y < source.Rows
                ? At((int)(y + WholeCells.OnAnEdge), (int)(x + WholeCells.OnAnEdge))
                : double.NaN;
        return method == Resampling.Average ? Mean(x, y, width / 2, height / 2, isTent: false)
            : method == Resampling.Nearest || double.IsNaN(nearest) ? nearest
            : Mean(x, y, Math.Max(1, width), Math.Max(1, height), isTent: true);
    }

    private double At(int row, int column) =>
        values[(Math.Min(row, source.Rows - 1) * source.Columns) + Math.Min(column, source.Columns - 1)];

    private (double X, double Y) Locate(double row, double column)
    {
        (double x, double y) = target.Placement!.At(row, column);
        (x, y) = toSource.Apply(x, y);
        (row, column) = source.Placement!.CellAt(x, y);
        return (column, row);
    }

    private double Mean(double x, double y, double reachX, double reachY, bool isTent)
    {
        (double sum, double weights, double first, bool areAllEqual) = (0, 0, double.NaN, true);
        if (!double.IsFinite(x + y + reachX + reachY))
            return double.NaN;
        for (int row = (int)Math.Clamp(y - reachY, 0, source.Rows); row < Math.Min(source.Rows, y + reachY); row++)
        {
            double down = Weight(row, y, reachY, isTent);
            for (
                int column = (int)Math.Clamp(x - reachX, 0, source.Columns);
                down > WholeCells.OnAnEdge && column < Math.Min(source.Columns, x + reachX);
                column++
            )
            {
                (double weight, double value) = (down * Weight(column, x, reachX, isTent), values[(row * source.Columns) + column]);
                if (weight <= WholeCells.OnAnEdge || double.IsNaN(value))
                    continue;
                (first, areAllEqual) = weights == 0 ? (value, true) : (first, areAllEqual && value == first);
                (sum, weights) = (sum + (weight * value), weights + weight);
            }
        }

        // A flat area keeps its value exactly, so that a threshold at that value still holds.
        return areAllEqual ? first : sum / weights;
    }
}
