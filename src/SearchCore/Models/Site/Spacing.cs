using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site;

/// <summary>A least distance between the centres of cells of different sites. With none, they only share no cell.</summary>
/// <param name="Rows">The distance, counted in rows.</param>
/// <param name="Columns">The same distance, counted in columns.</param>
/// <param name="Skew">The cosine of the angle between a row and a column, on the ground.</param>
internal readonly record struct Spacing(double Rows, double Columns, double Skew = 0)
{
    private const int Far = 1 << 29;

    /// <summary>Cells more rows apart than this are never too near.</summary>
    public int RowReach => (int)Math.Min(Far, Math.Ceiling(Rows / Math.Sqrt(1 - (Skew * Skew))));

    /// <summary>The columns, counted from a cell, that are too near it so many rows away. It may be empty.</summary>
    public Interval TooNear(int rowsAway)
    {
        (double west, double east) =
            Rows > 0 ? CellDistances.NearerThan((Rows, Columns), Skew, rowsAway)
            : rowsAway == 0 ? (0, 0)
            : (1, 0);
        return new Interval((int)Math.Clamp(west, -Far, Far), (int)Math.Clamp(east, -Far, Far));
    }

    /// <summary>Each run of the site closes one stretch of each row within the distance.</summary>
    public void CloseAround(int[] site, double[] costs, int columns)
    {
        foreach ((int row, int left, int right) in CellRun.Of(site, columns))
        {
            for (int other = Math.Max(0, row - RowReach); other <= Math.Min((costs.Length / columns) - 1, row + RowReach); other++)
            {
                Interval near = TooNear(other - row),
                    closed = new Interval(left + near.Min, right + near.Max).Clip(0, columns - 1);
                if (near.Slack >= 0 && closed.Slack >= 0)
                    Array.Fill(costs, double.PositiveInfinity, (other * columns) + closed.Min, closed.Slack + 1);
            }
        }
    }
}
