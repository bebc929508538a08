using Siting.SearchCore.Linear;

namespace Siting.SearchCore.Models.Site.Hulls;

/// <summary>
/// Kelley's cutting-plane method with a trust region, to find the prices that give the strongest hull bound.
/// The bound is concave in the prices and each sweep's shape
/// gives a plane above it, so the next try is the top of the planes within a region that grows as needed.
/// Any prices give a true bound.
/// </summary>
internal sealed class CuttingPlanePrices(HullGrid grid, HullSweep sweep, double spread)
{
    private const int MostSweeps = 24;

    /// <summary>Returns the best bound found, and leaves its prices in the grid. It stops early at <paramref name="enough"/>.</summary>
    public double Maximise(HullPrices start, double enough, Action<long> spend)
    {
        bool capped = grid.Cap != SiteShape.NoCap;
        double side = Math.Sqrt(grid.Box.Size.Max),
            scale = spread * grid.Box.Size.Max,
            reach = 0.1,
            best = double.NegativeInfinity,
            level = 0;

        // The columns are the bound above the first sweep's, and the prices, all scaled to be near 1.
        var planes = new LinearProgram([-1, 0, 0, .. new double[grid.Limits.Length]], 0);
        double[] units = [.. grid.Limits.Select(limit => spread / limit.Spread)];
        planes.SetBounds(0, -1e6, 1e6);
        HullPrices prices = start,
            bestPrices = start;
        for (int round = 0; round < MostSweeps; round++)
        {
            grid.SetPrices(prices);
            double bound = sweep.Run(spend) + grid.Offset;
            if (bound >= enough)
                return bound;
            if (round == 0)
                level = bound;
            if (bound > best)
                (best, bestPrices) = (bound, prices);

            AddPlanes(planes, sweep.Trace(), units, level);
            double cell = bestPrices.Cell / spread,
                edge = bestPrices.Edge / (spread * side);
            planes.SetBounds(1, cell - reach, cell + reach);
            planes.SetBounds(2, Math.Max(0, edge - reach), capped ? edge + reach : 0);
            double[] limits = [.. units.Select((unit, at) => (bestPrices.Limits?[at] ?? 0) / unit)];
            for (int at = 0; at < limits.Length; at++)
                planes.SetBounds(3 + at, Math.Max(0, limits[at] - reach), limits[at] + reach);
            planes.Solve(double.PositiveInfinity, spend, 50);
            if (!planes.IsOptimal)
                break;

            double promised = level + (planes.Value(0) * scale);
            bool atRim =
                Math.Max(Math.Abs(planes.Value(1) - cell), Math.Abs(planes.Value(2) - edge)) > 0.99 * reach
                || limits.Where((price, at) => Math.Abs(planes.Value(3 + at) - price) > 0.99 * reach).Any();
            double negligible = double.IsFinite(enough) ? 0.05 * (enough - best) : 1e-3 * scale;
            if (promised - best <= (atRim ? 0.1 * negligible : negligible))
                break;
            if (atRim)
                reach *= 2;
            prices = new HullPrices(
                planes.Value(1) * spread,
                Math.Max(0, planes.Value(2)) * spread * side,
                [.. units.Select((unit, at) => Math.Max(0, planes.Value(3 + at)) * unit)]
            );
        }

        grid.SetPrices(bestPrices);
        return best;
    }

    // One plane for each end of the range of sizes.
    private void AddPlanes(LinearProgram planes, HullShape shape, double[] units, double level)
    {
        double side = Math.Sqrt(grid.Box.Size.Max),
            scale = spread * grid.Box.Size.Max;
        double edgeSlope = grid.Cap != SiteShape.NoCap ? (shape.HalfPerimeter - grid.Cap) * spread * side / scale : 0;
        Term[] limitSlopes = [.. grid.Limits.Select((limit, at) => new Term(3 + at, (shape.Totals[at] - limit.Most) * units[at] / scale))];
        foreach (int size in grid.Box.Size.Slack == 0 ? [grid.Box.Size.Min] : (ReadOnlySpan<int>)[grid.Box.Size.Min, grid.Box.Size.Max])
            planes.AddRow(
                [new(0, -1), new(1, (size - shape.Cells) * spread / scale), new(2, edgeSlope), .. limitSlopes],
                (level - shape.Cost) / scale
            );
    }
}
