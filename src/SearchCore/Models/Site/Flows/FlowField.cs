namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>Of the size, the totals and the outline. Any give a true bound.</summary>
internal readonly record struct FlowPrices(double Cell, double[] Totals, float Capacity);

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

    public FlowField(Window window, Fixing[] fixings, FlowPrices prices, bool hasWidth)
    {
        (top, left, rows, columns, stride) = (window.Top, window.Left, window.Rows, window.Columns, window.Stride);
        int length = window.Costs.Length + stride;
        (Shares, FromLeft, FromAbove, Fixings) = (new float[length], new float[length], new float[length], fixings);
        (RowDiscounts, ColumnDiscounts) = hasWidth ? (new float[length], new float[length]) : ([], []);
        (Price, TotalPrices, Capacity) = (prices.Cell, [.. prices.Totals], prices.Capacity);
        StepMultipliers = Array.ConvertAll(TotalPrices, _ => 1.0);
    }

    public FlowPrices Prices => new(Price, TotalPrices, Capacity);

    /// <summary>Its memory, in spots of about 16 bytes.</summary>
    public long Weight =>
        Shares.Length
        + RowDiscounts.Length
        + Families.Sum(keep => (keep.Core.Length + (keep.Origin.Spots?.Length ?? 0)) / 4)
        + Families.Sum(keep => keep.Moats.Sum(moat => 8 + moat.Loops.Length + ((moat.Spots.Length + moat.Edges.Length) / 4)));

    public float[] Shares { get; }

    public float[] FromLeft { get; }

    public float[] FromAbove { get; }

    /// <summary>For the <see cref="RunPrices"/>. Empty if there is no least width.</summary>
    public float[] RowDiscounts { get; }

    public float[] ColumnDiscounts { get; }

    /// <summary>
    /// Unlike the rest, these and the fixings hold only within the branch that they were found in, and below its closing bound.
    /// </summary>
    public List<MoatFamily> Families { get; } = [];

    /// <summary>What every improving site has and lacks.</summary>
    public Fixing[] Fixings { get; }

    /// <summary>Copies what its own window has of a parent's, which holds it.</summary>
    /// <param name="visited">Spots of which every site of the branch has one.</param>
    public void Inherit(FlowField parent, Window window, int[] visited)
    {
        parent.StepMultipliers.CopyTo(StepMultipliers, 0);
        int[] moved = parent.Families is [] ? [] : new int[parent.Shares.Length];
        Array.Fill(moved, -1);

        // The edges after the last row and column belong to it too.
        for (int row = top, count = columns + 1; row <= top + rows; row++)
        {
            (int from, int to) = (parent.Spot(row, left), Spot(row, left));
            for (int column = 0; column < count && moved is not []; column++)
                moved[from + column] = to + column;
            Array.Copy(parent.Shares, from, Shares, to, count);
            Array.Copy(parent.FromLeft, from, FromLeft, to, count);
            Array.Copy(parent.FromAbove, from, FromAbove, to, count);
            if (RowDiscounts is [])
                continue;
            Array.Copy(parent.RowDiscounts, from, RowDiscounts, to, count);
            Array.Copy(parent.ColumnDiscounts, from, ColumnDiscounts, to, count);
        }

        Families.AddRange(parent.Families.Select(keep => keep.MovedTo(window, moved, visited, Fixings)).OfType<MoatFamily>());
    }

    /// <summary>The fixings laid out for a window within its own. Null if a spot that is in lies outside that.</summary>
    public Fixing[]? FixingsIn(Window window)
    {
        Fixing[] cells = window.Unfixed();
        for (int row = 0; row < window.Rows; row++)
            Array.Copy(Fixings, Spot(window.Top + row, window.Left), cells, window.Spot(row, 0), window.Columns);
        return cells.AsSpan().Count(Fixing.In) == Fixings.AsSpan().Count(Fixing.In) ? cells : null;
    }

    /// <summary>Taken off each cell's cost, to stand in for the rule on size.</summary>
    public double Price { get; set; }

    /// <summary>For each of the terrain's totals, what a unit of it adds to a cell's cost.</summary>
    public double[] TotalPrices { get; }

    /// <summary>For each of those prices, how many times its usual step it takes.</summary>
    public double[] StepMultipliers { get; }

    /// <summary>
    /// The most that an edge carries: half of what a unit of half perimeter is priced at, in <see cref="FlowSolver.Unit"/>.
    /// </summary>
    public float Capacity { get; set; }

    private int Spot(int row, int column) => ((row - top + 1) * stride) + column - left + 1;
}
