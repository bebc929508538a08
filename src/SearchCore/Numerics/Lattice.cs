namespace Siting.SearchCore.Numerics;

/// <summary>
/// Fixed-point arithmetic in doubles: the multiples of a power of two. Sums of them are exact up to a stated size, so a bound
/// whose costs and prices lie on it needs no allowance, and can close a tie however large the total is.
/// </summary>
internal readonly struct Lattice
{
    private const int Bits = 53;
    private readonly double perGrain;

    /// <summary>The finest on which sums up to this size are exact.</summary>
    public Lattice(double magnitude)
    {
        int exponent = Math.Clamp(Math.ILogB(magnitude), -900, 1023) + 1 - Bits;
        (Grain, perGrain) = (Math.ScaleB(1, exponent), Math.ScaleB(1, -exponent));
    }

    public double Grain { get; }

    public double Down(double value) => Math.Floor(value * perGrain) * Grain;

    public double Up(double value) => Math.Ceiling(value * perGrain) * Grain;

    public double Nearest(double value) => Math.Round(value * perGrain) * Grain;
}
