namespace Siting.Geo;

/// <summary>Turns a layer's values into scores. NaN stays NaN.</summary>
internal static class Scoring
{
    /// <summary>Straight between the points, which rise in x, and flat beyond them.</summary>
    public static Func<double, double> Curve((double X, double Y)[] points) =>
        value =>
        {
            int next = 0;
            while (next < points.Length && points[next].X < value)
                next++;
            if (double.IsNaN(value) || next == 0 || next == points.Length)
                return double.IsNaN(value) ? value : points[Math.Min(next, points.Length - 1)].Y;
            ((double x, double y), (double toX, double toY)) = (points[next - 1], points[next]);
            return y + ((toY - y) * (value - x) / (toX - x));
        };

    /// <summary>
    /// Weights that add up to 1 from Saaty's pairwise comparisons, as the principal eigenvector, and how inconsistent
    /// the comparisons are against random ones.
    /// </summary>
    /// <param name="ratios">How many times more the factor of the row matters than that of the column.</param>
    public static (double[] Weights, double ConsistencyRatio) FromComparisons(double[][] ratios)
    {
        double[] randomIndex = [0, 0, 0.58, 0.90, 1.12, 1.24, 1.32, 1.41, 1.45, 1.49, 1.51, 1.54, 1.56, 1.57, 1.59];
        int count = ratios.Length;
        (double[] weights, double eigenvalue) = ([.. ratios.Select(_ => 1.0 / count)], count);
        for (int round = 0; round < 500; round++)
        {
            double[] next = [.. ratios.Select(row => row.Zip(weights, (ratio, weight) => ratio * weight).Sum())];
            eigenvalue = next.Sum();
            weights = [.. next.Select(weight => weight / eigenvalue)];
        }

        return (
            weights,
            count < 3 ? 0 : Math.Max(0, eigenvalue - count) / (count - 1) / randomIndex[Math.Min(count, randomIndex.Length) - 1]
        );
    }
}
