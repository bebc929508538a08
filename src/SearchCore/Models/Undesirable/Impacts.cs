using Siting.SearchCore.Linear;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>People whom several sites affect, in the search's units.</summary>
internal sealed record Overlap(long Units, int[] Sites);

/// <summary>The impact of sets of sites, in whole units. It never falls as sites are added.</summary>
internal sealed class Impacts
{
    private readonly int[][] overlapsOf;

    /// <param name="alone">Of each site.</param>
    /// <param name="overlaps">Those who count once, however many of their sites are open.</param>
    public Impacts(long[] alone, Overlap[] overlaps)
    {
        Overlaps = overlaps;
        overlapsOf = IndexLists.Transpose(Array.ConvertAll(overlaps, overlap => overlap.Sites), alone.Length);

        // Rounded apart, the overlaps can pass their site by a unit, and impact must never fall.
        Exclusive = [.. alone.Select((units, site) => Math.Max(0, units - overlapsOf[site].Sum(at => overlaps[at].Units)))];
    }

    /// <summary>Of each site, without the overlaps.</summary>
    public long[] Exclusive { get; }

    public Overlap[] Overlaps { get; }

    public long Of(IEnumerable<int> sites) => Reach(sites).Units;

    /// <summary>The impact of some sites, and which overlaps they affect.</summary>
    public (long Units, bool[] IsAffected) Reach(IEnumerable<int> sites)
    {
        (long units, bool[] isAffected) = (0, Overlaps.Length == 0 ? [] : new bool[Overlaps.Length]);
        foreach (int site in sites)
        {
            units += Added(site, isAffected);
            foreach (int at in overlapsOf[site])
                isAffected[at] = true;
        }

        return (units, isAffected);
    }

    /// <summary>By one more site.</summary>
    public long Added(int site, bool[] isAffected)
    {
        long units = Exclusive[site];
        foreach (int at in overlapsOf[site])
            units += isAffected[at] ? 0 : Overlaps[at].Units;
        return units;
    }
}
