namespace Siting.SearchCore.Models.Site.Width;

/// <summary>What a least width says of boxes and of single cells.</summary>
internal static class WidthFixing
{
    /// <summary>
    /// A site holds a square, and each step of the square that takes it a row or a column further adds a side's worth of
    /// cells. So height plus width is at most this.
    /// </summary>
    public static int MostSpan(int cells, int side) => (cells / side) + side;

    /// <summary>
    /// The sizes in a range that a site may have. One whose square goes so many rows and columns further has a side's worth of
    /// cells for each, as above, and at most fills its box. So small sites have gaps between their sizes.
    /// </summary>
    public static IEnumerable<Interval> Sizes(Interval range, int side)
    {
        for (long steps = 0; side * (side + steps) <= range.Max; steps++)
        {
            long least = side * (side + steps),
                corner = steps * steps / 4;
            bool hasNoMoreGaps = corner >= side - 1;
            if (range.Clip((int)least, hasNoMoreGaps ? range.Max : int.CreateSaturating(least + corner)) is { Slack: >= 0 } sizes)
                yield return sizes;
            if (hasNoMoreGaps)
                yield break;
        }
    }

    public static SiteBox Narrow(SiteBox box, int side) =>
        new(
            box.Rows.WithLength(side, box.Rows.Longest),
            box.Columns.WithLength(side, box.Columns.Longest),
            box.Size.Clip((int)Math.Min(int.MaxValue, (long)side * side), int.MaxValue)
        );

    /// <summary>
    /// Fixes out the cells under no track that is large enough and covers all that is fixed in. A cell that is in lies under
    /// one of the squares left, so what all those share is in too. False if the branch holds no site.
    /// </summary>
    public static bool Fix(int side, Window window, Fixing[] cells, int minCells)
    {
        int[] taken = [.. Enumerable.Range(0, cells.Length).Where(spot => cells[spot] == Fixing.In)];
        var squares = new Squares(Array.ConvertAll(cells, fixing => fixing != Fixing.Out), window.Stride, side);
        bool[] covered = squares.Keep(track => squares.Mark(track) >= minCells && Array.TrueForAll(taken, squares.IsMarked));
        if (!covered.AsSpan().Contains(true))
            return false;
        for (int spot = 0; spot < cells.Length; spot++)
            cells[spot] = covered[spot] ? cells[spot] : Fixing.Out;
        foreach (int spot in taken)
        {
            if (Array.TrueForAll(window.Steps, step => cells[spot + step] == Fixing.In))
                continue;
            Block over = squares.PositionsOver(spot);
            for (int row = over.Bottom; row < over.Top + side; row++)
                cells.AsSpan((row * window.Stride) + over.Right, over.Left + side - over.Right).Fill(Fixing.In);
        }

        return true;
    }
}
