using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Studies.Layers;

namespace Siting.Studies.Site;

/// <summary>The [weights] table: factors' weights from a comparison of each pair, by the analytic hierarchy process.</summary>
internal static class PairwiseWeights
{
    private const double MostInconsistency = 0.1;

    /// <summary>The factors with their weights, and a line for the summary.</summary>
    public static (FactorKeys[] Factors, string Note) Apply(Section weights, FactorKeys[] factors, Action<string> warn)
    {
        const string Form = "a list like [[\"slope\", \"road\", 3], ...], where slope matters 3 times as much as road, from 1/9 to 9";
        weights.Allow("pairwise");
        if (Array.Find(factors, factor => factor.Section.Has("weight")) is { } both)
            throw both.Section.Error("weight", "the weights come from [weights].", "Remove this one, or that table.");
        string[] names = [.. factors.Select(factor => factor.Name)];
        double[][] ratios = [.. names.Select(row => names.Select(column => row == column ? 1.0 : 0).ToArray())];
        int Find(string name) =>
            Array.IndexOf(names, name) is >= 0 and int at
                ? at
                : throw weights.Error(
                    "pairwise",
                    $"no factor is named {TextFile.Quote(name)}.",
                    $"Did you mean \"{Spelling.Nearest(name, names)}\"?"
                );
        foreach (
            object item in (weights.Raw("pairwise") ?? throw weights.Missing("pairwise", "pairwise = [[\"slope\", \"road\", 3]]"))
                as List<object>
                ?? throw weights.Wrong("pairwise", Form)
        )
        {
            if (
                item is not (List<object> and [string one, string other, var given])
                || Ratio(given) is not (>= 0.11 and <= 9 and var ratio)
            )
                throw weights.Wrong("pairwise", Form);
            if (ratios[Find(one)][Find(other)] != 0)
                throw weights.Error(
                    "pairwise",
                    $"{TextFile.Quote(one)} and {TextFile.Quote(other)} are compared twice, or are the same.",
                    "Compare each pair once."
                );
            (ratios[Find(one)][Find(other)], ratios[Find(other)][Find(one)]) = (ratio, 1 / ratio);
        }

        if (Array.FindIndex(ratios, row => row.Contains(0)) is >= 0 and int lacking)
            throw weights.Error(
                "pairwise",
                $"{TextFile.Quote(names[lacking])} is not compared with {TextFile.Quote(names[Array.IndexOf(ratios[lacking], 0)])}.",
                "Compare each pair once."
            );
        (double[] shares, double inconsistency) = PrincipalEigenvector(ratios);
        if (inconsistency > MostInconsistency)
            warn(
                $"the pairwise comparisons contradict each other: their consistency ratio is {inconsistency:0.00}, above {MostInconsistency}. Go over them again."
            );
        return (
            [.. factors.Select((factor, at) => factor with { Weight = Math.Round(shares[at], 4) })],
            $"from pairwise comparisons, with a consistency ratio of {inconsistency:0.000}"
        );
    }

    private static double? Ratio(object given) =>
        given is string text && text.Split('/') is [var above, var below]
            ? Selection.Number(above) / Selection.Number(below)
            : given as double?;

    /// <summary>
    /// Weights that add up to 1 from Saaty's pairwise comparisons, as the principal eigenvector, and how inconsistent
    /// the comparisons are against random ones.
    /// </summary>
    /// <param name="ratios">How many times more the factor of the row matters than that of the column.</param>
    public static (double[] Weights, double ConsistencyRatio) PrincipalEigenvector(double[][] ratios)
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
