using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Hulls;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Finds good sites before the search has a bound, by growing them at the promising places.</summary>
internal sealed class FirstSites(Terrain terrain, HullBound hulls, SiteHeuristics finder)
{
    private const int Places = 8,
        PlacesToPolish = 3,
        PolishMargin = 2,
        PolishWorkPerSpan = 200;

    // Larger sites get better shapes, and sooner, from the flow bound.
    private const int MostCellsToPolish = 1200;

    private readonly RegionGrowing sprawl = new(terrain);

    public void FindFirst(Visit visit)
    {
        List<(double Score, int[] Cells)> found = [];
        foreach (int[] site in Scan(visit))
        {
            found.Add((terrain.TryOffer(site, visit) ?? double.PositiveInfinity, site));
            if (visit.IsClosed)
                return;
        }

        foreach (
            (double score, int[] cells) in found
                .OrderBy(site => site.Score)
                .DistinctBy(site => double.IsFinite(site.Score) ? site.Score : site.Cells[0])
                .Take(terrain.Shape.MinCells <= MostCellsToPolish ? PlacesToPolish : 0)
        )
            Polish(cells, score, visit);
    }

    /// <summary>Shapes at the promising places, each as it is grown and then annealed. They may break rules.</summary>
    public IEnumerable<int[]> Scan(Visit visit)
    {
        SiteShape shape = terrain.Shape;
        int most = Math.Min(shape.MaxCells, terrain.LargestPatch);

        // A total that must be reached rules out small sites, and one that must not be passed large ones.
        int Size(double cells) => (int)Math.Clamp(cells, shape.MinCells, Math.Max(shape.MinCells, most));
        int small = Size(terrain.Totals.Where(total => total.Low < 0).Select(total => total.Most / total.Low).DefaultIfEmpty().Max()),
            large = Size(terrain.Totals.Where(total => total.Low > 0).Select(total => total.Most / total.Low).DefaultIfEmpty(most).Min());
        foreach (int size in terrain.Sample.Least < 0 && large > small ? [small, large] : new[] { small })
        {
            foreach (int[] start in Starts(size, visit))
            {
                (double row, double column) = (
                    start.Average(cell => cell / terrain.Columns),
                    start.Average(cell => cell % terrain.Columns)
                );
                int[] square = sprawl.Grow(start, size, cell =>
                    Math.Max(Math.Abs((cell / terrain.Columns) - row), Math.Abs((cell % terrain.Columns) - column))
                );
                yield return square;
                if (finder.Anneal(square, visit) is { } site)
                    yield return site;
            }
        }
    }

    private IEnumerable<int[]> Starts(int size, Visit visit) =>
        terrain.Rules.MustInclude is [_, ..] required
            ? sprawl.Join(required) is { } joined
                ? Enumerable.Repeat(joined, PlacesToPolish)
                : []
            : terrain
                .Blends.Select(blend => blend.Costs)
                .Prepend(terrain.Costs)
                .SelectMany(costs => SquareScan.BestCentres(terrain, costs, size, Places, visit.Spend))
                .Select(centre => new[] { centre });

    // Moves to the best gapless shape in a box around the site, for as long as that pays.
    private void Polish(int[] site, double score, Visit visit)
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
            if (terrain.TryOffer(better, visit) is { } value && value < score)
                (site, score, failures) = (better, value, 0);
            else if (terrain.Rules.MinWidth > 1 && finder.Anneal(better, visit) is { } widened)
                terrain.TryOffer(widened, visit);
        }
    }
}
