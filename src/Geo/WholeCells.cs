namespace Siting.Geo;

/// <summary>Turns lengths and areas into whole cells. Cell sizes come with noise in their last digits, which must not add a cell.</summary>
internal static class WholeCells
{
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

    /// <summary>A radius that misses nothing which rounding could put within the given one.</summary>
    public static double Beyond(double radius) => (radius * (1 + OnAnEdge)) + OnAnEdgeOfAnExtent;
}
