namespace Siting.SearchCore.Models.Site;

/// <summary>Finds connected pieces, by joining cells to their neighbours above and to the left.</summary>
internal static class Patches
{
    /// <summary>
    /// The costs with every patch of fewer than <paramref name="minCells"/> closed, which is safe since a site lies
    /// within one patch, and the size of the largest patch.
    /// </summary>
    public static (double[] Costs, int Largest) CloseSmall(double[] given, int columns, int minCells)
    {
        double[] costs = given;
        List<(int Start, int End)> runs = FindRuns(costs, columns);
        int[] links = [.. runs.Select(run => run.Start - run.End)];
        for (int run = 0, above = 0; run < runs.Count; run++)
        {
            while (runs[above].End <= runs[run].Start - columns)
                above++;
            for (int other = above; runs[other].Start < runs[run].End - columns; other++)
                Join(links, run, other);
        }

        int largest = 0;
        for (int run = 0; run < runs.Count; run++)
        {
            int size = -links[Find(links, run)];
            largest = Math.Max(largest, size);
            if (size >= minCells)
                continue;
            if (costs == given)
                costs = (double[])costs.Clone();
            Array.Fill(costs, double.PositiveInfinity, runs[run].Start, runs[run].End - runs[run].Start);
        }

        return (costs, largest);
    }

    /// <summary>The largest connected piece of some cells in reading order.</summary>
    public static int[] LargestPiece(ReadOnlySpan<int> cells, int columns)
    {
        int[] links = Link(cells, columns);
        int root = Array.IndexOf(links, links.Min());
        var piece = new int[-links[root]];
        for (int i = 0, count = 0; i < cells.Length; i++)
        {
            if (Find(links, i) == root)
                piece[count++] = cells[i];
        }

        return piece;
    }

    /// <summary>The connected pieces of some cells in reading order, in the order of their first cells.</summary>
    public static int[][] Pieces(int[] cells, int columns)
    {
        int[] links = Link(cells, columns);
        return [.. Enumerable.Range(0, cells.Length).GroupBy(at => Find(links, at), at => cells[at]).Select(piece => piece.ToArray())];
    }

    private static int[] Link(ReadOnlySpan<int> cells, int columns)
    {
        var links = new int[cells.Length];
        Array.Fill(links, -1);
        for (int i = 0, above = 0; i < cells.Length; i++)
        {
            while (cells[above] < cells[i] - columns)
                above++;
            if (cells[above] == cells[i] - columns)
                Join(links, i, above);
            if (i > 0 && cells[i - 1] == cells[i] - 1 && cells[i] % columns != 0)
                Join(links, i, i - 1);
        }

        return links;
    }

    private static List<(int Start, int End)> FindRuns(double[] costs, int columns)
    {
        List<(int Start, int End)> runs = [];
        for (int rowEnd = columns, cell = 0; cell < costs.Length; rowEnd += columns)
        {
            while (cell < rowEnd)
            {
                while (cell < rowEnd && costs[cell] == double.PositiveInfinity)
                    cell++;
                int start = cell;
                while (cell < rowEnd && costs[cell] != double.PositiveInfinity)
                    cell++;
                if (cell > start)
                    runs.Add((start, cell));
            }
        }

        return runs;
    }

    // A link is the index of a parent or, at a root, minus the size of the piece.
    private static int Find(int[] links, int item)
    {
        while (links[item] >= 0)
            item = links[item];
        return item;
    }

    private static void Join(int[] links, int first, int second)
    {
        (first, second) = (Find(links, first), Find(links, second));
        if (first == second)
            return;
        if (links[first] > links[second])
            (first, second) = (second, first);
        links[first] += links[second];
        links[second] = first;
    }
}
