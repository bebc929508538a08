namespace Siting.SearchCore.Numerics;

/// <summary>Counts terms in whole units, so that "less" is exact among their sums.</summary>
internal static class WholeUnits
{
    // All terms together must fit in 64 bits. Without a step they are counted to 50 bits of their total.
    private const double MostUnits = 4e18;
    private const int BitsOfTheTotal = 50;

    /// <summary>Without a decimal step the unit is a power of two, which keeps binary ties.</summary>
    public static (Precision Precision, long[] Units) Of(double[] terms)
    {
        DecimalStep step = DecimalStep.Of(terms);
        if (step.CountsAll && terms.Sum(step.Count) <= MostUnits)
            return (Precision.Of(step, terms.Length), [.. terms.Select(term => (long)step.Count(term))]);
        double unit = Math.ScaleB(1, Math.ILogB(terms.Sum()) - BitsOfTheTotal);
        return (
            new Precision(Amount.Binary(unit), default, double.NegativeInfinity, 0, terms.Length, termRoundingError: terms.Length),
            [.. terms.Select(term => (long)Math.Round(term / unit))]
        );
    }
}
