using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Flows;
using Siting.SearchCore.Models.Site.Hulls;
using Siting.SearchCore.Models.Site.Width;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Finds good sites without proof: the first before the search, and more from the shapes that its bounds suggest.</summary>
internal sealed class SiteHeuristics(Terrain terrain, HullBound hulls)
{
    private const int Places = 8,
        PlacesToPolish = 3,
        PolishMargin = 2,
        PolishWorkPerSpan = 200;

    // Larger sites get better shapes, and sooner, from the flow bound.
    private const int MostCellsToPolish = 1200;
    private const int FirstMovesPerCell = 200,
        RepairMovesPerCell = 1000,
        FitMovesPerRimCell = 200;
    private const double MostMisfit = 0.15;
    private readonly Random random = new(1);
    private readonly RegionGrowing sprawl = new(terrain);
    private long credit;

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
        foreach (int size in terrain.Sample.Least < 0 && most > shape.MinCells ? [shape.MinCells, most] : new[] { shape.MinCells })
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
                if (Anneal(square, FirstMovesPerCell, visit) is { } site)
                    yield return site;
            }
        }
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
        if (terrain.Rules.MustInclude.Length > 0)
            piece = sprawl.Join([.. piece.Union(terrain.Rules.MustInclude)]) ?? [];
        if (piece.Length == 0 || (piece.Length > terrain.Shape.MaxCells && terrain.Rules.MinWidth == 1))
            return;
        int[] grown = sprawl.Grow(piece, Math.Clamp(shape.Length, terrain.Shape.MinCells, terrain.Shape.MaxCells), cell =>
            terrain.Costs[cell]
        );
        if (Anneal(grown, RepairMovesPerCell, visit) is { } site)
            terrain.TryOffer(site, visit);
        credit -= visit.Effort - before;
    }

    /// <summary>Makes sites of the cells that a relaxed site is sure of, and of all that it may have.</summary>
    public void Fit(RelaxedSite relaxed, Visit visit)
    {
        foreach (float least in (ReadOnlySpan<float>)[0.85f, 0.15f])
            Fit(relaxed.Rounded(least), Math.Max(terrain.Shape.Compactness, relaxed.Bound.EdgePrice), visit);
    }

    // Trims or pads a shape of about the right size, and smooths it if it is then close to the incumbent.
    private void Fit(int[] shape, double edgePrice, Visit visit)
    {
        visit.Spend(100L * shape.Length);
        int[] piece = shape.Length > 0 ? Patches.LargestPiece(shape, terrain.Columns) : [];
        if (piece.Length < (1 - MostMisfit) * terrain.Shape.MinCells || piece.Length > (1 + MostMisfit) * terrain.Shape.MaxCells)
            return;
        if (terrain.Rules.MinWidth > 1)
        {
            RepairNowAndThen(piece, visit);
            return;
        }

        var annealer = new Annealer(terrain, piece, random);
        if (
            annealer.Resize(edgePrice, visit)
            && annealer.Score < visit.ClosingBound + (3 * edgePrice)
            && annealer.Run(FitMovesPerRimCell * annealer.RimCells, 0.3 * terrain.Spread, visit) is { } site
        )
            terrain.TryOffer(site, visit);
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

    private int[]? Anneal(int[] start, int movesPerCell, Visit visit)
    {
        double temperature = 0.3 * (terrain.Spread + terrain.Shape.Compactness) * (0.5 + random.NextDouble());
        long moves = movesPerCell * Math.Min(start.Length, MostCellsToPolish);
        return terrain.Rules.MinWidth > 1
            ? new SquareAnnealer(terrain, start, random).Run(moves, temperature, visit)
            : new Annealer(terrain, start, random).Run(moves, temperature, visit);
    }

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
            else if (terrain.Rules.MinWidth > 1 && Anneal(better, FirstMovesPerCell, visit) is { } widened)
                terrain.TryOffer(widened, visit);
        }
    }
}
