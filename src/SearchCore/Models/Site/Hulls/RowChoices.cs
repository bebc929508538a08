namespace Siting.SearchCore.Models.Site.Hulls;

/// <summary>For the spans of one row with one left end: the cheapest choice of cells for each count of cells and runs.</summary>
internal sealed class RowChoices(HullGrid grid)
{
    private readonly LabelPool pool = new();
    private Labels[] inside = [],
        outside = [];
    private double[] bestInside = [],
        bestOutside = [];
    private int cellKey,
        edgeKey;

    public long Work => pool.Work;

    public ReadOnlySpan<Label> EndingAt(int right) => pool[inside[right]];

    /// <param name="slack">
    /// A choice that costs this much more than the cheapest for the same columns is dropped. That is safe when no
    /// shape of interest costs so much more than the cheapest shape, since the two choices could be swapped.
    /// </param>
    public void Build(int row, int left, int lastRight, LabelKeys keys, double slack)
    {
        if (inside.Length < grid.Stride)
        {
            (inside, outside) = (new Labels[2 * grid.Stride], new Labels[2 * grid.Stride]);
            (bestInside, bestOutside) = (new double[2 * grid.Stride], new double[2 * grid.Stride]);
        }

        (cellKey, edgeKey) = (keys.Cell, keys.Edge);
        pool.Reset(keys, grid.Prices.Edge);
        pool.Work = 0;
        grid.Walk(row, left, lastRight, bestInside, bestOutside);
        ReadOnlySpan<double> cells = grid.Row(row);
        (inside[left], outside[left]) = (pool.Single(new Label(cellKey + edgeKey, 0, bestInside[left])), default);
        for (int column = left + 1; column <= lastRight; column++)
        {
            Span<Label> chosen = pool[inside[column - 1]],
                skipped = pool[outside[column - 1]];
            (inside[column], outside[column]) = (default, default);
            if (!grid.Gapless)
                outside[column] = pool.Merge(chosen, skipped, 0, 0, bestOutside[column] + slack);
            if (double.IsInfinity(cells[column]))
                continue;
            inside[column] = pool.Merge(chosen, skipped, edgeKey, grid.EdgeCost, bestInside[column] - cells[column] + slack);
            foreach (ref Label label in pool[inside[column]])
                label = new Label(label.Key + cellKey, 0, label.Value + cells[column]);
        }
    }

    /// <summary>Adds the cells of the choice with this key.</summary>
    public void Trace(int row, int left, int right, int key, List<int> cells)
    {
        bool isInside = true;
        for (int column = right; column > left; column--)
        {
            if (isInside)
            {
                cells.Add(grid.CellAt(row, column));
                key -= cellKey;
            }

            int keyAfterGap = isInside ? key - edgeKey : key;
            isInside = ValueOf(inside[column - 1], key) <= ValueOf(outside[column - 1], keyAfterGap) + (isInside ? grid.EdgeCost : 0);
            if (!isInside)
                key = keyAfterGap;
        }

        cells.Add(grid.CellAt(row, left));
    }

    private double ValueOf(Labels list, int key)
    {
        foreach (Label label in pool[list])
        {
            if (label.Key == key)
                return label.Value;
        }

        return double.PositiveInfinity;
    }
}
