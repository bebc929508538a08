using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>Good sites of about equal size, found one after another and without proof.</summary>
internal static class FirstPlan
{
    /// <summary>There may be fewer than are asked for.</summary>
    public static List<int[]> Find(SiteScores scores, Visit outer)
    {
        SiteProblem problem = scores.Problem;
        List<int[]> sites = [];
        double[] costs = [.. problem.Costs];
        foreach (int size in SizeShares.Of(problem) ?? [])
        {
            outer.Spend(50L * costs.Length);
            var search = new SiteSearch(problem.OneOfSeveral() with { Costs = costs, Shape = problem.Shape.WithSize(size, size) });
            Visit? visit = null;
            visit = outer.Nest(search, search.EmptyIncumbent, site => visit!.Adopt(visit.Incumbent.Merge(site)));
            visit.Begin(search.Root, null, null);
            search.CreateBrancher().Expand(search.Root, visit);
            if (visit.Incumbent.Best is not { } best)
                break;
            sites.Add(SiteProblem.CellsOf(best));
            problem.Several!.CloseAround(sites[^1], costs, problem.Columns);
        }

        return sites;
    }

    /// <summary>
    /// About what one more cell would cost these sites, in steps. Any price gives a true bound, and this one leaves the sites
    /// nearest to the size that they share. It is 0 toward an end of the total that their own sizes keep them from.
    /// </summary>
    public static double PriceOfACell(SiteScores scores, List<int[]> sites)
    {
        SiteProblem problem = scores.Problem;
        (Interval total, long count) = (problem.Size, problem.Several!.Count);
        double price = sites.Count == 0 ? scores.Terms.Smallest : sites.Average(site => Marginal(scores, site));
        bool binds = price > 0 ? total.Min > count * problem.Shape.MinCells : total.Max < count * problem.Shape.MaxCells;
        return !binds ? 0
            : scores.Terms.Step == DecimalStep.None ? price
            : Math.Round(price);
    }

    // A site grows and shrinks at its rim, and its outline goes with the root of its size.
    private static double Marginal(SiteScores scores, int[] site)
    {
        SiteProblem problem = scores.Problem;
        HashSet<int> cells = [.. site];
        int[] steps = [-problem.Columns, -1, 1, problem.Columns];
        double rim = site.Where(cell => !Array.TrueForAll(steps, step => cells.Contains(cell + step)))
            .Average(cell => scores.Terms.Count(problem.Costs[cell]));
        return rim + (scores.Shape.Compactness * problem.HalfPerimeter(site) / (2.0 * site.Length));
    }
}
