namespace Siting.SearchCore.Models.Site.Rules;

/// <summary>No site has all of some spots and none of some others.</summary>
internal sealed record NoGood(List<int> In, List<int> Out);

/// <summary>Finds where a shape breaks the rules on its outline. The shape lies in rows of spots with an empty border.</summary>
internal readonly struct Outline(bool[] isIn, int stride)
{
    public static bool Meets(SiteRules rules, ReadOnlySpan<int> cells, int columns)
    {
        SiteBox box = SiteBox.Of(cells, columns);
        int stride = box.Columns.Longest + 2;
        var isIn = new bool[(box.Rows.Longest + 2) * stride];
        foreach (int cell in cells)
            isIn[(((cell / columns) - box.Rows.First.Min + 1) * stride) + (cell % columns) - box.Columns.First.Min + 1] = true;
        var outline = new Outline(isIn, stride);
        return !(outline.Corners() > rules.MaxCorners) && outline.Conflicts(rules).Count == 0;
    }

    public int Corners()
    {
        int corners = 0;
        for (int spot = stride; spot < isIn.Length; spot++)
            corners += isIn[spot] && !isIn[spot - 1] && !isIn[spot - stride] ? 1 : 0;
        return corners;
    }

    /// <summary>The reasons, each of which rules out every shape that shares it. The count of corners is not among them.</summary>
    public List<NoGood> Conflicts(SiteRules rules)
    {
        List<NoGood> conflicts = [];
        if (rules.MaxBridge is { } longest)
            FindBridges(longest, conflicts);
        if (!rules.AllowsHoles)
            FindHoles(conflicts);
        if (rules.MaxReachX is not null || rules.MaxReachY is not null)
            FindOverreach(rules, conflicts);
        return conflicts;
    }

    private bool IsThin(int spot) => isIn[spot] && !isIn[spot - stride] && !isIn[spot + stride];

    private void FindBridges(int longest, List<NoGood> conflicts)
    {
        for (int spot = stride; spot < isIn.Length - stride; spot++)
        {
            int start = spot,
                step = stride;
            while (IsThin(spot))
                spot++;
            if (spot - start <= longest || !isIn[start - 1] || !isIn[spot])
                continue;
            int[] run = [.. Enumerable.Range(start, spot - start)];
            conflicts.Add(
                new NoGood(
                    [.. run, start - 1, spot, Thickener(start - 1), Thickener(spot)],
                    [.. run.SelectMany(thin => new[] { thin - step, thin + step })]
                )
            );
        }
    }

    private int Thickener(int spot) => isIn[spot - stride] ? spot - stride : spot + stride;

    // While the ring around an enclosed patch stands, no spot of the patch can be left out.
    private void FindHoles(List<NoGood> conflicts)
    {
        var isSeen = new bool[isIn.Length];
        for (int start = 0; start < isIn.Length; start++)
        {
            if (isIn[start] || isSeen[start])
                continue;
            List<int> patch = [start];
            HashSet<int> ring = [];
            isSeen[start] = true;
            for (int at = 0; at < patch.Count; at++)
            {
                foreach (int next in (ReadOnlySpan<int>)[patch[at] - stride, patch[at] - 1, patch[at] + 1, patch[at] + stride])
                {
                    if ((uint)next >= isIn.Length || isSeen[next])
                        continue;
                    if (isIn[next] && start > 0)
                        ring.Add(next);
                    if (isIn[next])
                        continue;
                    isSeen[next] = true;
                    patch.Add(next);
                }
            }

            // The first patch is the border, and so the outside.
            if (start > 0)
                conflicts.AddRange(patch.Select(enclosed => new NoGood([.. ring], [enclosed])));
        }
    }

    private void FindOverreach(SiteRules rules, List<NoGood> conflicts)
    {
        int top = Array.IndexOf(isIn, true);
        for (int spot = top + 1; top >= 0 && spot < isIn.Length; spot++)
        {
            if (
                !isIn[spot]
                || !(Math.Abs((spot % stride) - (top % stride)) > rules.MaxReachX || (spot / stride) - (top / stride) > rules.MaxReachY)
            )
                continue;
            conflicts.Add(new NoGood([top, spot], [.. Enumerable.Range(0, top)]));
            return;
        }
    }
}
