namespace Siting.SearchCore.Models.Site;

/// <summary>Cells side by side in one row. Both ends belong to it.</summary>
internal readonly record struct CellRun(int Row, int Left, int Right)
{
    public Block Block => new(Row, Row, Left, Right);

    /// <summary>The longest runs of some cells in reading order.</summary>
    public static IEnumerable<CellRun> Of(int[] cells, int columns)
    {
        for (int start = 0, end = 0; start < cells.Length; start = ++end)
        {
            while (end + 1 < cells.Length && cells[end + 1] == cells[end] + 1 && cells[end + 1] % columns != 0)
                end++;
            (int row, int left) = Math.DivRem(cells[start], columns);
            yield return new CellRun(row, left, left + end - start);
        }
    }
}
