namespace Siting.SearchCore.Numerics;

/// <summary>Tells the huge values that users write for "never" or "must" from ordinary ones. It bears on speed alone.</summary>
internal static class Barriers
{
    /// <summary>A barrier is this many times what it is compared with.</summary>
    public const double Height = 1000;

    /// <summary>The total of the terms below the first that dwarfs all smaller ones together. None is negative.</summary>
    public static double OrdinaryTotal(IEnumerable<double> terms)
    {
        double[] rising = [.. terms.Where(term => term > 0).Order()];
        double total = 0;
        for (int at = 0; at < rising.Length && (2 * at <= rising.Length || rising[at] <= Height * total); at++)
            total += rising[at];
        return total;
    }

    /// <summary>
    /// How many of some rising values come before a jump that dwarfs their whole range. A few close ones at the start do not count.
    /// </summary>
    public static int CountOrdinary(IReadOnlyList<double> rising)
    {
        int count = Math.Min(rising.Count, 2 + (rising.Count / 20));
        while (
            count < rising.Count
            && (rising[count - 1] == rising[0] || rising[count] - rising[0] <= Height / 10 * (rising[count - 1] - rising[0]))
        )
            count++;
        return count;
    }
}
