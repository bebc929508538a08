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
    private const double MostMisfit = 0.4;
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
                if (Anneal(square, FirstMovesPerCell, visit) is { } site)
                    yield return site;
            }
        }
    }

    /// <summary>Lets the heuristics have a fifth of the effort that the search has spent.</summary>
    public void Earn(long searchEffort) => credit += searchEffort / 5;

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

    /// <summary>Makes sites of a relaxed one, if the heuristics have effort left. A success costs them none.</summary>
    public void Fit(RelaxedSite relaxed, Visit visit)
    {
        if (credit < 0)
            return;
        (long before, double cutoff) = (visit.Effort, visit.Incumbent.Cutoff);
        Fit(relaxed, mayReshape: true, visit);
        credit -= visit.Incumbent.Cutoff < cutoff ? 0 : visit.Effort - before;
    }

    // Of one piece it tries the cells that it is sure of, and all that it may have. Several are joined, and reshaped around the paths.
    private void Fit(RelaxedSite relaxed, bool mayReshape, Visit visit)
    {
        double edgePrice = Math.Max(terrain.Shape.Compactness, relaxed.Bound.EdgePrice);
        if (!relaxed.IsInPieces(terrain.Columns))
        {
            foreach (float least in (ReadOnlySpan<float>)[0.85f, 0.15f])
                Fit(relaxed.Rounded(least), relaxed, edgePrice, 3 * edgePrice, visit);
            return;
        }

        (float share, double worth) = (
            0.2f + (0.5f * random.NextSingle()),
            (terrain.Spread + edgePrice) * Math.Pow(0.03, random.NextDouble())
        );
        (int[] joined, int[] paths) = PieceJoining.Join(relaxed, share, worth, edgePrice + (0.01 * terrain.Spread), terrain.Columns, visit);
        if (!mayReshape || joined.Length < (1 - MostMisfit) * relaxed.Size)
            Fit(joined, relaxed, edgePrice, (3 * edgePrice) + (0.03 * terrain.Spread * relaxed.Size), visit);
        else if (
            Neighbourhood.Relax(terrain, joined, paths, 2 + random.Next((int)Math.Sqrt(joined.Length) / 4), relaxed.Bound, visit) is
            { } near
        )
            Fit(near, mayReshape: false, visit);
    }

    // Trims or pads a shape, and smooths it if it is then close to the incumbent.
    private void Fit(int[] shape, RelaxedSite relaxed, double edgePrice, double margin, Visit visit)
    {
        visit.Spend(100L * shape.Length);
        int[] piece = shape.Length > 0 ? Patches.LargestPiece(shape, terrain.Columns) : [];
        if (Math.Abs(piece.Length - relaxed.Size) > MostMisfit * relaxed.Size)
            return;
        if (terrain.Rules.MinWidth > 1)
        {
            RepairNowAndThen(piece, visit);
            return;
        }

        var annealer = new Annealer(terrain, piece, random, relaxed.Bound.Field.TotalPrices);
        if (
            annealer.Resize(relaxed.Size, edgePrice, visit)
            && annealer.Score < visit.ClosingBound + margin
            && annealer.Run(FitMovesPerRimCell * annealer.RimCells, 0.3 * Math.Pow(0.1, random.NextDouble()) * terrain.Spread, visit)
                is { } site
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
