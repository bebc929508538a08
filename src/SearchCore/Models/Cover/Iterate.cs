namespace Siting.SearchCore.Models.Cover;

/// <summary>A primal and dual point near the solution of a branch's linear relaxation. It only steers the search and saves time.</summary>
/// <param name="Shares">For each column, how much of it is open.</param>
/// <param name="Missed">For each need, how far it is missed. It may be left at 0 for one that is no gate and in no cut.</param>
/// <param name="Prices">Of the needs, and then of the cuts.</param>
internal sealed record Iterate(CoverMatrix Matrix, float[] Shares, float[] Missed, double[] Prices)
{
    // As a share of the mean weight of a need.
    private const double LeastPriceOfACut = 0.002;

    /// <summary>At the bound that the prices are heading for.</summary>
    public double EstimatedBound { get; init; } = double.NegativeInfinity;

    public ZeroHalfCut[] Cuts { get; init; } = [];

    public double PriceOfCut(int cut) => Prices[Missed.Length + cut];

    /// <summary>With further cuts, and without those that have next to no price.</summary>
    public Iterate Adding(ZeroHalfCut[] cuts)
    {
        double least = LeastPriceOfACut * Matrix.MeanWeight;
        int[] kept = [.. Enumerable.Range(0, Cuts.Length).Where(cut => PriceOfCut(cut) > least)];
        return this with
        {
            Cuts = [.. kept.Select(cut => Cuts[cut]), .. cuts],
            Prices = [.. Prices.AsSpan(0, Missed.Length), .. kept.Select(PriceOfCut), .. new double[cuts.Length]],
        };
    }

    public static Iterate Cold(CoverMatrix matrix) =>
        new(matrix, new float[matrix.Facilities.Length], new float[matrix.Needs.Length], new double[matrix.Needs.Length]);

    /// <summary>The same point in another matrix of the problem.</summary>
    public Iterate MovedTo(CoverMatrix other) => other == Matrix ? this : PortableIterate.Of(this).In(other);
}
