using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Hulls;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Finds good sites before the search has a bound, by growing them at the promising places.</summary>
internal sealed class FirstSites(Terrain terrain, HullBound hulls, SiteHeuristics heuristics)
{
    private const int PlacesToPolish = 3,
        PolishMargin = 2,
        PolishWorkPerSpan = 200;

    // Larger sites get better shapes, and sooner, from the flow bound.
    private const int MostCellsToPolish = 1200;

    public void FindFirst(Visit visit)
    {
        List<(double Score, int[] Cells)> found = [];
        foreach (int[] site in new PlaceScan(terrain, heuristics).Shapes(visit))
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

    // Moves to the best gapless shape in a box around the site, for as long as that pays.
    private void Polish(int[] site, double score, Visit visit)
    {
        var prices = new HullPrices(site.Average(cell => terrain.Costs[cell]), 0);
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
            else if (terrain.Rules.MinWidth > 1 && heuristics.Anneal(better, visit) is { } widened)
                terrain.TryOffer(widened, visit);
        }
    }
}
