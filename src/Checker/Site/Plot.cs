namespace Siting.Checker.Site;

/// <summary>Whole numbers from Min to Max, both included.</summary>
internal readonly record struct Interval(int Min, int Max)
{
    public int Count => Max - Min + 1;

    public Interval Clip(int min, int max) => new(Math.Max(Min, min), Math.Min(Max, max));
}

/// <summary>What is decided of each cell of a rectangle. Its spots are those cells within a border that is out, row by row.</summary>
internal sealed record Plot(Interval Rows, Interval Columns, int GridColumns, State[] Spots)
{
    public int Stride { get; } = Columns.Count + 2;

    public static Plot Of(Interval rows, Interval columns, int gridColumns, Func<int, int, State> at)
    {
        var plot = new Plot(rows, columns, gridColumns, new State[(rows.Count + 2) * (columns.Count + 2)]);
        for (int row = rows.Min; row <= rows.Max; row++)
            for (int column = columns.Min, spot = plot.Spot(row, column); column <= columns.Max; column++)
                plot.Spots[spot++] = at(row, column);
        return plot;
    }

    public bool IsOpen(int spot) => Spots[spot] != State.Out;

    public int RowOf(int spot) => Rows.Min + (spot / Stride) - 1;

    public int ColumnOf(int spot) => Columns.Min + (spot % Stride) - 1;

    public int CellOf(int spot) => (RowOf(spot) * GridColumns) + ColumnOf(spot);

    /// <summary>A cell outside gives the first spot, which is out.</summary>
    public int Spot(int row, int column) =>
        row < Rows.Min || row > Rows.Max || column < Columns.Min || column > Columns.Max
            ? 0
            : ((row - Rows.Min + 1) * Stride) + column - Columns.Min + 1;

    public int SpotOf(int cell) => Spot(cell / GridColumns, cell % GridColumns);

    public IEnumerable<int> With(State state) => Enumerable.Range(0, Spots.Length).Where(spot => Spots[spot] == state);
}
