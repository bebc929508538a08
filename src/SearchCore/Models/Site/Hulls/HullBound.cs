using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Hulls;

/// <summary>Runs the row-hull programs on one box at a time: priced first, then counted, then to fix cells.</summary>
internal sealed class HullBound
{
    private const long MostTableEntries = 6_000_000;

    private readonly Terrain terrain;
    private readonly HullGrid grid = new();
    private readonly HullSweep down,
        up;
    private readonly CuttingPlanePrices priceSearch;
    private readonly CountedHulls counted;
    private bool upIsCurrent;

    public HullBound(Terrain terrain)
    {
        this.terrain = terrain;
        (down, up) = (new HullSweep(grid, upward: false), new HullSweep(grid, upward: true));
        priceSearch = new CuttingPlanePrices(grid, down, terrain.Spread);
        counted = new CountedHulls(grid, up);
    }

    public HullPrices Prices => grid.Prices;

    public double PricedBound { get; private set; }

    public long SpanCount => grid.SpanCount;

    public static bool Fits(in SiteBox box) => HullGrid.TableEntries(box) <= MostTableEntries;

    /// <summary>Loads a box and bounds it with the size and the cap priced.</summary>
    public double Price(in SiteBox box, int maxSpan, bool transposed, bool gapless, HullPrices start, Visit visit)
    {
        grid.Load(terrain, box, maxSpan, transposed, gapless, visit.ClosingBound);
        upIsCurrent = false;
        return PricedBound = priceSearch.Maximise(start, visit.ClosingBound, visit.Spend);
    }

    /// <summary>
    /// Bounds the loaded box with the size and the cap enforced, and returns the shape that attains the bound, if that
    /// is below the limit. Null when the budget runs out first.
    /// </summary>
    public (double Bound, int[]? Shape)? Count(double limit, long budget, Visit visit)
    {
        SweepUp(visit);
        bool track = counted.CanTrackPerimeter && grid.Prices.Edge > 0;
        while (counted.Run(grid.Lattice.Up(limit), PricedBound, track, budget, visit.Spend))
        {
            if (!counted.HasShape)
                return (counted.Bound, null);
            int[] shape = counted.Shape();
            Array.Sort(shape);
            if (track || !counted.CanTrackPerimeter || terrain.Problem.HalfPerimeter(shape) <= grid.Cap)
                return (counted.Bound, shape);
            track = true;
        }

        return null;
    }

    /// <summary>
    /// Like <see cref="Count"/>, but with a limit that starts just above the priced bound and grows. The work grows
    /// steeply with the limit, so this is the way when the incumbent is poor or missing. It always returns a bound.
    /// </summary>
    public (double Bound, int[]? Shape) CountUpward(long budget, Visit visit)
    {
        double bound = PricedBound,
            step = Math.Min(terrain.Spread / 4, (visit.ClosingBound - bound) / 4);
        for (int round = 0; bound < visit.ClosingBound; round++, step *= 2)
        {
            double limit = round < 16 ? Math.Min(visit.ClosingBound, PricedBound + step) : visit.ClosingBound;
            if (Count(limit, budget, visit) is not { } result)
                break;
            if (result.Shape is not null)
                return result;
            bound = result.Bound;
        }

        return (bound, null);
    }

    /// <summary>
    /// Fixes each cell that every relaxed shape below the closing bound has, or that none has. The two sweeps give
    /// the cheapest shape through each span, and a walk from each end the cheapest with a given cell in or out.
    /// </summary>
    public void FixCells(Window window, Fixing[] cells, Visit visit)
    {
        SweepUp(visit);
        down.Run(visit.Spend);
        int columns = grid.Columns;
        double room = grid.Lattice.Up(visit.ClosingBound) - grid.Offset,
            edge = grid.EdgeCost;
        double[] inLeft = new double[columns],
            outLeft = new double[columns],
            inRight = new double[columns * columns],
            outRight = new double[columns * columns];
        bool[] mayBeIn = new bool[columns],
            mayBeOut = new bool[columns];
        for (int row = 0; row < grid.Rows; row++)
        {
            visit.Spend(10L * columns * columns);
            ReadOnlySpan<double> above = down.Entry(row),
                below = up.Entry(row),
                costs = grid.Row(row);
            Array.Clear(mayBeIn);
            Array.Fill(mayBeOut, row < grid.LatestStart || row > grid.EarliestEnd);
            for (int right = 0; right < columns; right++)
                grid.Walk(row, right, 0, inRight.AsSpan(right * columns), outRight.AsSpan(right * columns));
            for (int left = 0; left < columns; left++)
            {
                grid.Walk(row, left, columns - 1, inLeft, outLeft);
                for (int length = grid.MinLength, right = left + length - 1; length <= grid.MaxLength && right < columns; length++, right++)
                {
                    double most = room - (above[grid.At(length, left)] + below[grid.At(length, left)] - (edge * length));
                    if (!(inLeft[right] < most))
                        continue;
                    mayBeOut.AsSpan(0, left).Fill(true);
                    mayBeOut.AsSpan(right + 1).Fill(true);
                    for (int column = left; column <= right; column++)
                    {
                        mayBeIn[column] |= inLeft[column] + inRight[(right * columns) + column] - costs[column] - edge < most;
                        mayBeOut[column] |= outLeft[column] + outRight[(right * columns) + column] < most;
                    }
                }
            }

            for (int column = 0; column < columns; column++)
            {
                // A cell that two passes fix both ways shows that the box holds no improvement, so either fixing is safe.
                ref Fixing fixing = ref cells[window.SpotOf(grid.CellAt(row, column))];
                if (fixing == Fixing.Free)
                    fixing =
                        !mayBeIn[column] ? Fixing.Out
                        : !mayBeOut[column] ? Fixing.In
                        : Fixing.Free;
            }
        }
    }

    private void SweepUp(Visit visit)
    {
        if (!upIsCurrent)
            up.Run(visit.Spend);
        upIsCurrent = true;
    }
}
