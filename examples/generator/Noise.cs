namespace Siting.Generator;

/// <summary>Smooth random hills, between about -1 and 1, with finer ones laid over coarser ones.</summary>
internal sealed class Noise
{
    private const int Side = 64;
    private readonly double[] lattice;

    public Noise(int seed)
    {
        var random = new Random(seed);
        lattice = [.. Enumerable.Range(0, Side * Side).Select(_ => (2 * random.NextDouble()) - 1)];
    }

    /// <param name="x">In widths of the coarsest hills.</param>
    public double At(double x, double y, int octaves)
    {
        double sum = 0,
            height = 0.7;
        for (int octave = 0; octave < octaves; octave++, height *= 0.47)
        {
            sum += height * Smooth(x, y);

            // Turning each octave hides the lattice.
            (x, y) = ((1.6 * x) - (1.2 * y) + 7.3, (1.2 * x) + (1.6 * y) + 3.1);
        }

        return sum;
    }

    private static double Ease(double share) => share * share * (3 - (2 * share));

    private double Smooth(double x, double y)
    {
        (int column, int row) = ((int)Math.Floor(x), (int)Math.Floor(y));
        double Corner(int right, int down) => lattice[(((row + down) & (Side - 1)) * Side) + ((column + right) & (Side - 1))];
        double across = Ease(x - column);
        return double.Lerp(double.Lerp(Corner(0, 0), Corner(1, 0), across), double.Lerp(Corner(0, 1), Corner(1, 1), across), Ease(y - row));
    }
}
