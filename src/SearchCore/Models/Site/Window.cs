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
            Array.Copy(terrain.Costs, ((Top + row) * gridColumns) + Left, Costs, Spot(row, 0), Columns);
    }

    public int Top { get; }

    public int Left { get; }

    public int Rows { get; }

    public int Columns { get; }

    public int Stride { get; }

    /// <summary>From a spot to its neighbours.</summary>
    public int[] Steps { get; }

    public double[] Costs { get; }

    public int Spot(int row, int column) => ((row + 1) * Stride) + column + 1;

    /// <summary>-1 for a cell of the grid outside the window.</summary>
    public int SpotOf(int cell)
    {
        int row = (cell / gridColumns) - Top,
            column = (cell % gridColumns) - Left;
        return (uint)row < Rows && (uint)column < Columns ? Spot(row, column) : -1;
    }

    public int CellOf(int spot) => ((Top + (spot / Stride) - 1) * gridColumns) + Left + (spot % Stride) - 1;

    /// <summary>Every open spot free, the others out.</summary>
    public Fixing[] Unfixed()
    {
        var cells = new Fixing[Costs.Length];
        for (int spot = 0; spot < cells.Length; spot++)
            cells[spot] = double.IsFinite(Costs[spot]) ? Fixing.Free : Fixing.Out;
        return cells;
    }
}
