namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// A relaxed site and a flow over a window: all that a child needs to carry on from its parent. The site is a share of each
/// spot. An edge is named by the spot after it, and its flow moves cost from the spot before it to that one.
/// </summary>
internal sealed class FlowField
{
    private readonly int top,
        left,
        rows,
        columns,
        stride;

    /// <param name="parent">Whatever part of the window it covers is copied.</param>
    public FlowField(Window window, FlowField? parent, double price, float capacity, bool hasWidth = false)
    {
        (top, left, rows, columns, stride) = (window.Top, window.Left, window.Rows, window.Columns, window.Stride);
        int length = window.Costs.Length + stride;
        (Shares, FromLeft, FromAbove) = (new float[length], new float[length], new float[length]);
        (RowDiscounts, ColumnDiscounts) = hasWidth ? (new float[length], new float[length]) : ([], []);
        (Price, Capacity) = (parent?.Price ?? price, parent?.Capacity ?? capacity);
        if (parent is null)
            return;
        int firstColumn = Math.Max(left, parent.left),
            count = Math.Min(left + columns, parent.left + parent.columns) - firstColumn + 1;
        for (int row = Math.Max(top, parent.top); count > 0 && row <= Math.Min(top + rows, parent.top + parent.rows); row++)
        {
            (int from, int to) = (parent.Spot(row, firstColumn), Spot(row, firstColumn));
            Array.Copy(parent.Shares, from, Shares, to, count);
            Array.Copy(parent.FromLeft, from, FromLeft, to, count);
            Array.Copy(parent.FromAbove, from, FromAbove, to, count);
            if (!hasWidth)
                continue;
            Array.Copy(parent.RowDiscounts, from, RowDiscounts, to, count);
            Array.Copy(parent.ColumnDiscounts, from, ColumnDiscounts, to, count);
        }
    }

    public float[] Shares { get; }

    public float[] FromLeft { get; }

    public float[] FromAbove { get; }

    /// <summary>For the <see cref="RunPrices"/>. Empty if there is no least width.</summary>
    public float[] RowDiscounts { get; }

    public float[] ColumnDiscounts { get; }

    /// <summary>Taken off each cell's cost, to stand in for the rule on size.</summary>
    public double Price { get; set; }

    /// <summary>The most that an edge carries: half of what a unit of half perimeter is priced at, in <see cref="FlowSolver.Unit"/>.</summary>
    public float Capacity { get; set; }

    private int Spot(int row, int column) => ((row - top + 1) * stride) + column - left + 1;
}
