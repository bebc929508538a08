using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Flows;
using Siting.SearchCore.Models.Site.Width;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Makes sites of the shapes that the bounds suggest, within a share of the search's effort.</summary>
internal sealed class SiteHeuristics(Terrain terrain, Random random)
{
    private const int MostCellsAnnealed = 1200;
    private const int MovesPerCell = 200,
        RepairMovesPerCell = 1000,
        FitMovesPerRimCell = 200;
    private const double MostMisfit = 0.4;

    private readonly RegionGrowing growing = new(terrain);
    private readonly EffortBudget budget = new();

    public void Earn(long searchEffort) => budget.Earn(searchEffort);

    /// <summary>Makes a site of a relaxed shape, if the heuristics have effort left.</summary>
    public void RepairNowAndThen(int[] shape, Visit visit)
    {
        if (!budget.HasRoom)
            return;
        long before = visit.Effort;
        Repair(shape, visit);
        budget.Charge(visit.Effort - before);
    }

    /// <summary>Makes sites of a relaxed one, if the heuristics have effort left. A success costs them none.</summary>
    public void Fit(RelaxedSite relaxed, Visit visit)
    {
        if (!budget.HasRoom)
            return;
        (long before, double cutoff) = (visit.Effort, visit.Incumbent.Cutoff);
        Round(relaxed, mayReshape: true, visit);
        budget.Charge(visit.Incumbent.Cutoff < cutoff ? 0 : visit.Effort - before);
    }

    /// <summary>The same at any cost.</summary>
    public void FitNow(RelaxedSite relaxed, Visit visit)
    {
        budget.Reset();
        Fit(relaxed, visit);
    }

    private void Repair(int[] shape, Visit visit)
    {
        int[] piece = Patches.LargestPiece(shape, terrain.Columns);
        if (terrain.Rules.MustInclude.Length > 0)
            piece = growing.Join([.. piece.Union(terrain.Rules.MustInclude)]) ?? [];
        if (piece.Length == 0 || (piece.Length > terrain.Shape.MaxCells && terrain.Rules.MinWidth == 1))
            return;
        int[] grown = growing.Grow(piece, Math.Clamp(shape.Length, terrain.Shape.MinCells, terrain.Shape.MaxCells), cell =>
            terrain.Costs[cell]
        );
        if (Anneal(grown, visit, RepairMovesPerCell) is { } site)
            terrain.TryOffer(site, visit);
    }

    // Of one piece it tries the cells that it is sure of, and all that it may have. Several are joined, and reshaped around the paths.
    private void Round(RelaxedSite relaxed, bool mayReshape, Visit visit)
    {
        double edgePrice = Math.Max(terrain.Shape.Compactness, relaxed.Bound.EdgePrice);
        if (!relaxed.IsInPieces(terrain.Columns))
        {
            foreach (float least in (ReadOnlySpan<float>)[0.85f, 0.15f])
                ResizeAndAnneal(relaxed.Rounded(least), relaxed, edgePrice, 3 * edgePrice, visit);
            return;
        }

        (float share, double worth) = (
            0.2f + (0.5f * random.NextSingle()),
            (terrain.Spread + edgePrice) * Math.Pow(0.03, random.NextDouble())
        );
        (int[] joined, int[] paths) = PieceJoining.Join(relaxed, share, worth, edgePrice + (0.01 * terrain.Spread), terrain.Columns, visit);
        if (!mayReshape || joined.Length < (1 - MostMisfit) * relaxed.Size)
            ResizeAndAnneal(joined, relaxed, edgePrice, (3 * edgePrice) + (0.03 * terrain.Spread * relaxed.Size), visit);
        else if (
            Neighbourhood.Relax(
                terrain,
                joined,
                paths,
                2 + random.Next((int)Math.Sqrt(joined.Length) / 4),
                relaxed.Bound.Box.Size,
                relaxed.Bound.Field.Prices,
                visit
            ) is
            { } near
        )
            Round(near, mayReshape: false, visit);
    }

    // Trims or pads a shape, and smooths it if it is then close to the incumbent.
    private void ResizeAndAnneal(int[] shape, RelaxedSite relaxed, double edgePrice, double margin, Visit visit)
    {
        visit.Spend(100L * shape.Length);
        int[] piece = shape.Length > 0 ? Patches.LargestPiece(shape, terrain.Columns) : [];
        if (Math.Abs(piece.Length - relaxed.Size) > MostMisfit * relaxed.Size)
            return;
        if (terrain.Rules.MinWidth > 1)
        {
            Repair(piece, visit);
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

    /// <summary>The best site on the way that keeps the rules, if any.</summary>
    public int[]? Anneal(int[] start, Visit visit, int movesPerCell = MovesPerCell)
    {
        double temperature = 0.3 * (terrain.Spread + terrain.Shape.Compactness) * (0.5 + random.NextDouble());
        long moves = movesPerCell * Math.Min(start.Length, MostCellsAnnealed);
        return terrain.Rules.MinWidth > 1
            ? new SquareAnnealer(terrain, start, random).Run(moves, temperature, visit)
            : new Annealer(terrain, start, random).Run(moves, temperature, visit);
    }
}
