namespace Siting.SearchCore.Engine;

/// <summary>How finely objectives can differ, which decides when a bound is good enough to close a branch.</summary>
/// <param name="Step">Every objective is a whole multiple of this, or 0 when there is no such step.</param>
internal readonly record struct Precision(double Step)
{
    /// <summary>Without a step, "optimal" means that nothing is better by more than this share.</summary>
    public const double RelativeTolerance = 1e-8;

    private const int MaxDecimals = 6,
        DigitsOfASum = 12,
        BitsOfASum = 40;
    private const double LargestExactInteger = 1L << 53;

    /// <summary>The largest step of up to six decimals that divides all finite terms of an objective.</summary>
    public static Precision Of(ReadOnlySpan<double> terms, double furtherTerm = 0)
    {
        for (double scale = 1, decimals = 0; decimals <= MaxDecimals; decimals++, scale *= 10)
        {
            long divisor = 0;
            bool whole = Divides(furtherTerm * scale, ref divisor);
            for (int i = 0; whole && i < terms.Length; i++)
                whole = Divides(terms[i] * scale, ref divisor);
            if (whole)
                return new Precision(Math.Max(divisor, 1) / scale);
        }

        return new Precision(0);
    }

    /// <summary>The gap as results state it.</summary>
    public static double Gap(double objective, double bound) =>
        objective == bound ? 0 : Math.Abs(objective - bound) / Math.Max(Math.Abs(objective), Math.Abs(bound));

    /// <summary>
    /// A branch whose bound reaches this value holds no improvement. With a step, an improvement is a whole step
    /// better, so ties are pruned; the margin errs toward keeping the branch.
    /// </summary>
    public double ClosingBound(double cutoff)
    {
        if (double.IsInfinity(cutoff))
            return cutoff;
        return Step > 0 ? cutoff - Step + Margin(cutoff) : cutoff - (RelativeTolerance * Math.Abs(cutoff));
    }

    /// <summary>Lifts a bound to the next value that an objective can take.</summary>
    public double RoundUp(double bound) =>
        Step > 0 && double.IsFinite(bound) ? Snap(Math.Ceiling((bound - Margin(bound)) / Step) * Step) : bound;

    /// <summary>Removes the rounding error of a sum of terms, so that equal objectives compare as equal.</summary>
    public double Snap(double objective) => Step > 0 && Math.Abs(objective) < 1e9 ? Math.Round(objective, MaxDecimals) + 0.0 : objective;

    /// <summary>The same, with twelve digits where there is no step. A front must not keep a point that only rounding favours.</summary>
    public double SnapAlways(double sum)
    {
        if (Step > 0 || sum == 0)
            return Snap(sum);

        // Rounding stops at 15 decimals, which would make tiny sums equal. Those keep 40 bits.
        int decimals = DigitsOfASum - (int)Math.Log10(Math.Abs(sum)),
            shift = BitsOfASum - Math.ILogB(sum);
        return decimals <= 15 ? Math.Round(sum, Math.Max(0, decimals)) : Math.ScaleB(Math.Round(Math.ScaleB(sum, shift)), -shift);
    }

    /// <summary>A cutoff that lets in the objectives up to this value.</summary>
    public double JustAbove(double most) =>
        double.IsInfinity(most) ? most
        : Step > 0 ? (Math.Floor((most / Step) + 1e-6 + (1e-14 * Math.Abs(most / Step))) + 1) * Step
        : most + (3 * RelativeTolerance * Math.Abs(most)) + 1e-12;

    private double Margin(double value) => Math.Min(Step, (1e-3 * Step) + (1e-13 * Math.Abs(value)));

    private static bool Divides(double term, ref long divisor)
    {
        if (double.IsInfinity(term))
            return true;
        double nearest = Math.Abs(Math.Round(term));
        if (nearest >= LargestExactInteger || Math.Abs(Math.Abs(term) - nearest) > Math.Min(1e-14 * nearest, 1e-8))
            return false;
        for (long other = (long)nearest; other != 0 && divisor != 1;)
            (divisor, other) = (other, divisor % other);
        return true;
    }
}
