using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Siting.SearchCore.Models.Cover;

/// <summary>Newton's method, kept within a bracket, for the price in each lane at which some shares just fit a limit.</summary>
internal struct PriceSearch(Lanes start)
{
    public const int MostRounds = 12;
    private Lanes low = Lanes.Zero,
        high = Vector256.Create(float.MaxValue);

    public Lanes Price { get; private set; } = start;

    /// <summary>Where no share is free to move, this sets the length of a step.</summary>
    public static Lanes LeastSlope(float meanStep, int round) => Vector256.Create(Math.Max(1e-20f, meanStep * MathF.ScaleB(1, -2 * round)));

    /// <summary>Says whether the shares fit well enough in all lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Step(Lanes excess, Lanes slope)
    {
        Lanes tooLow = Vector256.GreaterThan(excess, Lanes.Zero),
            next = Vector256.MaxNative(Lanes.Zero, Price + (excess / slope));
        (low, high) = (Vector256.ConditionalSelect(tooLow, Price, low), Vector256.ConditionalSelect(tooLow, high, Price));
        bool fits = Vector256.LessThanAll(Vector256.Abs(next - Price) * slope, Vector256.Create(0.1f));
        Price = Vector256.ConditionalSelect(Vector256.LessThan(next, low) | Vector256.GreaterThan(next, high), (low + high) * 0.5f, next);
        return fits;
    }
}
