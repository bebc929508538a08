namespace Siting.SearchCore.Numerics;

/// <summary>Compares distances between cells with a limit. Cell sizes come with noise in their last digits, which must not add a cell.</summary>
internal static class CellDistances
{
    /// <summary>A length this close to a limit, as a share of it, is at the limit.</summary>
    private const double Alike = 1e-12;

    /// <summary>The columns, counted from a cell, of those so many rows away that are nearer than a distance. First is past Last if none is.</summary>
    /// <param name="distance">In rows, and in columns.</param>
    /// <param name="skew">The cosine of the angle between a row and a column.</param>
    public static (double First, double Last) NearerThan((double Rows, double Columns) distance, double skew, int rowsAway)
    {
        double down = rowsAway / distance.Rows,
            left = ((1 - Alike) * (1 - Alike)) - ((1 - (skew * skew)) * down * down);
        (double middle, double half) = (-skew * down * distance.Columns, distance.Columns * Math.Sqrt(left));
        return left > 0 ? (Math.Floor(middle - half) + 1, Math.Ceiling(middle + half) - 1) : (1, 0);
    }
}
