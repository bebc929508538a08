using System.Globalization;

namespace Siting.SearchCore.Numerics;

/// <summary>Allowances for the rounding of binary arithmetic. A bound takes them off, so that it errs toward keeping a branch.</summary>
internal static class Rounding
{
    /// <summary>Whole numbers up to here are added exactly.</summary>
    public const double LargestWhole = 1L << 53;

    /// <summary>Keeps a product below the true one, though it and a sum before it are rounded to single precision.</summary>
    public const float BelowInSingle = 0.9999997f;

    /// <summary>The short sums of floats in a bound pass the true sum by less than this share.</summary>
    public const float ErrorOfASingleSum = 1e-5f;

    // Twice the most that one operation loses, which leaves room for errors in the errors.
    private const double ErrorOfAnOperation = 1.0 / (1L << 52);

    /// <summary>The most that so many operations can lose, if no term or partial sum is larger than the magnitude.</summary>
    public static double Allowance(double operations, double magnitude) => operations * ErrorOfAnOperation * magnitude;

    /// <summary>The same for sums and products that may be of whole numbers, and so exact.</summary>
    public static double Allowance(double operations, double magnitude, bool areWhole) =>
        areWhole && magnitude < LargestWhole ? 0 : Allowance(operations, magnitude);

    /// <summary>A number that is not above the sum of some doubles, and is the sum if they are whole.</summary>
    public static double SumAtLeast(IReadOnlyCollection<double> terms) =>
        terms.Sum() - Allowance(terms.Count, terms.Sum(Math.Abs), terms.All(double.IsInteger));

    /// <summary>The floor of a quotient or a root below 2^31, too high rather than too low.</summary>
    public static double FloorAtLeast(double count) => Math.Floor(count + 1e-5);

    /// <summary>What a heuristic's cost must fall below to count as better, so that rounding cannot lead it in a circle.</summary>
    public static double ClearlyBelow(double cost) => cost - (1e-10 * Math.Abs(cost));

    /// <summary>Whether two numbers could be the same sum, worked out in different ways.</summary>
    public static bool Agree(double one, double other) =>
        one.Equals(other) || Math.Abs(one - other) <= 1e-14 * Math.Min(Math.Abs(one), Math.Abs(other));

    /// <inheritdoc cref="Agree(double, double)"/>
    public static bool Agree(double[] one, double[] other) => one.AsSpan().SequenceEqual(other, EqualityComparer<double>.Create(Agree));

    /// <summary>Rounds a tolerance up to two digits, for people to read.</summary>
    public static double UpToTwoDigits(double tolerance)
    {
        static double Nearest(double value) =>
            double.Parse(value.ToString("E1", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        double rounded = Nearest(tolerance);
        return rounded >= tolerance ? rounded : Nearest(rounded + Math.Pow(10, Math.Floor(Math.Log10(tolerance)) - 1));
    }
}
