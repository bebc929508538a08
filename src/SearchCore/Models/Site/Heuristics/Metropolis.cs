namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Annealing's rule for a move.</summary>
internal static class Metropolis
{
    // So large a rise is taken less than once in 100,000 times, which is not worth a random number.
    private const int HopelessRise = 12;

    public static bool Rejects(double rise, double temperature, Random random) =>
        rise > 0 && (rise > HopelessRise * temperature || random.NextDouble() > Math.Exp(-rise / temperature));
}
