using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>
/// The part of the relaxation for people who count once. The rule that an open site affects them has a price for each of their
/// sites. The site is charged it, and they count as affected if their prices together pay more than their impact costs. In a
/// plan they are affected whenever a site is charged, so this never raises its cost.
/// </summary>
/// <param name="first">Where these prices start in the array of all.</param>
/// <param name="meanUnits">The unit that impact is priced in.</param>
internal sealed class OverlapPrices(Impacts impacts, int first, double meanUnits)
{
    private readonly Overlap[] overlaps = impacts.Overlaps;
    private readonly bool[] counts = new bool[impacts.Overlaps.Length];
    private bool[] isAffected = [];
    private SiteState[] statuses = [];

    public int Count { get; } = impacts.Overlaps.Sum(overlap => overlap.Sites.Length);

    /// <summary>The size of each price's steps, against that of a user's.</summary>
    public IEnumerable<double> Scales => overlaps.SelectMany(overlap => overlap.Sites.Select(_ => 0.1 + (4 * overlap.Units / meanUnits)));

    /// <summary>Clears the prices that have no rule in a branch.</summary>
    public void Load(PlanBranch branch, double[] prices)
    {
        (statuses, isAffected) = (branch.Sites, overlaps.Length == 0 ? [] : impacts.Reach(branch.With(SiteState.Open)).IsAffected);
        for (int at = 0, price = first; at < overlaps.Length; at++)
        {
            foreach (int site in overlaps[at].Sites)
                prices[price++] *= IsPriced(at, site) ? 1 : 0;
        }
    }

    /// <summary>Adds to each site's charge, and returns what the people add to the bound, less an allowance for rounding.</summary>
    public double Charge(double[] prices, double priceOfImpact, double[] charges)
    {
        (double value, double size) = (0, 0);
        for (int at = 0, price = first; at < overlaps.Length; at++)
        {
            (double cost, double pay) = (priceOfImpact * overlaps[at].Units / meanUnits, 0);
            foreach (int site in overlaps[at].Sites)
            {
                charges[site] += prices[price];
                pay += prices[price++];
            }

            counts[at] = isAffected[at] || cost < pay;
            (value, size) = (value + (counts[at] ? cost - pay : 0), size + cost + pay);
        }

        return value - Rounding.Allowance(Count + 8, size);
    }

    /// <summary>Sets the slopes, and returns the impact of those who count as affected.</summary>
    public double Measure(bool[] opens, double[] slopes)
    {
        double impact = 0;
        for (int at = 0, price = first; at < overlaps.Length; at++)
        {
            impact += counts[at] ? overlaps[at].Units / meanUnits : 0;
            foreach (int site in overlaps[at].Sites)
                slopes[price++] = IsPriced(at, site) ? (opens[site] ? 1 : 0) - (counts[at] ? 1 : 0) : 0;
        }

        return impact;
    }

    private bool IsPriced(int overlap, int site) => !isAffected[overlap] && statuses[site] == SiteState.Free;
}
