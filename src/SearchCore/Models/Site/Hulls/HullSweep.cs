using System.Numerics;

namespace Siting.SearchCore.Models.Site.Hulls;

/// <summary>What a relaxed shape is made of.</summary>
/// <param name="Cost">Without prices.</param>
/// <param name="Totals">Of each limit's values.</param>
internal readonly record struct HullShape(double Cost, int Cells, int HalfPerimeter, double[] Totals);

/// <summary>
/// The cheapest relaxed shape at given prices, of any size, by a sweep over the rows from one end. Going from one
/// span to the next is narrowing, which is free, and then widening, which costs one edge a column. All three steps
/// of a row are vector operations along the spans' left ends.
/// </summary>
internal sealed unsafe class HullSweep(HullGrid grid, bool upward)
{
    private const double Never = double.PositiveInfinity;
    private double[] entries = [],
        exits = [],
        inside = [],
        outside = [];
    private int bestRow,
        bestColumn;

    /// <summary>For each span of a row, the least cost of the rows before it and of the columns that it adds.</summary>
    public ReadOnlySpan<double> Entry(int row) => entries.AsSpan(row * grid.TableSize, grid.TableSize);

    /// <summary>For each span of a row, the least cost up to and with this row, over all spans that contain it.</summary>
    public ReadOnlySpan<double> Exit(int row) => exits.AsSpan(row * grid.TableSize, grid.TableSize);

    /// <summary>Fills the tables and returns the least priced cost.</summary>
    public double Run(Action<long> spend)
    {
        int size = grid.TableSize;
        if (entries.Length < grid.Rows * size)
            (entries, exits) = (
                GC.AllocateUninitializedArray<double>(grid.Rows * size * 3 / 2),
                GC.AllocateUninitializedArray<double>(grid.Rows * size * 3 / 2)
            );
        if (inside.Length < grid.Stride)
            (inside, outside) = (new double[2 * grid.Stride], new double[2 * grid.Stride]);

        double best = Never;
        for (int step = 0; step < grid.Rows; step++)
        {
            spend(100 + (grid.SpanCount * 3 / 2 / grid.Rows));
            int row = upward ? grid.Rows - 1 - step : step;
            fixed (
                double* entry = &entries[row * size],
                    exit = &exits[row * size],
                    cells = grid.Row(row)
            )
            {
                Widen(entry, step == 0 ? null : exit + (upward ? size : -size), MayStart(row));
                PayRow(exit, entry, cells);
                Narrow(exit);
                if (upward ? row > grid.LatestStart : row < grid.EarliestEnd)
                    continue;
                for (int column = 0; column <= grid.Columns - grid.MinLength; column++)
                {
                    if (exit[grid.At(grid.MinLength, column)] < best)
                        (best, bestRow, bestColumn) = (exit[grid.At(grid.MinLength, column)], row, column);
                }
            }
        }

        return best;
    }

    /// <summary>Follows the tables back from the best end of the latest run.</summary>
    public HullShape Trace()
    {
        int cells = 0,
            half = 0,
            left = bestColumn,
            length = grid.MinLength;
        double[] totals = grid.Limits.Length == 0 ? [] : new double[grid.Limits.Length];
        double edge = grid.EdgeCost,
            priced = Exit(bestRow)[grid.At(grid.MinLength, bestColumn)];
        for (int row = bestRow; ; row += upward ? 1 : -1)
        {
            ReadOnlySpan<double> exit = Exit(row),
                entry = Entry(row);
            for (double value = exit[grid.At(length, left)]; length < grid.MaxLength; length++)
            {
                if (exit[grid.At(length + 1, left - 1)] == value)
                    left--;
                else if (exit[grid.At(length + 1, left)] != value)
                    break;
            }

            CountRow(row, left, left + length - 1, totals, ref cells, ref half);
            bool isFirst = row == (upward ? grid.Rows - 1 : 0);
            ReadOnlySpan<double> before = isFirst ? default : Exit(row + (upward ? 1 : -1));
            for (; isFirst || before[grid.At(length, left)] != entry[grid.At(length, left)]; length--)
            {
                half += length == grid.MinLength ? length : 1;
                if (length == grid.MinLength)
                    return new HullShape(
                        priced
                            + (grid.Prices.Cell * cells)
                            - ((edge - grid.Compactness) * half)
                            - totals.Zip(grid.Prices.Limits ?? [], (total, price) => total * price).Sum(),
                        cells,
                        half,
                        totals
                    );
                if (entry[grid.At(length - 1, left + 1)] < entry[grid.At(length - 1, left)])
                    left++;
            }
        }
    }

    private bool MayStart(int row) => upward ? row >= grid.EarliestEnd : row <= grid.LatestStart;

