using System.Numerics;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Fronts;

/// <summary>A local upper bound: the front matches or beats no totals that are below these in every factor.</summary>
/// <param name="Most">What each of the <see cref="Scalarisations"/> can then be.</param>
internal sealed record LocalUpperBound(double[] Totals, Vector<double>[] Most)
{
    /// <summary>Whether sites whose sums are at least these could be below it.</summary>
    public bool Admits(ReadOnlySpan<Vector<double>> least)
    {
        for (int at = 0; at < least.Length; at++)
        {
            if (Vector.GreaterThanAny(least[at], Most[at]))
                return false;
        }

        return true;
    }
}

/// <summary>
/// Where a site of one half perimeter would add to the front: below any of some corners (Klamroth, Lacour and Vanderpooten 2015).
/// It may lag behind the front, and is then only larger.
/// </summary>
internal sealed class SearchRegion(Scalarisations sums, int factors, int half)
{
    private const int EffortOfASite = 60,
        LagInUpdates = 3;
    private HashSet<MeasuredSite> known = new(ReferenceEqualityComparer.Instance);
    private LocalUpperBound[]? corners;
    private Visit? owner;
    private Incumbent? followed;
    private long nextUpdate;

    /// <summary>The same array for as long as they are the same.</summary>
    public LocalUpperBound[] CornersIn(Visit visit)
    {
        if (visit != owner || (visit.Incumbent != followed && visit.Effort >= nextUpdate))
        {
            var front = (SiteFront)visit.Incumbent;
            long effort = Follow(front) + (EffortOfASite * front.Sites.Length);
            (owner, followed, nextUpdate) = (visit, front, visit.Effort + effort + (LagInUpdates * EffortOfASite * front.Sites.Length));
            visit.Spend(effort);
        }

        return corners!;
    }

    private static bool IsBelow(ReadOnlySpan<double> totals, double[] corner)
    {
        for (int factor = 0; factor < corner.Length; factor++)
        {
            if (totals[factor] >= corner[factor])
                return false;
        }

        return true;
    }

    private long Follow(SiteFront front)
    {
        HashSet<MeasuredSite> current = new(front.Sites.Where(site => site.Measures[0] <= half), ReferenceEqualityComparer.Instance);
        MeasuredSite[] added = [.. current.Where(site => !known.Contains(site))];

        // A lease must not prune on a site that only an earlier lease knew, unless it knows one that is as good.
        if (
            corners is null
            || known.Any(gone => !current.Contains(gone) && !Array.Exists(added, site => SiteFront.Covers(site.Measures, gone.Measures)))
        )
            (corners, added) = ([CornerAt([.. Enumerable.Repeat(double.PositiveInfinity, factors)])], [.. current]);
        known = current;
        if (added.Length == 0)
            return 0;
        List<LocalUpperBound> next = [.. corners];
        foreach (MeasuredSite site in added)
            Exclude(site.Measures[1..], next);
        corners = [.. next];
        return added.Length * (1000 + (5L * corners.Length));
    }

    // Each corner above the totals gives way to one for each factor, unless that one lies within another.
    private void Exclude(double[] totals, List<LocalUpperBound> all)
    {
        List<double[]> above = [],
            level = [];
        int kept = 0;
        for (int at = 0; at < all.Count; at++)
        {
            double[] corner = all[at].Totals;
            bool reaches = SiteFront.Covers(totals, corner);
            if (reaches && IsBelow(totals, corner))
            {
                above.Add(corner);
                continue;
            }

            if (reaches)
                level.Add(corner);
            all[kept++] = all[at];
        }

        all.RemoveRange(kept, all.Count - kept);
        for (int factor = 0; factor < factors; factor++)
        {
            List<double[]> outer = [];
            foreach (double[] corner in above)
            {
                double[] cut = [.. corner];
                cut[factor] = totals[factor];
                if (level.Concat(outer).Any(other => SiteFront.Covers(cut, other)))
                    continue;
                outer.RemoveAll(other => SiteFront.Covers(other, cut));
                outer.Add(cut);
            }

            all.AddRange(outer.Select(CornerAt));
        }
    }

    private LocalUpperBound CornerAt(double[] totals) => new(totals, sums.Below(totals, half));
}
