namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Finds promising places by sliding a square of the site's size over the land.</summary>
internal static class SquareScan
{
    /// <summary>Open cells at the middle of the cheapest squares, no two of which overlap much. The best comes first.</summary>
    public static List<int> BestCentres(Terrain terrain, double[] costs, int size, int count, Action<long> spend)
    {
        int columns = terrain.Columns,
            side = (int)Math.Ceiling(Math.Sqrt(size)),
            tile = Math.Max(side, 8);
        int height = Math.Min(side, terrain.Rows),
            width = Math.Min(side, columns),
            tileColumns = (columns / tile) + 1;
        CostSample sample = costs == terrain.Costs ? terrain.Sample : new CostSample(costs, costs);
        double closedCost = sample.Quantile(0.95) + terrain.Shape.Compactness + terrain.Spread;
        double[] columnSums = new double[columns],
            tileCosts = new double[((terrain.Rows / tile) + 1) * tileColumns];
        var tileCentres = new int[tileCosts.Length];
        Array.Fill(tileCosts, double.PositiveInfinity);
        for (int row = 0; row < terrain.Rows; row++)
        {
            spend(4L * columns);
            for (int column = 0, cell = row * columns; column < columns; column++, cell++)
                columnSums[column] +=
                    double.MinNative(costs[cell], closedCost)
                    - (row >= height ? double.MinNative(costs[cell - (height * columns)], closedCost) : 0);
            if (row < height - 1)
                continue;

            double sum = 0;
            for (int column = 0, at = row / tile * tileColumns, inTile = 0; column < columns; column++)
            {
                sum += columnSums[column] - (column >= width ? columnSums[column - width] : 0);
                int centre = ((row - (height / 2)) * columns) + column - (width / 2);
                if (sum < tileCosts[at] && column >= width - 1 && double.IsFinite(costs[centre]))
                    (tileCosts[at], tileCentres[at]) = (sum, centre);
                if (++inTile == tile)
                    (at, inTile) = (at + 1, 0);
            }
        }

        Array.Sort(tileCosts, tileCentres);
        List<int> centres = [];
        for (int i = 0; i < tileCosts.Length && centres.Count < count && double.IsFinite(tileCosts[i]); i++)
        {
            int centre = tileCentres[i];
            if (!centres.Exists(other => Distance(centre, other, columns) < side * 0.6))
                centres.Add(centre);
        }

        // Land that only touches the grid's rim holds no square's middle.
        if (centres.Count == 0 && Array.FindIndex(costs, double.IsFinite) is >= 0 and int anywhere)
            centres.Add(anywhere);
        return centres;
    }

    private static int Distance(int cell, int other, int columns) =>
        Math.Max(Math.Abs((cell / columns) - (other / columns)), Math.Abs((cell % columns) - (other % columns)));
}