    private void CountRow(int row, int left, int right, double[] totals, ref int cells, ref int half)
    {
        grid.Walk(row, left, right, inside, outside);
        bool isInside = true;
        for (int column = right; column > left; column--)
        {
            bool wasInside = inside[column - 1] <= outside[column - 1] + (isInside ? grid.EdgeCost : 0);
            if (isInside)
            {
                AddTotals(row, column, totals);
                cells++;
            }

            if (isInside && !wasInside)
                half++;
            isInside = wasInside;
        }

        AddTotals(row, left, totals);
        cells++;
        half++;
    }

    private void AddTotals(int row, int column, double[] totals)
    {
        for (int limit = 0; limit < totals.Length; limit++)
            totals[limit] += grid.Limits[limit].Values[grid.CellAt(row, column)];
    }

    // Spans that stick out on the right get values too. They are harmless, since their row cost is infinite.
    private void Widen(double* entry, double* before, bool mayStart)
    {
        double edge = grid.EdgeCost,
            start = mayStart ? edge * grid.MinLength : Never;
        int lanes = Vector<double>.Count,
            stride = grid.Stride,
            columns = grid.Columns;
        var edges = new Vector<double>(edge);
        int least = grid.MinLength;
        new Span<double>(entry + stride, (least - 1) * stride).Fill(Never);
        for (int at = (least * stride) + 1, last = at + columns - least; at < (least + 1) * stride; at++)
            entry[at] = before is null || at > last ? start : double.MinNative(before[at], start);
        for (int length = least + 1; length <= grid.MaxLength; length++)
        {
            int at = (length * stride) + 1,
                end = at + columns - length + 1;
            if (Vector.IsHardwareAccelerated)
            {
                for (; at < end; at += lanes)
                {
                    Vector<double> widened =
                        edges + Vector.MinNative(Vector.Load(entry + at - stride), Vector.Load(entry + at - stride + 1));
                    (before is null ? widened : Vector.MinNative(widened, Vector.Load(before + at))).Store(entry + at);
                }

                edges.Store(entry + at);
            }

            for (; at < end; at++)
            {
                double widened = edge + double.MinNative(entry[at - stride], entry[at - stride + 1]);
                entry[at] = before is null ? widened : double.MinNative(widened, before[at]);
            }
        }
    }

    private void PayRow(double* exit, double* entry, double* cells)
    {
        int lanes = Vector<double>.Count,
            stride = grid.Stride,
            columns = grid.Columns,
            left = 0;
        double edge = grid.EdgeCost,
            gap = grid.Gapless ? Never : 0;
        Vector<double> edges = new(edge),
            gaps = new(gap);
        for (; Vector.IsHardwareAccelerated && left < columns; left += lanes)
        {
            Vector<double> chosen = edges,
                skipped = new(Never),
                afterGap = skipped;
            for (
                int length = 1, at = stride + left + 1, most = Math.Min(grid.MaxLength, columns - left);
                length <= most;
                length++, at += stride
            )
            {
                chosen = Vector.Load(cells + left + length - 1) + Vector.MinNative(chosen, skipped + edges);
                (chosen + Vector.Load(entry + at)).Store(exit + at);
                (skipped, afterGap) = (afterGap, gaps + Vector.MinNative(chosen, afterGap));
            }
        }

        for (; left < columns; left++)
        {
            double chosen = edge,
                skipped = Never,
                afterGap = Never;
            for (
                int length = 1, at = stride + left + 1, most = Math.Min(grid.MaxLength, columns - left);
                length <= most;
                length++, at += stride
            )
            {
                chosen = cells[left + length - 1] + double.MinNative(chosen, skipped + edge);
                exit[at] = chosen + entry[at];
                (skipped, afterGap) = (afterGap, gap + double.MinNative(chosen, afterGap));
            }
        }
    }

    private void Narrow(double* exit)
    {
        int lanes = Vector<double>.Count,
            stride = grid.Stride;
        for (int length = grid.MaxLength; length >= grid.MinLength; length--)
        {
            int at = (length * stride) + 1,
                end = at + grid.Columns - length + 1;
            exit[at - 1] = Never;
            if (length < grid.MaxLength)
            {
                for (; Vector.IsHardwareAccelerated && at < end; at += lanes)
                {
                    Vector<double> wider = Vector.MinNative(Vector.Load(exit + at + stride - 1), Vector.Load(exit + at + stride));
                    Vector.MinNative(wider, Vector.Load(exit + at)).Store(exit + at);
                }

                for (; at < end; at++)
                    exit[at] = double.MinNative(exit[at], double.MinNative(exit[at + stride - 1], exit[at + stride]));
            }

            new Vector<double>(Never).Store(exit + end);
        }
    }
}
