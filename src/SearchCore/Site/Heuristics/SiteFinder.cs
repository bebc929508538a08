using Siting.SearchCore.Engine;
using Siting.SearchCore.Site.Hulls;

namespace Siting.SearchCore.Site.Heuristics;

/// <summary>Finds good sites without proof: the first before the search, and more from the shapes that its bounds suggest.</summary>
internal sealed class SiteFinder(Terrain terrain, HullBound hulls)
{
    private const int Places = 8,
        PlacesToPolish = 3,
        PolishMargin = 2,
        PolishWorkPerSpan = 200;
    private const int FirstMovesPerCell = 200,
        RepairMovesPerCell = 1000;
    private readonly Random random = new(1);
    private long credit;

    public void FindFirst(Visit visit)
    {
        SiteShape shape = terrain.Shape;
        int most = Math.Min(shape.MaxCells, terrain.LargestPatch);
        List<(double Objective, int[] Cells)> found = [];
        foreach (int size in terrain.Cheapest < 0 && most > shape.MinCells ? [shape.MinCells, most] : new[] { shape.MinCells })
        {
            foreach (int centre in SquareScan.BestCentres(terrain, size, Places, visit.Spend))
            {
                int[] square = Grow([centre], size, cell => SquareScan.Distance(cell, centre, terrain.Columns));
                terrain.TryOffer(square, visit);
                if (visit.IsClosed)
                    return;
                int[] site = Anneal(square, FirstMovesPerCell, visit) ?? square;
                found.Add((terrain.TryOffer(site, visit) ?? double.PositiveInfinity, site));
            }
        }

        foreach ((double objective, int[] cells) in found.OrderBy(site => site.Objective).Take(PlacesToPolish))
            Polish(cells, objective, visit);
    }

    /// <summary>Lets the heuristics have a tenth of the effort that the search has spent.</summary>
    public void Earn(long searchEffort) => credit += searchEffort / 10;

    /// <summary>Makes a site of a relaxed shape, if the heuristics have effort left.</summary>
    public void RepairNowAndThen(int[] shape, Visit visit)
    {
        if (credit < 0)
            return;
        long before = visit.Effort;
        int[] piece = Patches.LargestPiece(shape, terrain.Columns);
        if (piece.Length > terrain.Shape.MaxCells)
            return;
        int[] grown = Grow(piece, Math.Clamp(shape.Length, terrain.Shape.MinCells, terrain.Shape.MaxCells), cell => terrain.Costs[cell]);
        if (Anneal(grown, RepairMovesPerCell, visit) is { } site)
            terrain.TryOffer(site, visit);
        credit -= visit.Effort - before;
    }

    private int[]? Anneal(int[] start, int movesPerCell, Visit visit)
    {
        double temperature = 0.3 * (terrain.Spread + terrain.Shape.Compactness) * (0.5 + random.NextDouble());
        return new Annealer(terrain, start, random).Run((long)movesPerCell * start.Length, temperature, visit);
    }

    // Moves to the best gapless shape in a box around the site, for as long as that pays.
    private void Polish(int[] site, double objective, Visit visit)
    {
        var prices = new Prices(site.Average(cell => terrain.Costs[cell]), 0);
        for (int round = 0, failures = 0; failures < 2 && !visit.IsClosed; round++)
        {
            SiteBox at = SiteBox.Of(site, terrain.Columns);
            Extent Around(Extent extent, int count) =>
                new(
                    new Interval(extent.First.Min - PolishMargin, extent.First.Min + PolishMargin).Clip(0, count - 1),
                    new Interval(extent.Last.Min - PolishMargin, extent.Last.Min + PolishMargin).Clip(0, count - 1)
                );
            var box = new SiteBox(
                Around(at.Rows, terrain.Rows),
                Around(at.Columns, terrain.Columns),
                new(terrain.Shape.MinCells, Math.Min(terrain.Shape.MaxCells, terrain.LargestPatch))
            );
            if (!HullBound.Fits(box))
                return;

            failures++;
            if (hulls.Price(box, int.MaxValue, transposed: round % 2 == 1, gapless: true, prices, visit) >= visit.ClosingBound)
                continue;
            prices = hulls.Prices;
            if (hulls.CountUpward(PolishWorkPerSpan * hulls.SpanCount, visit).Shape is not { } better)
                continue;
            if (terrain.TryOffer(better, visit) is { } value && value < objective)
                (site, objective, failures) = (better, value, 0);
        }
    }

    // Adds neighbours, the lowest rank first, until the size is reached or the patch is used up.
    private int[] Grow(int[] start, int size, Func<int, double> rank)
    {
        List<int> site = [.. start];
        HashSet<int> seen = [.. start];
        var frontier = new PriorityQueue<int, double>();
        int columns = terrain.Columns;
        for (int done = 0; site.Count < size; site.Add(frontier.Dequeue()))
        {
            for (; done < site.Count; done++)
            {
                int cell = site[done],
                    column = cell % columns;
                foreach (
                    int next in (ReadOnlySpan<int>)
                        [cell - columns, column > 0 ? cell - 1 : -1, column + 1 < columns ? cell + 1 : -1, cell + columns]
                )
                {
                    if (next >= 0 && next < terrain.Costs.Length && double.IsFinite(terrain.Costs[next]) && seen.Add(next))
                        frontier.Enqueue(next, rank(next));
                }
            }

            if (frontier.Count == 0)
                break;
        }

        return [.. site];
    }
}
