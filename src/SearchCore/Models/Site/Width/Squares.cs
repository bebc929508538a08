namespace Siting.SearchCore.Models.Site.Width;

/// <summary>
/// Where a square fits on some land, and where it can slide. A position is the square's top left cell, and a track is a
/// connected set of positions. A site is wide enough when the squares of one track cover it.
/// </summary>
internal sealed class Squares
{
    private readonly int side,
        columns;
    private readonly int[] marks;
    private int mark;

    public Squares(bool[] land, int columns, int side)
    {
        (this.side, this.columns, Fits, marks) = (side, columns, new bool[land.Length], new int[land.Length]);
        var depths = new int[columns];
        for (int cell = land.Length - 1; cell >= 0;)
        {
            for (int column = columns - 1, run = 0; column >= 0; column--, cell--)
            {
                run = land[cell] ? run + 1 : 0;
                depths[column] = run >= side ? depths[column] + 1 : 0;
                Fits[cell] = depths[column] >= side;
            }
        }
    }

    public bool[] Fits { get; }

    /// <summary>Whether a square can slide through all of some cells.</summary>
    public static bool SlideThrough(ReadOnlySpan<int> cells, int columns, int side)
    {
        (Extent down, Extent across, Interval size) = SiteBox.Of(cells, columns);
        var land = new bool[down.Longest * across.Longest];
        foreach (int cell in cells)
            land[(((cell / columns) - down.First.Min) * across.Longest) + (cell % columns) - across.First.Min] = true;
        var squares = new Squares(land, across.Longest, side);
        return squares.Tracks().Any(track => squares.Mark(track) == size.Min);
    }

    /// <summary>Closes the cells that no track with room for a site covers, which is safe since a site lies under one track.</summary>
    public static double[] CloseNarrow(double[] costs, int columns, int side, int minCells)
    {
        var squares = new Squares(Array.ConvertAll(costs, double.IsFinite), columns, side);
        bool[] covered = squares.Keep(track => track.Count >= minCells || squares.Mark(track) >= minCells);
        var open = new double[costs.Length];
        for (int cell = 0; cell < open.Length; cell++)
            open[cell] = covered[cell] ? costs[cell] : double.PositiveInfinity;
        return open;
    }

    /// <summary>
    /// A square wider than a cell fits in neither the last row nor the last column, so no step leaves the grid's right or bottom.
    /// </summary>
    public IEnumerable<List<int>> Tracks()
    {
        bool[] left = [.. Fits];
        for (int first = Array.IndexOf(left, true); first >= 0; first = Array.IndexOf(left, true, first))
        {
            List<int> track = [first];
            left[first] = false;
            for (int done = 0; done < track.Count; done++)
            {
                int at = track[done];
                foreach (int next in (ReadOnlySpan<int>)[at - columns, at - 1, at + 1, at + columns])
                {
                    if (next < 0 || !left[next])
                        continue;
                    left[next] = false;
                    track.Add(next);
                }
            }

            yield return track;
        }
    }

    /// <summary>Drops the tracks that do not suit, and returns the cells that the others cover.</summary>
    public bool[] Keep(Func<List<int>, bool> suits)
    {
        foreach (List<int> track in Tracks().Where(track => !suits(track)))
            track.ForEach(position => Fits[position] = false);
        (bool[] covered, int[] depths) = (new bool[Fits.Length], new int[columns]);
        for (int cell = 0; cell < covered.Length;)
        {
            for (int column = 0, run = 0; column < columns; column++, cell++)
            {
                run = Fits[cell] ? side : run - 1;
                depths[column] = run > 0 ? side : depths[column] - 1;
                covered[cell] = depths[column] > 0;
            }
        }

        return covered;
    }

    /// <summary>Counts the cells that a track covers, and notes them for <see cref="IsMarked"/>.</summary>
    public int Mark(List<int> track)
    {
        int count = 0;
        mark++;
        foreach (int position in track)
        {
            // The next square to the right covers all but this one's first column, and the next below all but its first row.
            (int height, int width) = (Fits[position + columns] ? 1 : side, Fits[position + 1] ? 1 : side);
            for (int row = 0; row < height; row++)
            {
                Span<int> line = marks.AsSpan(position + (row * columns), width);
                count += width - line.Count(mark);
                line.Fill(mark);
            }
        }

        return count;
    }

    public bool IsMarked(int cell) => marks[cell] == mark;

    /// <summary>The first and last rows and columns of the positions that cover a cell. The bottom is -1 if none does.</summary>
    public Block PositionsOver(int cell)
    {
        (int row, int column) = Math.DivRem(cell, columns);
        var around = new Block(int.MaxValue, -1, int.MaxValue, -1);
        for (int top = Math.Max(0, row - side + 1), left = Math.Max(0, column - side + 1); top <= row; top++)
        {
            ReadOnlySpan<bool> line = Fits.AsSpan((top * columns) + left, column - left + 1);
            if (line.IndexOf(true) is >= 0 and int first)
                around = around.Around(new Block(top, top, left + first, left + line.LastIndexOf(true)));
        }

        return around;
    }
}
