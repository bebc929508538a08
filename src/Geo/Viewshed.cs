namespace Siting.Geo;

/// <summary>
/// Counts the viewpoints that see each cell. Going outward from a viewpoint, each cell's horizon follows from those of the two
/// cells that its line of sight passed between (Wang, Robinson and White 2000), as in gdal_viewshed.
/// </summary>
/// <param name="metresPerHeight">The size of the heights' unit.</param>
/// <param name="eye">In metres above the ground. Likewise the target.</param>
internal sealed class Viewshed(Grid grid, double[] heights, double metresPerHeight, double eye, double target)
{
    // The earth falls away by the square of the distance over its diameter, and refraction wins back a seventh of that.
    private const double FallPerSquareMetre = 0.85714 / (2 * 6_378_137.0);

    private readonly int[] counts = new int[heights.Length];

    /// <summary>A cell with no height has no count, and hides nothing.</summary>
    public double[] Counts() => [.. counts.Select((count, cell) => double.IsNaN(heights[cell]) ? double.NaN : count)];

    /// <summary>From the middle of a cell that has a height. Several threads may add viewpoints at once.</summary>
    public void Add(int viewpoint, CancellationToken stop)
    {
        (int top, int left) = Math.DivRem(viewpoint, grid.Columns);
        (double width, double height, _, double skew) = Ground.Of(grid).CellAt(top + 0.5, left + 0.5)!;
        double level = (heights[viewpoint] * metresPerHeight) + eye;
        (double[] own, double[] before, double[] horizons) = (new double[grid.Columns], new double[grid.Columns], new double[grid.Columns]);

        // Heights and horizons are above the eye, so a line of sight rises in proportion to its length.
        void Sweep(int row, int step)
        {
            (int down, double south) = (Math.Abs(row - top), (row - top) * height);
            for (int column = step > 0 ? left : left - 1; column >= 0 && column < grid.Columns; column += step)
            {
                (int across, int cell, double east) = (Math.Abs(column - left), (row * grid.Columns) + column, (column - left) * width);
                double ground =
                    (heights[cell] * metresPerHeight)
                    - level
                    - (FallPerSquareMetre * ((east * east) + (south * south) + (2 * skew * east * south)));
                bool isBeside = down == 0 && across <= 1;
                double horizon = isBeside
                    ? double.IsNaN(ground)
                        ? -eye
                        : ground
                    : down == 1 && across <= 1
                        ? -eye // As in GDAL, the viewpoint's own ground stands before the next rows.
                        : across == 0
                            ? before[column] * down / (down - 1)
                            : down >= across
                                ? ((before[column - step] * across) + (before[column] * (down - across))) / (down - 1)
                                : ((before[column - step] * down) + (horizons[column - step] * (across - down))) / (across - 1);
                if (isBeside || ground + target >= horizon)
                    Interlocked.Increment(ref counts[cell]);
                horizons[column] = ground > horizon ? ground : horizon;
            }
        }

        void Row(int row)
        {
            stop.ThrowIfCancellationRequested();
            Sweep(row, 1);
            Sweep(row, -1);
            (before, horizons) = (horizons, before);
        }

        Row(top);
        before.CopyTo(own, 0);
        for (int row = top - 1; row >= 0; row--)
            Row(row);
        own.CopyTo(before, 0);
        for (int row = top + 1; row < grid.Rows; row++)
            Row(row);
    }
}
