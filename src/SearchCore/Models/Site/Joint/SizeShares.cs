using Siting.SearchCore.Models.Site.Width;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>Shares a total size among several sites, in the sizes that their width allows.</summary>
internal static class SizeShares
{
    /// <summary>Sizes that are about equal, and make up the least total that is allowed. Null if no sizes make up any.</summary>
    public static int[]? Of(SiteProblem problem)
    {
        Several several = problem.Several!;
        Interval[] sizes = [.. WidthFixing.Sizes(new(problem.Shape.MinCells, problem.Shape.MaxCells), problem.Rules.MinWidth)];

        // For each number of sites, the totals that they can have.
        List<Interval[]> totals =
        [
            [new(0, 0)],
        ];
        while (totals.Count <= several.Count)
            totals.Add(
                Merged(from total in totals[^1] from size in sizes select new Interval(Sum(total.Min, size.Min), Sum(total.Max, size.Max)))
            );
        if (Within(totals[^1], several.Total.Min, several.Total.Max).ToArray() is not [{ Min: var left }, ..])
            return null;
        var shares = new int[several.Count];
        for (int site = 0; site < shares.Length; site++)
        {
            int others = shares.Length - 1 - site,
                equal = (int)(((long)left + others) / (others + 1));
            shares[site] = totals[others]
                .SelectMany(rest => Within(sizes, left - rest.Max, left - rest.Min))
                .Select(fitting => Math.Clamp(equal, fitting.Min, fitting.Max))
                .MinBy(size => Math.Abs(size - equal));
            left -= shares[site];
        }

        return shares;
    }

    private static int Sum(int one, int other) => int.CreateSaturating((long)one + other);

    private static IEnumerable<Interval> Within(Interval[] ranges, int least, int most) =>
        ranges.Select(range => range.Clip(least, most)).Where(range => range.Min <= range.Max);

    private static Interval[] Merged(IEnumerable<Interval> ranges)
    {
        List<Interval> merged = [];
        foreach (Interval range in ranges.OrderBy(range => range.Min))
        {
            if (merged is [.., var last] && range.Min - 1 <= last.Max)
                merged[^1] = last with { Max = Math.Max(last.Max, range.Max) };
            else
                merged.Add(range);
        }

        return [.. merged];
    }
}
