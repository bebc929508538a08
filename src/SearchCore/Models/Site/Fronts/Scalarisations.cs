using System.Numerics;
using System.Runtime.InteropServices;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Fronts;

/// <summary>
/// The sums over a site that bound a front, side by side in vector lanes: weighted sums of the factors, from each factor
/// alone to even blends, and then the sums that rules limit. Their least values over some sites are a lower bound set.
/// </summary>
internal sealed class Scalarisations
{
    /// <summary>Beyond this, a search region has far more corners than its front has sites.</summary>
    public const int MostFactors = 3;

    private readonly FrontSearch search;
    private readonly Terrain terrain;
    private readonly double[][] weights;
    private readonly (double[] Values, double Most, double ForAnEdge)[] limits;

    public Scalarisations(FrontSearch search)
    {
        (this.search, terrain) = (search, search.Best.Terrain);
        double[] spreads = [.. search.Values.Select(values => new CostSample(values, terrain.Costs).Spread)];
        weights =
        [
            .. Shares(spreads.Length, spreads.Length == 2 ? 15 : 5)
                .Select(shares => shares.Select((share, factor) => IsBlend(shares) ? share / spreads[factor] : Math.Sign(share)).ToArray()),
        ];
        limits = [.. terrain.Limits.Select(limit => (limit.Values, limit.Most, 0.0))];
        if (double.IsFinite(terrain.Scores.Most))
            limits = [.. limits, (terrain.Costs, terrain.Scores.Most, terrain.Shape.Compactness)];
        Width = ((weights.Length + limits.Length - 1) / Vector<double>.Count) + 1;
    }

    /// <summary>The vectors that one set of lanes takes.</summary>
    public int Width { get; }

    /// <summary>What a cell adds to each sum: infinity if it is closed. A blend is rounded down by what a site's sum could gain.</summary>
    public void OfCell(int cell, Span<Vector<double>> vectors)
    {
        Span<double> lanes = MemoryMarshal.Cast<Vector<double>, double>(vectors);
        bool isOpen = double.IsFinite(terrain.Costs[cell]);
        lanes.Fill(isOpen ? 0 : double.PositiveInfinity);
        if (!isOpen)
            return;
        Span<double> factors = stackalloc double[search.Values.Length];
        for (int factor = 0; factor < factors.Length; factor++)
            factors[factor] = search.Values[factor][cell];
        for (int lane = 0; lane < weights.Length; lane++)
            lanes[lane] = Weigh(weights[lane], factors, -1);
        for (int limit = 0; limit < limits.Length; limit++)
            lanes[weights.Length + limit] = limits[limit].Values[cell];
    }

    /// <summary>The most that each sum can be for a site that keeps the limits, and is below a corner in every factor.</summary>
    public Vector<double>[] Below(double[] corner, int half)
    {
        var vectors = new Vector<double>[Width];
        Span<double> lanes = MemoryMarshal.Cast<Vector<double>, double>(vectors.AsSpan()),
            most = [.. corner.Select((total, factor) => search.Precisions[factor].JustBelow(total))];
        for (int lane = 0; lane < weights.Length; lane++)
            lanes[lane] = Math.Min(double.MaxValue, Weigh(weights[lane], most, 1));
        for (int limit = 0; limit < limits.Length; limit++)
            lanes[weights.Length + limit] = limits[limit].Most - (limits[limit].ForAnEdge * half);
        return vectors;
    }

    // All ways to deal so many parts out to the factors.
    private static IEnumerable<double[]> Shares(int factors, int parts) =>
        factors == 1
            ?
            [
                [parts],
            ]
            : Enumerable.Range(0, parts + 1).SelectMany(own => Shares(factors - 1, parts - own).Select(double[] (rest) => [own, .. rest]));

    private static bool IsBlend(double[] weights) => weights.AsSpan().Count(0) < weights.Length - 1;

    private double Weigh(double[] weights, ReadOnlySpan<double> totals, int rounding)
    {
        (double sum, double magnitude, int terms) = (0, 0, 0);
        for (int factor = 0; factor < weights.Length; factor++)
        {
            if (weights[factor] == 0)
                continue;
            double term = weights[factor] * totals[factor];
            (sum, magnitude, terms) = (sum + term, magnitude + Math.Abs(term), terms + 1);
        }

        return terms == 1 ? sum : sum + (rounding * Rounding.Allowance(terrain.Shape.MaxCells + 8.0, magnitude));
    }
}
