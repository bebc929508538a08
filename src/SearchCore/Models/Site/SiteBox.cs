using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site;

/// <summary>Where a site's first and last row, or column, may be.</summary>
internal readonly record struct Extent(Interval First, Interval Last)
{
    public int Longest => Last.Max - First.Min + 1;

    public int Shortest => Math.Max(1, Last.Min - First.Max + 1);

    public int Slack => Math.Max(First.Slack, Last.Slack);

    public bool IsEmpty => First.Slack < 0 || Last.Slack < 0;

    /// <summary>Keeps the ends that allow a length in the given range.</summary>
    public Extent WithLength(int least, int most) =>
        new(First.Clip(Last.Min - most + 1, Last.Max - least + 1), Last.Clip(First.Min + least - 1, First.Max + most - 1));

    public Extent Within(int first, int last) => new(First.Clip(first, last), Last.Clip(first, last));

    public Extent Intersect(Extent other) => new(First.Clip(other.First.Min, other.First.Max), Last.Clip(other.Last.Min, other.Last.Max));

    public Extent Half(bool upper) =>
        First.Slack >= Last.Slack ? this with { First = First.Half(upper) } : this with { Last = Last.Half(upper) };

    public Extent Shift(int by) => new(new(First.Min + by, First.Max + by), new(Last.Min + by, Last.Max + by));
}

/// <summary>The sites whose bounding box and number of cells lie in given ranges.</summary>
internal readonly record struct SiteBox(Extent Rows, Extent Columns, Interval Size)
{
    public int Slack => Math.Max(Rows.Slack, Columns.Slack);

    public bool IsEmpty => Rows.IsEmpty || Columns.IsEmpty || Size.Slack < 0;

    /// <summary>The land that its sites can use.</summary>
    public Block Block => new(Rows.First.Min, Rows.Last.Max, Columns.First.Min, Columns.Last.Max);

    public long Area => (long)Rows.Longest * Columns.Longest;

    /// <summary>A connected site has a run in each of its rows and columns, and no shape beats the near-square.</summary>
    public int LeastHalfPerimeter => Math.Max(Rows.Shortest + Columns.Shortest, SiteShape.LeastHalfPerimeter(Size.Min));

    public static SiteBox Within(int top, int bottom, int left, int right, int minCells, int maxCells) =>
        new(new(new(top, bottom), new(top, bottom)), new(new(left, right), new(left, right)), new(minCells, maxCells));

    /// <summary>The least that the site's cells cost if each costs the same.</summary>
    public double PriceOfSize(double price) => price * (price >= 0 ? Size.Min : Size.Max);

    /// <summary>The two halves share no site and miss none.</summary>
    public SiteBox Half(bool upper) =>
        Rows.Slack >= Columns.Slack ? this with { Rows = Rows.Half(upper) } : this with { Columns = Columns.Half(upper) };

    public SiteBox Intersect(SiteBox other) =>
        new(Rows.Intersect(other.Rows), Columns.Intersect(other.Columns), Size.Clip(other.Size.Min, other.Size.Max));

    public bool Holds(SiteBox single) =>
        Rows.First.Contains(single.Rows.First.Min)
        && Rows.Last.Contains(single.Rows.Last.Min)
        && Columns.First.Contains(single.Columns.First.Min)
        && Columns.Last.Contains(single.Columns.Last.Min)
        && Size.Contains(single.Size.Min);

    /// <summary>The box that holds exactly the bounding box and size of some cells.</summary>
    public static SiteBox Of(ReadOnlySpan<int> cells, int columns)
    {
        int top = int.MaxValue,
            bottom = 0,
            left = int.MaxValue,
            right = 0;
        foreach (int cell in cells)
        {
            (int row, int column) = Math.DivRem(cell, columns);
            (top, bottom, left, right) = (Math.Min(top, row), Math.Max(bottom, row), Math.Min(left, column), Math.Max(right, column));
        }

        return new(new(new(top, top), new(bottom, bottom)), new(new(left, left), new(right, right)), new(cells.Length, cells.Length));
    }

    /// <summary>
    /// Drops the ends that no site with height + width at most <paramref name="maxSpan"/> can have, given that height
    /// times width must hold its cells. Null when none is left.
    /// </summary>
    public SiteBox? Tighten(int maxSpan)
    {
        double discriminant = ((double)maxSpan * maxSpan) - (4.0 * Size.Min);
        if (maxSpan < 2 || discriminant < 0 || Size.Slack < 0)
            return null;
        int longestSide = (int)Rounding.FloorAtLeast((maxSpan + Math.Sqrt(discriminant)) / 2);
        Extent rows = Rows,
            columns = Columns;
        for (int round = 0; round < 2; round++)
        {
            rows = Fit(rows, columns, maxSpan, longestSide);
            if (rows.IsEmpty)
                return null;
            columns = Fit(columns, rows, maxSpan, longestSide);
            if (columns.IsEmpty)
                return null;
        }

        Interval size = Size.Clip(rows.Shortest + columns.Shortest - 1, (int)Math.Min(int.MaxValue, (long)rows.Longest * columns.Longest));
        return size.Slack < 0 ? null : new SiteBox(rows, columns, size);
    }

    private Extent Fit(Extent side, Extent other, int maxSpan, int longestSide)
    {
        int widest = Math.Max(1, Math.Min(other.Longest, longestSide));
        return side.WithLength(((Size.Min - 1) / widest) + 1, Math.Min(longestSide, maxSpan - other.Shortest));
    }
}
