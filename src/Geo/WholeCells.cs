namespace Siting.SearchCore.Numerics;

/// <summary>Turns lengths and areas into whole cells. Cell sizes come with noise in their last digits, which must not add a cell.</summary>
internal static class WholeCells
{
    /// <summary>A length this close to a limit, as a share of it, is at the limit.</summary>
    private const double Alike = 1e-12;

    /// <summary>Of a cell's side. A place this close to a cell's edge is on it.</summary>
    public const double OnAnEdge = 1e-9;

    // Files give an extent with fewer digits than a cell size.
    private const double OnAnEdgeOfAnExtent = 1e-6;

    /// <summary>The fewest cells that make up an area, given in cells.</summary>
    public static double Covering(double cells) => Math.Ceiling(cells * (1 - OnAnEdge));

    /// <summary>The first cell of an extent that starts here.</summary>
    public static double From(double place) => Math.Floor(place + OnAnEdgeOfAnExtent);

    /// <summary>The cell after an extent that ends here.</summary>
    public static double Until(double place) => Math.Ceiling(place - OnAnEdgeOfAnExtent);

    /// <summary>The most columns by which a cell so many rows away is still nearer than a distance, or -1 if none is.</summary>
    /// <param name="distance">In rows, and in columns.</param>
    public static double NearerThan((double Rows, double Columns) distance, int rowsAway) =>
        ((1 - Alike) * (1 - Alike)) - Math.Pow(rowsAway / distance.Rows, 2) is > 0 and var left
            ? Math.Ceiling(distance.Columns * Math.Sqrt(left)) - 1
            : -1;

    /// <summary>A radius that misses nothing which rounding could put within the given one.</summary>
    public static double Beyond(double radius) => (radius * (1 + OnAnEdge)) + OnAnEdgeOfAnExtent;
}
