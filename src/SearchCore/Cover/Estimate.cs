namespace Siting.SearchCore.Cover;

/// <summary>A point near the solution of a branch's linear relaxation. It only steers the search and saves time.</summary>
/// <param name="Shares">For each column, how much of it is open.</param>
/// <param name="Missed">For each need that is a gate, how far it is missed.</param>
internal sealed record Estimate(CoverMatrix Matrix, float[] Shares, float[] Missed, double[] Prices)
{
    /// <summary>At the bound that the prices are heading for.</summary>
    public double Guess { get; init; } = double.NegativeInfinity;

    public static Estimate Cold(CoverMatrix matrix) =>
        new(matrix, new float[matrix.Facilities.Length], new float[matrix.Needs.Length], new double[matrix.Needs.Length]);

    /// <summary>The same point in another matrix of the problem. Needs that have merged add up their prices.</summary>
    public Estimate MovedTo(CoverMatrix other)
    {
        if (other == Matrix)
            return this;
        Estimate moved = Cold(other) with { Guess = Guess };
        for (int column = 0; column < Shares.Length; column++)
        {
            if (other.ColumnOf(Matrix.Facilities[column]) is >= 0 and int at)
                moved.Shares[at] = Shares[column];
        }

        for (int row = 0; row < Prices.Length; row++)
        {
            if (other.RowOf(Matrix.Needs[row].Name) is not (>= 0 and int at))
                continue;
            moved.Missed[at] = Missed[row];
            moved.Prices[at] =
                Prices[row] * (other.Needs[at].IsHard || Matrix.Stakes[row] == 0 ? 1 : other.Stakes[at] / Matrix.Stakes[row]);
        }

        return moved;
    }
}
