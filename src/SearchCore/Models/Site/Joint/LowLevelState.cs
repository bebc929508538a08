using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>The search for one of several sites, with a price on its size, and all that the threads have learnt of it.</summary>
internal sealed class LowLevelState
{
    private const int LeastTileSide = 24,
        MostKnown = 400;

    /// <param name="price">Taken off each cell's cost, in steps.</param>
    /// <param name="known">Good sites to start from.</param>
    public LowLevelState(SiteScores scores, double price, IEnumerable<int[]> known, int? tileSide)
    {
        SiteProblem problem = scores.Problem;
        (Price, Spacing) = (price, problem.Several!.Spacing);
        Search = new SiteSearch(
            problem.OneOfSeveral() with
            {
                Costs = Array.ConvertAll(problem.Costs, cost => scores.Terms.Count(cost) - price),
                Shape = scores.Shape,
            }
        );
        Known = First = [.. known.Select(Priced)];
        int side = tileSide ?? Math.Max(LeastTileSide, (int)(2 * Math.Sqrt(problem.Shape.MinCells)));
        (SiteBox all, double least) = (problem.Everywhere(), Search.Precision.Objective(Search.Root.Bound));
        Tiles =
        [
            .. from top in Enumerable.Range(0, ((problem.Rows - 1) / side) + 1)
            from left in Enumerable.Range(0, ((problem.Columns - 1) / side) + 1)
            let rows = all.Rows with
            {
                First = all.Rows.First.Clip(top * side, ((top + 1) * side) - 1),
            }
            let columns = all.Columns with
            {
                First = all.Columns.First.Clip(left * side, ((left + 1) * side) - 1),
            }
            select new Tile(all with { Rows = rows, Columns = columns }, least - Rounding.Allowance(4, Math.Abs(least))),
        ];
    }

    public double Price { get; }

    public Spacing Spacing { get; }

    /// <summary>What the search for one site may take, unless the branch asks for more.</summary>
    public long UsualEffort { get; init; }

    /// <summary>Its objectives are priced costs.</summary>
    public SiteSearch Search { get; }

    /// <summary>The first sites, and then the latest that were the answer to a search.</summary>
    public PricedSite[] Known { get; private set; }

    public PricedSite[] First { get; }

    public Tile[] Tiles { get; }

    public PricedSite Priced(int[] cells) => new(cells, Search.Problem.Objective(cells).Value, Search.Problem.Columns);

    /// <summary>Two threads may lose one another's site, which only costs time.</summary>
    public void Remember(PricedSite site)
    {
        PricedSite[] known = Known;
        if (!known.Contains(site))
            Known = known.Length < MostKnown ? [.. known, site] : [.. known[..(MostKnown / 4)], .. known[((MostKnown / 4) + 1)..], site];
    }

    public bool Allows(SiteConstraints constraints, PricedSite site) =>
        constraints.Box.Holds(site.Box)
        && Array.TrueForAll(constraints.Held, cell => Array.BinarySearch(site.Cells, cell) >= 0)
        && Array.TrueForAll(constraints.Barred, zone => zone.Overlap(Spacing, site.Runs) == 0)
        && Array.TrueForAll(constraints.Totals, rule => rule.IsMetBy(Search.Problem.Factors, site.Cells));
}
