namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>Two cells of different sites that are too near.</summary>
internal readonly record struct Clash(int One, int Other);

/// <summary>So many sites, chosen together. No two share a cell or a side, so they are the connected pieces of their cells.</summary>
/// <param name="Total">The cells of all together.</param>
internal sealed record Several(int Count, Spacing Spacing, Interval Total)
{
    public const int MostSites = 20;

    // Between a side and a diagonal.
    private static readonly Spacing NoSharedSide = new(1.2, 1.2);

    public static Interval AnyTotal { get; } = new(1, int.MaxValue);

    /// <summary>The pair that is nearest, and then nearest to halfway between the sites. Null if they keep apart.</summary>
    public Clash? ClashOf(int[] one, int[] other, int columns)
    {
        (CellRun[] ones, CellRun[] others) = ([.. CellRun.Of(one, columns)], [.. CellRun.Of(other, columns)]);
        double row = (one.Average(cell => cell / columns) + other.Average(cell => cell / columns)) / 2,
            column = (one.Average(cell => cell % columns) + other.Average(cell => cell % columns)) / 2;
        (Clash? best, (double, double) least) = (null, (double.PositiveInfinity, 0));
        foreach (CellRun from in ones)
        {
            foreach (CellRun to in others)
            {
                int down = to.Row - from.Row;
                if (Offset(down, new Interval(to.Left - from.Right, to.Right - from.Left)) is not { } across)
                    continue;
                int at = Math.Clamp(
                    (int)(column - (across / 2.0)),
                    Math.Max(from.Left, to.Left - across),
                    Math.Min(from.Right, to.Right - across)
                );
                (double, double) rank = (
                    double.Hypot(down, across),
                    double.Hypot(from.Row + (down / 2.0) - row, at + (across / 2.0) - column)
                );
                if (rank.CompareTo(least) < 0)
                    (best, least) = (new Clash((from.Row * columns) + at, (to.Row * columns) + at + across), rank);
            }
        }

        return best;
    }

    /// <summary>Closes what another site may not use beside this one.</summary>
    public void CloseAround(int[] site, double[] costs, int columns)
    {
        Spacing.CloseAround(site, costs, columns);
        NoSharedSide.CloseAround(site, costs, columns);
    }

    // Of the column offsets that two runs allow, the one that is most surely too near.
    private int? Offset(int down, Interval possible)
    {
        int nearest = Math.Clamp(0, possible.Min, possible.Max);
        if (Math.Abs(down) + Math.Abs(nearest) <= 1)
            return nearest;
        Interval near = Spacing.TooNear(down),
            both = near.Clip(possible.Min, possible.Max);
        return both.Slack < 0 ? null : Math.Clamp(near.Min + (near.Slack / 2), both.Min, both.Max);
    }
}
