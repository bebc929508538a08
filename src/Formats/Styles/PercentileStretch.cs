namespace Siting.Formats.Styles;

/// <summary>A colour scale leaves out a fiftieth of the cells at each end, so that a few extreme ones do not wash out the rest.</summary>
internal static class PercentileStretch
{
    /// <param name="sample">Rising, and not empty.</param>
    public static (double Low, double High) Ends(double[] sample) => (sample[sample.Length / 50], sample[^(1 + (sample.Length / 50))]);
}
