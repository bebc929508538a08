using System.Runtime.CompilerServices;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Joint;
using Siting.SearchCore.Models.Site.Lists;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Site;

/// <summary>Names the key that makes a site's search long. The limits are where the benchmark's proofs slow down.</summary>
internal static class WhySoLong
{
    private const int MostCellsToList = 16,
        MostCompactCellsToList = 100;

    // Of a typical difference between cells, for each cell of the site's side.
    private const double LeastCompactness = 0.04;

    // A progress line asks several times a second.
    private static readonly ConditionalWeakTable<double[], CostSample> Samples = [];

    public static SlowSetting? Of(SiteProblem site)
    {
        SiteShape shape = site.Shape;
        double side = Math.Sqrt(shape.MaxCells),
            enough = LeastCompactness * side * Samples.GetValue(site.Costs, costs => new CostSample(costs, costs)).Spread;
        bool isCapped = shape.Cap(shape.MaxCells) <= 2 * SiteShape.LeastHalfPerimeter(shape.MaxCells);
        return site switch
        {
            { Listing: Noninferior { Maximises.Length: > 2 } } => new(
                "noninferior",
                "with more than two factors the set is large. Scenarios compare a few weightings at any size."
            ),
            { Listing: Noninferior } => shape.MaxCells > (isCapped ? MostCompactCellsToList : MostCellsToList)
                ? new(
                    "noninferior",
                    $"beyond {MostCellsToList} cells, or {MostCompactCellsToList} under the default cap, the shapes are too many. Scenarios compare weights at any size."
                )
                : null,
            _ when !isCapped && shape.Compactness < enough => new(
                "compactness",
                $"at {Words.Number(shape.Compactness)} the site may sprawl between patches of good land. From about {Words.Number(Math.Ceiling(enough))}, or with perimeter_slack, proofs are much quicker."
            ),
            { Several: { } several } when several.Total != Several.AnyTotal && shape.MinCells < shape.MaxCells => new(
                "the sites' total size",
                "every way to share it out is a search of its own. Narrower ranges for each site are quicker."
            ),
            { Several: { } several } when several.Spacing.Rows < side => new(
                "count",
                "the sites may crowd into one patch of good land, in many arrangements. A min_distance of a site's length or more is quicker."
            ),
            { Ranged: not null } => new(
                "ranges",
                "their ends are searches at far weights, such as a low compactness. The answer itself comes first."
            ),
            _ => null,
        };
    }
}
