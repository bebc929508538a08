namespace Siting.SearchCore.Models.Site.Cells;

/// <summary>What follows for the free cells from those that are fixed, by counting and by distance.</summary>
internal static class CellPropagation
{
    /// <summary>
    /// Fixes out each cell that cannot be joined to the fixed cells with the cells that the site has left, since a
    /// site holds a path between any two of its cells. False if the branch holds no site.
    /// </summary>
    public static bool Narrow(Window window, Fixing[] cells, Interval size)
    {
        int spare = size.Max - cells.AsSpan().Count(Fixing.In);
        if (spare < 0)
            return false;
        int first = cells.AsSpan().IndexOf(Fixing.In),
            last = cells.AsSpan().LastIndexOf(Fixing.In);
        if (first >= 0 && !(NarrowFrom(first, window, cells, spare) && (first == last || NarrowFrom(last, window, cells, spare))))
            return false;
        return cells.Length - cells.AsSpan().Count(Fixing.Out) >= size.Min;
    }

    private static bool NarrowFrom(int start, Window window, Fixing[] cells, int spare)
    {
        var isReached = new bool[cells.Length];
        List<int> level = [start],
            nextLevel = [];
        isReached[start] = true;
        for (int freeCellsUsed = 0; level.Count > 0; freeCellsUsed++)
        {
            for (int i = 0; i < level.Count; i++)
            {
                foreach (int step in window.Steps)
                {
                    int next = level[i] + step;
                    if (isReached[next] || cells[next] == Fixing.Out || (cells[next] == Fixing.Free && freeCellsUsed == spare))
                        continue;
                    isReached[next] = true;
                    (cells[next] == Fixing.In ? level : nextLevel).Add(next);
                }
            }

            (level, nextLevel) = (nextLevel, level);
            nextLevel.Clear();
        }

        for (int spot = 0; spot < cells.Length; spot++)
        {
            if (isReached[spot])
                continue;
            if (cells[spot] == Fixing.In)
                return false;
            cells[spot] = Fixing.Out;
        }

        return true;
    }
}
