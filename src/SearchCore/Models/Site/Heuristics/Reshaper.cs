using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Flows;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Searches around a site: the part far from one of its cells stays, and the flows shape the rest within some distance.</summary>
internal sealed class Reshaper(Terrain terrain, Random random) : IImprover
{
    private const double ShareOfAnnealings = 0.15;

    private readonly SiteHeuristics finder = new(terrain, random);
    private FlowPrices? prices;

    public void Try(Solution centre, double reach, Visit visit)
    {
        int[] site = SiteProblem.CellsOf(centre);
        if (random.NextDouble() < ShareOfAnnealings || !FlowBound.PricesOutline(terrain.Shape, site.Length))
        {
            if (finder.Anneal(site, visit) is { } annealed)
                terrain.TryOffer(annealed, visit);
            return;
        }

        double stretch = 1.02 + (reach / 3);
        Interval size = new Interval(terrain.Shape.MinCells, terrain.Shape.MaxCells).Clip(
            (int)(site.Length / stretch),
            (int)(site.Length * stretch)
        );
        prices ??= new FlowPrices(centre.Score / site.Length, new double[terrain.Totals.Length], FlowSolver.FullCapacity(terrain));
        int distance = 2 + (int)(1.5 * reach * Math.Sqrt(site.Length));
        if (Neighbourhood.Relax(terrain, site, Kept(site, 2 * reach), distance, size, prices.Value, visit) is not { } near)
            return;
        prices = near.Bound.Field.Prices;
        finder.FitNow(near, visit);
    }

    // Straight sides are left free too, so that a part that stays can still grow thinner.
    private int[] Kept(int[] site, double shareFreed)
    {
        (int columns, int from) = (terrain.Columns, site[random.Next(site.Length)]);
        HashSet<int> cells = [.. site];
        int[] steps = [-columns, -1, 1, columns];
        return
        [
            .. site.OrderBy(cell => double.Hypot((cell / columns) - (from / columns), (cell % columns) - (from % columns)))
                .Skip((int)(shareFreed * site.Length))
                .Where(cell => steps.Count(step => cells.Contains(cell + step)) != 3),
        ];
    }
}
