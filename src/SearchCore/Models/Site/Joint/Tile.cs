namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>No site of a tile that meets the brief costs less than the bound. This rests on no incumbent.</summary>
/// <param name="Best">The site that attains the bound, if the search found one.</param>
internal sealed record Finding(Brief Brief, double Bound, Candidate? Best);

/// <summary>The sites whose bounding box has its top left corner in a square of land, and what searches have found of them.</summary>
internal sealed class Tile(SiteBox box, double bound)
{
    private const int MostFindings = 400;

    private readonly Lock gate = new();
    private readonly HashSet<Interval> surveyed = [];
    private Finding[] findings = [];

    public SiteBox Box => box;

    /// <summary>For all its sites, whatever their brief.</summary>
    public double Bound { get; private set; } = bound;

    public bool IsFirstSurveyOf(Interval size)
    {
        lock (gate)
            return surveyed.Add(size);
    }

    /// <summary>The highest bound that holds under a brief. A brief that asks more cannot be met more cheaply.</summary>
    /// <param name="barred">The brief's zones.</param>
    /// <param name="allows">Whether a site meets the brief.</param>
    public Finding Recall(Brief brief, HashSet<Zone> barred, Func<Candidate, bool> allows)
    {
        SiteBox part = box.Intersect(brief.Box);
        var best = new Finding(brief, part.IsEmpty ? double.PositiveInfinity : Bound, null);
        foreach (Finding finding in findings)
        {
            (SiteBox known, Zone[] zones, int[] held, Rules.TotalRule[] totals) = finding.Brief;
            if (
                finding.Bound >= best.Bound
                && known.Intersect(part) == part
                && Array.TrueForAll(zones, barred.Contains)
                && Array.TrueForAll(held, brief.Held.Contains)
                && Array.TrueForAll(totals, total => Array.Exists(brief.Totals, total.Admits))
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
    public double Note(Finding finding)
    {
        lock (gate)
        {
            if (finding.Brief is { Barred: [], Held: [], Totals: [] } && finding.Brief.Box == box)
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
