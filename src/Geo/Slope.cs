namespace Siting.Geo;

/// <summary>Slope in percent, by Horn's method. A cell on the rim, or beside one without data, has none.</summary>
internal static class Slope
{
    private const double Axis = 6_378_137,
        EccentricitySquared = 0.00669437999014;

    /// <param name="metresPerHeight">The size of the heights' unit.</param>
    public static double[] Of(Grid grid, double[] heights, double metresPerHeight)
    {
        int columns = grid.Columns;
        double[] slopes = GC.AllocateUninitializedArray<double>(heights.Length);
        Array.Fill(slopes, double.NaN);
        (double Width, double Height)? cell = grid.CellMetres;
        Parallel.For(1, grid.Rows - 1, row =>
        {
            (double width, double height) = cell ?? MetresOfDegrees(grid.Placement!, row);
            ReadOnlySpan<double> up = heights.AsSpan((row - 1) * columns, columns),
                level = heights.AsSpan(row * columns, columns),
                down = heights.AsSpan((row + 1) * columns, columns);
            for (int at = 1; at < columns - 1; at++)
            {
                double east = (up[at + 1] + (2 * level[at + 1]) + down[at + 1] - up[at - 1] - (2 * level[at - 1]) - down[at - 1]) / width;
                double south = (down[at - 1] + (2 * down[at]) + down[at + 1] - up[at - 1] - (2 * up[at]) - up[at + 1]) / height;
                if (!double.IsNaN(level[at]))
                    slopes[(row * columns) + at] = 100 / 8.0 * metresPerHeight * Math.Sqrt((east * east) + (south * south));
            }
        });
        return slopes;
    }

    private static (double Width, double Height) MetresOfDegrees(Placement place, int row)
    {
        (double sine, double cosine) = Math.SinCos(double.DegreesToRadians(place.At(row + 0.5, 0).Y));
        double flattened = 1 - (EccentricitySquared * sine * sine),
            degree = double.DegreesToRadians(Axis) / Math.Sqrt(flattened);
        return (Math.Abs(place.CellWidth) * degree * cosine, Math.Abs(place.CellHeight) * degree * (1 - EccentricitySquared) / flattened);
    }
}
