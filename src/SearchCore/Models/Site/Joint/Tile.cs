namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>No site of a tile that meets the constraints costs less than the bound. This rests on no incumbent.</summary>
/// <param name="Best">The site that attains the bound, if the search found one.</param>
internal sealed record TileBound(SiteConstraints Constraints, double Bound, PricedSite? Best);

/// <summary>The sites whose bounding box has its top left corner in a square of land, and what searches have found of them.</summary>
internal sealed class Tile(SiteBox box, double bound)
{
    private const int MostFindings = 400;

    private readonly Lock gate = new();
    private readonly HashSet<Interval> surveyed = [];
    private TileBound[] findings = [];

    public SiteBox Box => box;

    /// <summary>For all its sites, whatever their constraints.</summary>
    public double Bound { get; private set; } = bound;

    public bool IsFirstSurveyOf(Interval size)
    {
        lock (gate)
            return surveyed.Add(size);
    }

    /// <summary>The highest bound that holds under some constraints. More of them cannot be met more cheaply.</summary>
    /// <param name="barred">Their zones.</param>
    /// <param name="allows">Whether a site meets the constraints.</param>
    public TileBound BoundUnder(SiteConstraints constraints, HashSet<Zone> barred, Func<PricedSite, bool> allows)
    {
        SiteBox part = box.Intersect(constraints.Box);
        var best = new TileBound(constraints, part.IsEmpty ? double.PositiveInfinity : Bound, null);
        foreach (TileBound finding in findings)
        {
            (SiteBox known, Zone[] zones, int[] held, Rules.TotalRule[] totals) = finding.Constraints;
            if (
                finding.Bound >= best.Bound
                && known.Intersect(part) == part
                && Array.TrueForAll(zones, barred.Contains)
                && Array.TrueForAll(held, constraints.Held.Contains)
                && Array.TrueForAll(totals, total => Array.Exists(constraints.Totals, total.Admits))
            )
            {
                if (finding.Best is { } site && allows(site))
                    return finding;
                best = finding with { Best = null };
            }
        }

        return best;
    }

    /// <summary>Returns its bound.</summary>
    public double Record(TileBound finding)
    {
        lock (gate)
        {
            if (finding.Constraints is { Barred: [], Held: [], Totals: [] } && finding.Constraints.Box == box)
                Bound = Math.Max(Bound, finding.Bound);

            // The first findings are the most general, and the latest are the nearest to where the search is.
            findings =
                findings.Length < MostFindings
                    ? [.. findings, finding]
                    : [.. findings[..(MostFindings / 2)], .. findings[((MostFindings / 2) + 1)..], finding];
        }

        return finding.Bound;
    }
}
