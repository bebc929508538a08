using Siting.SearchCore.Models.Site.Width;

namespace Siting.SearchCore.Models.Site.Rules;

/// <summary>What the rules say of boxes and of single cells, before any bound.</summary>
internal static class RuleFixing
{
    /// <summary>The box must hold the required cells, and a site spans no more than it may reach from its top cell.</summary>
    public static SiteBox Narrow(SiteBox box, SiteRules rules, SiteBox? required)
    {
        static Extent Around(Extent extent, Extent inner) =>
            new(extent.First.Clip(0, inner.First.Min), extent.Last.Clip(inner.Last.Max, int.MaxValue));
        if (required is { } inner)
            box = new SiteBox(
                Around(box.Rows, inner.Rows),
                Around(box.Columns, inner.Columns),
                box.Size.Clip(inner.Size.Min, int.MaxValue)
            );
        if (rules.MinWidth > 1)
            box = WidthFixing.Narrow(box, rules.MinWidth);
        if (rules.MaxReachY is { } down)
            box = box with { Rows = box.Rows.WithLength(1, Math.Min(down, box.Rows.Longest) + 1) };
        return rules.MaxReachX is { } across
            ? box with
            {
                Columns = box.Columns.WithLength(1, (2 * Math.Min(across, box.Columns.Longest)) + 1),
            }
            : box;
    }

    /// <summary>False if the branch holds no site.</summary>
    public static bool Fix(SiteRules rules, in SiteBox box, Window window, Fixing[] cells) =>
        FixRequired(rules.MustInclude, window, cells)
        && (rules.MaxReachX is not { } reach || FixReach(reach, box, window, cells))
        && (rules.MinWidth == 1 || WidthFixing.Fix(rules.MinWidth, window, cells, box.Size.Min))
        && (rules.MaxCorners is not { } most || SureCorners(window, cells) <= most);

    /// <inheritdoc cref="Fix"/>
    public static bool FixRequired(int[] required, Window window, Fixing[] cells)
    {
        foreach (int cell in required)
        {
            if (window.SpotOf(cell) is not (>= 0 and int spot) || cells[spot] == Fixing.Out)
                return false;
            cells[spot] = Fixing.In;
        }

        return true;
    }

    // The top cell is within reach of the site's left and right ends. A spot that comes before any that can be the top
    // cell would have to be it, and one that is beyond the reach of all that can is beyond the site's.
    private static bool FixReach(int reach, in SiteBox box, Window window, Fixing[] cells)
    {
        (int stride, int left, int right) = (
            window.Stride,
            box.Columns.First.Max - window.Left + 1,
            box.Columns.Last.Min - window.Left + 1
        );
        for (int spot = 0; spot < cells.Length; spot++)
        {
            if (cells[spot] == Fixing.In)
                (left, right) = (Math.Min(left, spot % stride), Math.Max(right, spot % stride));
        }

        (int first, int last) = (int.MaxValue, -1);
        for (int spot = 0; spot < cells.Length && (spot == 0 || cells[spot - 1] != Fixing.In); spot++)
        {
            int column = spot % stride;
            if (cells[spot] != Fixing.Out && right - column <= reach && column - left <= reach)
                (first, last) = (Math.Min(first, column), Math.Max(last, column));
            else if (last < 0 && cells[spot] == Fixing.Free)
                cells[spot] = Fixing.Out;
        }

        for (int spot = 0; spot < cells.Length && last >= 0; spot++)
        {
            if (cells[spot] == Fixing.Free && (first - (spot % stride) > reach || (spot % stride) - last > reach))
                cells[spot] = Fixing.Out;
        }

        return last >= 0;
    }

    private static int SureCorners(Window window, Fixing[] cells) =>
        Enumerable
            .Range(0, cells.Length)
            .Count(spot => cells[spot] == Fixing.In && cells[spot - 1] == Fixing.Out && cells[spot - window.Stride] == Fixing.Out);
}
