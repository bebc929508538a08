namespace Siting.SearchCore.Models.Site;

/// <summary>A copy of the costs in a box, with a closed border so that every cell has four neighbours. Its cells are called spots.</summary>
internal sealed class Window
{
    private readonly int gridColumns;

    /// <param name="lanes">The rows are padded to a multiple of this.</param>
    public Window(Terrain terrain, in SiteBox box, int lanes = 1)
    {
        (Top, Left, Rows, Columns) = (box.Rows.First.Min, box.Columns.First.Min, box.Rows.Longest, box.Columns.Longest);
        (gridColumns, Stride) = (terrain.Columns, (Columns + 1 + lanes) / lanes * lanes);
        Steps = [-Stride, -1, 1, Stride];
        Costs = new double[(Rows + 2) * Stride];
        Array.Fill(Costs, double.PositiveInfinity);
        for (int row = 0; row < Rows; row++)
            RowOf(terrain.Costs, row).CopyTo(Costs.AsSpan(Spot(row, 0)));
    }

    public int Top { get; }

    public int Left { get; }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    public Block Block => new(Top, Top + Rows - 1, Left, Left + Columns - 1);

    /// <summary>From a spot to its neighbours.</summary>
    public int[] Steps { get; }

    public double[] Costs { get; }

    /// <summary>The window that reaches a margin beyond some cells, as far as the grid does.</summary>
    public static Window Around(Terrain terrain, int[] cells, int margin)
    {
        (int top, int bottom, int left, int right) = terrain.Around(cells, margin);
        return new Window(terrain, SiteBox.Within(top, bottom, left, right, 1, 1));
    }

    /// <summary>Other values of the grid's cells, laid out as spots. The border has 0.</summary>
    public double[] Copy(double[] values)
    {
        var part = new double[Costs.Length];
        for (int row = 0; row < Rows; row++)
            RowOf(values, row).CopyTo(part.AsSpan(Spot(row, 0)));
        return part;
    }

    /// <summary>One of its rows, among values of the grid's cells.</summary>
    public ReadOnlySpan<double> RowOf(double[] values, int row) => values.AsSpan(((Top + row) * gridColumns) + Left, Columns);

    public int Spot(int row, int column) => ((row + 1) * Stride) + column + 1;

    /// <summary>-1 for a cell of the grid outside the window.</summary>
    public int SpotOf(int cell)
    {
        int row = (cell / gridColumns) - Top,
            column = (cell % gridColumns) - Left;
        return (uint)row < Rows && (uint)column < Columns ? Spot(row, column) : -1;
    }

    public int CellOf(int spot) => ((Top + (spot / Stride) - 1) * gridColumns) + Left + (spot % Stride) - 1;

    public int[] CellsWhere(Func<int, bool> isChosen) => [.. Enumerable.Range(0, Costs.Length).Where(isChosen).Select(CellOf)];

    /// <summary>Every open spot free, the others out.</summary>
    public Fixing[] Unfixed()
    {
        var cells = new Fixing[Costs.Length];
        for (int spot = 0; spot < cells.Length; spot++)
            cells[spot] = double.IsFinite(Costs[spot]) ? Fixing.Free : Fixing.Out;
        return cells;
    }
}
