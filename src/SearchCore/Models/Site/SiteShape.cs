namespace Siting.SearchCore.Models.Site;

/// <summary>The size that a site must have, and what its outline may be and costs.</summary>
internal sealed record SiteShape
{
    /// <summary>What <see cref="Cap"/> returns when the perimeter is not limited.</summary>
    public const int NoCap = int.MaxValue;

    /// <param name="compactness">The cost of one unit of half perimeter.</param>
    /// <param name="perimeterSlack">The share by which the half perimeter may pass the least possible: 0.1 for 10%.</param>
    public SiteShape(int minCells, int maxCells, double compactness = 0, int? maxHalfPerimeter = null, decimal? perimeterSlack = null)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(minCells, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(maxCells, minCells);
        ArgumentOutOfRangeException.ThrowIfNegative(maxHalfPerimeter ?? 0);
        ArgumentOutOfRangeException.ThrowIfLessThan(perimeterSlack ?? 0, 0);
        if (!double.IsFinite(compactness) || compactness < 0)
            throw new ArgumentOutOfRangeException(nameof(compactness));
        (MinCells, MaxCells, Compactness) = (minCells, maxCells, compactness);
        (MaxHalfPerimeter, PerimeterSlack) = (maxHalfPerimeter, perimeterSlack);
    }

    public int MinCells { get; }

    public int MaxCells { get; }

    public double Compactness { get; }

    public int? MaxHalfPerimeter { get; }

    public decimal? PerimeterSlack { get; }

    public SiteShape WithCompactness(double compactness) => new(MinCells, MaxCells, compactness, MaxHalfPerimeter, PerimeterSlack);

    public SiteShape WithSize(int least, int most) => new(least, most, Compactness, MaxHalfPerimeter, PerimeterSlack);

    public static int LeastHalfPerimeter(int cells) => (int)Math.Ceiling(2 * Math.Sqrt(cells));

    /// <summary>The most half perimeter that a site of this size may have. It never falls as the size grows.</summary>
    public int Cap(int cells)
    {
        // In decimal, 10% above 30 is 33. In binary it is a little more, and would round up to 34.
        int bySlack = PerimeterSlack is { } slack ? (int)Math.Min(NoCap, Math.Ceiling(LeastHalfPerimeter(cells) * (1 + slack))) : NoCap;
        return Math.Min(bySlack, MaxHalfPerimeter ?? NoCap);
    }
}
