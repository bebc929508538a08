using Siting.SearchCore.Numerics;

namespace Siting.Studies.Layers;

internal static class Classes
{
    /// <summary>The values that a class can have in a layer, which may have passed through 32-bit floats.</summary>
    public static double[] Forms(double one) => [(float)one, Decimals.OfSingle((float)one), one];

    /// <summary>A value as it compares with a limit. A 32-bit 0.3 that was exported with all its digits is still not above 0.3.</summary>
    public static double AsSeen(double value, double limit) =>
        value == (float)limit && !double.IsInteger(limit) && Decimals.OfSingle((float)limit) == limit ? limit : value;
}
