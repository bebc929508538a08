using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Fronts;

internal sealed record MeasuredSite : Solution
{
    public MeasuredSite(Solution site, double[] measures)
        : base(site) => Measures = measures;

    /// <summary>The half perimeter and then each factor's total, all turned so that less is better.</summary>
    public double[] Measures { get; }
}

/// <summary>The sites that no other matches or beats in every measure, by their objective. Ties go by their bytes.</summary>
internal sealed class SiteFront(MeasuredSite[] sites, int limit) : Incumbent
{
    public MeasuredSite[] Sites => sites;

    public override IReadOnlyList<Solution> Solutions => sites;

    public override double Cutoff => double.PositiveInfinity;

    public override bool IsOverfull => sites.Length > limit;

    public static bool Covers(ReadOnlySpan<double> one, ReadOnlySpan<double> other)
    {
        for (int at = 0; at < one.Length; at++)
        {
            if (one[at] > other[at])
                return false;
        }

        return true;
    }

    public override Incumbent Merge(Solution solution)
    {
        var site = (MeasuredSite)solution;
        bool Precedes(MeasuredSite other) =>
            other.Score < site.Score || (other.Score == site.Score && other.Choices.AsSpan().SequenceCompareTo(site.Choices) <= 0);
        foreach (MeasuredSite other in sites)
        {
            if (Covers(other.Measures, site.Measures) && (!Covers(site.Measures, other.Measures) || Precedes(other)))
                return this;
        }

        List<MeasuredSite> kept = new(sites.Length + 1);
        int place = 0;
        foreach (MeasuredSite other in sites)
        {
            if (Covers(site.Measures, other.Measures))
                continue;
            kept.Add(other);
            if (Precedes(other))
                place = kept.Count;
        }

        kept.Insert(place, site);
        return new SiteFront([.. kept], limit);
    }

    public override bool Beats(Incumbent earlier) =>
        this != earlier
        && (
            sites.Length != earlier.Solutions.Count
            || sites
                .Zip(((SiteFront)earlier).Sites)
                .Any(pair => pair.First != pair.Second && !pair.First.Measures.SequenceEqual(pair.Second.Measures))
        );
}
