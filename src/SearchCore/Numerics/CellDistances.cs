namespace Siting.SearchCore.Numerics;

/// <summary>Compares distances between cells with a limit. Cell sizes come with noise in their last digits, which must not add a cell.</summary>
internal static class CellDistances
{
    /// <summary>A length this close to a limit, as a share of it, is at the limit.</summary>
    private const double Alike = 1e-12;

    /// <summary>The most columns by which a cell so many rows away is still nearer than a distance, or -1 if none is.</summary>
    /// <param name="distance">In rows, and in columns.</param>
    public static double NearerThan((double Rows, double Columns) distance, int rowsAway) =>
        ((1 - Alike) * (1 - Alike)) - Math.Pow(rowsAway / distance.Rows, 2) is > 0 and var left
            ? Math.Ceiling(distance.Columns * Math.Sqrt(left)) - 1
            : -1;
}
