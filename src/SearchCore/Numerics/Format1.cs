namespace Siting.SearchCore.Numerics;

/// <summary>How branches were closed in a checkpoint of format 1, which does not say so itself.</summary>
internal static class Format1
{
    /// <summary>Totals of a factor that differed by this share were taken as equal.</summary>
    public const double ShareOfATotal = 2e-11;

    private const int MostPlaces = 6;

    /// <summary>The step that it found for some terms, or 0 where it fell back on the relative tolerance.</summary>
    public static double StepOf(IEnumerable<double> terms)
    {
        for (int places = 0; places <= MostPlaces; places++)
        {
            double scale = Decimals.PowerOfTen(places);
            if (terms.All(term => double.IsInfinity(term) || IsWhole(term * scale)))
                return DecimalStep.Of([.. terms.Select(term => Math.Round(term * scale))]).Divisor / scale;
        }

        return 0;
    }

    /// <summary>The unit in which its branches count impact.</summary>
    public static double UnitOf(double[] impacts) =>
        StepOf(impacts) is > 0 and var step && impacts.Sum() / step < 1e15 ? step : Math.ScaleB(1, Math.ILogB(impacts.Sum()) - 50);

    /// <summary>Whether a share of an exact score's objective is too little to hide a step.</summary>
    public static bool HidesNothing(double share, Precision precision, double score) =>
        !precision.IsExact(score - (2 * share * Math.Abs(precision.Objective(score)) / precision.Step))
        || share * Math.Abs(precision.Objective(score)) < 0.99 * precision.Step;

    /// <summary>Whether what it closed against these scores would be closed today.</summary>
    public static bool ClosedAlike(IEnumerable<double> terms, Precision precision, IEnumerable<double> scores) =>
        scores.All(score => HidesNothing(Precision.RelativeTolerance, precision, score)) || StepOf(terms) > 0;

    private static bool IsWhole(double term)
    {
        double nearest = Math.Abs(Math.Round(term));
        return nearest < Rounding.LargestWhole && Math.Abs(Math.Abs(term) - nearest) <= Math.Min(1e-14 * nearest, 1e-8);
    }
}
