using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Grows shapes at the promising places.</summary>
internal sealed class PlaceScan(Terrain terrain, SiteHeuristics heuristics)
{
    private const int Places = 8,
        TriesAtRequiredCells = 3;
    private readonly RegionGrowing growing = new(terrain);

    /// <summary>Each as it is grown and then annealed. They may break rules.</summary>
    public IEnumerable<int[]> Shapes(Visit visit)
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
                int[] square = growing.Grow(start, size, cell =>
                    Math.Max(Math.Abs((cell / terrain.Columns) - row), Math.Abs((cell % terrain.Columns) - column))
                );
                yield return square;
                if (heuristics.Anneal(square, visit) is { } site)
                    yield return site;
            }
        }
    }

    private IEnumerable<int[]> Starts(int size, Visit visit) =>
        terrain.Rules.MustInclude is [_, ..] required
            ? growing.Join(required) is { } joined
                ? Enumerable.Repeat(joined, TriesAtRequiredCells)
                : []
            : terrain
                .Blends.Select(blend => blend.Costs)
                .Prepend(terrain.Costs)
                .SelectMany(costs => SquareScan.BestCentres(terrain, costs, size, Places, visit.Spend))
                .Select(centre => new[] { centre });
}
