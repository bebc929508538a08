using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Fills a list of best sites with those that differ from its own by one cell. Until it is full, nothing is pruned.</summary>
internal sealed class Variants(Terrain terrain)
{
    private readonly HashSet<Solution> varied = new(ReferenceEqualityComparer.Instance);
    private Incumbent? lastSeen;

    public void Offer(Visit visit)
    {
        while (visit.Incumbent is BestSolutions { Count: > 1 } list && list != lastSeen)
        {
            if (varied.Count > 4 * list.Count)
                varied.IntersectWith(list.Solutions);
            if (list.Solutions.FirstOrDefault(varied.Add) is { } site)
                Vary(SiteProblem.CellsOf(site), site.Score, visit);
            else
                lastSeen = list;
        }
    }

    private void Vary(int[] cells, double score, Visit visit)
    {
        var growing = new RegionGrowing(terrain);
        HashSet<int> site = [.. cells];
        double Worth(int cell) => terrain.Costs[cell] + (terrain.Shape.Compactness * (2 - growing.Neighbours(cell).Count(site.Contains)));
        (int Cell, double Worth)[] joining =
        [
            .. cells.SelectMany(growing.Neighbours).Except(cells).Select(cell => (cell, Worth(cell))).OrderBy(entry => entry.Item2),
        ];
        (int Cell, double Worth)[] leaving = [.. cells.Select(cell => (cell, Worth(cell))).OrderByDescending(entry => entry.Item2)];
        visit.Spend(600L * cells.Length);

        // The change is at least the difference of the two worths, so the best pairs come first.
        const int MostPairs = 40;
        foreach (
            (int added, int removed, double change) in joining
                .Take(MostPairs)
                .SelectMany(join => leaving.Take(MostPairs).Select(leave => (join.Cell, leave.Cell, join.Worth - leave.Worth)))
                .OrderBy(swap => swap.Item3)
        )
        {
            if (score + change >= visit.ClosingBound)
                return;
            terrain.TryOffer([.. cells.Select(cell => cell == removed ? added : cell)], visit);
        }
    }
}
