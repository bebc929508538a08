namespace Siting.SearchCore.Models.Site.Joint;

internal enum ZoneKind
{
    /// <summary>One cell.</summary>
    Cell,

    /// <summary>All that is too near a cell of another site.</summary>
    Around,

    /// <summary>A disc as wide as the least distance, which only one site can enter. Its row and column are counted in half cells.</summary>
    Disc,
}

/// <summary>Land that a site is barred from.</summary>
/// <param name="Further">So many more cells to the right count as its cell does.</param>
internal readonly record struct Zone(ZoneKind Kind, int Row, int Column, int Further = 0)
{
    // Keeps a disc's width below the distance, whatever the rounding.
    private const double Inside = 1 - 1e-9;

    public static Zone At(ZoneKind kind, int cell, int columns) => new(kind, cell / columns, cell % columns);

    public static Zone Of(CellRun run) => new(ZoneKind.Cell, run.Row, run.Left, run.Right - run.Left);

    public static Zone Around(CellRun run) => new(ZoneKind.Around, run.Row, run.Left, run.Right - run.Left);

    public static Zone Between(Clash clash, int columns) =>
        new(ZoneKind.Disc, (clash.One / columns) + (clash.Other / columns), (clash.One % columns) + (clash.Other % columns));

    /// <summary>Its cells within a block, as runs that may overlap.</summary>
    public IEnumerable<CellRun> Runs(Spacing spacing, Block within)
    {
        (int middle, int reach) =
            Kind == ZoneKind.Disc ? (Row / 2, (spacing.RowReach / 2) + 1) : (Row, Kind == ZoneKind.Cell ? 0 : spacing.RowReach + 1);
        for (int row = Math.Max(within.Top, middle - reach); row <= Math.Min(within.Bottom, middle + reach); row++)
        {
            if (Stretch(spacing, row).Clip(within.Left, within.Right) is { Slack: >= 0 } stretch)
                yield return new CellRun(row, stretch.Min, stretch.Max);
            if (Sides(row).Clip(within.Left, within.Right) is { Slack: >= 0 } sides)
                yield return new CellRun(row, sides.Min, sides.Max);
        }
    }

    /// <summary>How many cells of some runs lie in it. Those that share a side with its cell may count twice.</summary>
    public int Overlap(Spacing spacing, CellRun[] runs)
    {
        int count = 0;
        foreach ((int row, int left, int right) in runs)
            count += Math.Max(0, Stretch(spacing, row).Clip(left, right).Slack + 1) + Math.Max(0, Sides(row).Clip(left, right).Slack + 1);
        return count;
    }

    private Interval Sides(int row) =>
        Kind == ZoneKind.Around && 1 - Math.Abs(row - Row) is >= 0 and int reach
            ? new Interval(Column - reach, Column + Further + reach)
            : new Interval(1, 0);

    private Interval Stretch(Spacing spacing, int row)
    {
        if (Kind != ZoneKind.Disc)
        {
            Interval near = (Kind == ZoneKind.Around ? spacing : default).TooNear(row - Row);
            return near.Slack < 0 ? near : new Interval(Column + near.Min, Column + Further + near.Max);
        }

        // So many half cells are half the distance.
        Interval halves = (spacing with { Rows = Inside * spacing.Rows, Columns = Inside * spacing.Columns }).TooNear((2 * row) - Row);
        return new Interval((Column + halves.Min + 1) >> 1, (Column + halves.Max) >> 1);
    }
}
