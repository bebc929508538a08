using System.Numerics;
using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Fronts;

/// <summary>
/// Answers quickly whether a front covers a vector. For each measure and level it has the set of sites that are at most
/// that, as bits. It may lag behind the front and skip levels, so a yes is sure and a no is not.
/// </summary>
internal sealed class FrontIndex
{
    private const int MostLevels = 1024,
        QueriesForAWordRebuilt = 50;
    private Visit? owner;
    private Incumbent? indexed;
    private double[][] levels = [];
    private ulong[][] sets = [];
    private int[] rows = [];
    private int words;
    private long queries;

    /// <summary>A lease must not prune on sites that only an earlier lease knew.</summary>
    public void Begin(Visit visit)
    {
        if (visit != owner)
            (owner, indexed, queries) = (visit, null, long.MaxValue / 2);
    }

    public bool Covers(double[] measures, Visit visit)
    {
        if (visit.Incumbent != indexed && queries++ >= QueriesForAWordRebuilt * words * measures.Length)
            Load((SiteFront)visit.Incumbent, measures.Length, visit);
        for (int measure = 0; measure < measures.Length; measure++)
        {
            if (LevelOf(levels[measure], measures[measure]) is not (>= 0 and int level))
                return false;
            rows[measure] = level * words;
        }

        for (int word = 0; word < words; word += Vector<ulong>.Count)
        {
            var covering = new Vector<ulong>(sets[0], rows[0] + word);
            for (int measure = 1; measure < rows.Length; measure++)
                covering &= new Vector<ulong>(sets[measure], rows[measure] + word);
            if (covering != Vector<ulong>.Zero)
                return true;
        }

        return false;
    }

    // The last level that is at most the value, or -1.
    private static int LevelOf(double[] levels, double value)
    {
        int below = -1;
        for (int length = levels.Length; length > 0; length /= 2)
            below += (levels[below + ((length + 1) / 2)] <= value ? 1 : 0) * ((length + 1) / 2);
        return below;
    }

    private void Load(SiteFront front, int measures, Visit visit)
    {
        int bitsOfAVector = 64 * Vector<ulong>.Count;
        (indexed, queries, words) = (front, 0, (front.Sites.Length + bitsOfAVector - 1) / bitsOfAVector * Vector<ulong>.Count);
        if (rows.Length == 0)
            (levels, sets, rows) = (
                new double[measures][],
                [.. new ulong[measures][].Select(_ => Array.Empty<ulong>())],
                new int[measures]
            );
        for (int measure = 0; measure < measures; measure++)
        {
            double[] values = [.. front.Sites.Select(site => site.Measures[measure])],
                distinct = [.. values.Distinct().Order()];
            levels[measure] = [.. distinct.Chunk((distinct.Length / MostLevels) + 1).Select(chunk => chunk[^1])];
            ulong[] bits = sets[measure] =
                sets[measure].Length < levels[measure].Length * words ? new ulong[MostLevels * words] : sets[measure];
            Array.Clear(bits);
            for (int site = 0; site < values.Length; site++)
                bits[((LevelOf(levels[measure], Math.BitDecrement(values[site])) + 1) * words) + (site / 64)] |= 1UL << site;
            for (int at = words; at < levels[measure].Length * words; at++)
                bits[at] |= bits[at - words];
        }

        visit.Spend(120L * measures * front.Sites.Length);
    }
}
