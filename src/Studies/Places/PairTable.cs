using Siting.Formats;

namespace Siting.Studies.Places;

/// <summary>A value for pairs of places, such as a travel distance. A pair that it lacks is infinitely far apart.</summary>
/// <param name="Targets">For each place of origin, the places that it has a value for, rising.</param>
internal sealed record PairTable(int[][] Targets, double[][] Values)
{
    /// <summary>Null if its heading does not say.</summary>
    public Unit? Unit { get; init; }

    public double this[int from, int to] =>
        Array.BinarySearch(Targets[from], to) is >= 0 and int at ? Values[from][at] : double.PositiveInfinity;
}
