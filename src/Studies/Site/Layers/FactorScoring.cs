using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.Studies.Layers;

namespace Siting.Studies.Site.Layers;

/// <summary>The keys that turn a layer into a factor's scores.</summary>
internal static class FactorScoring
{
    private static readonly string[] Rules = ["curve", "classes", "rescale"];

    /// <summary>Whether a factor's values are turned into scores, which have no unit.</summary>
    public static bool HasRule(Section factor) => Array.Exists(Rules, factor.Has);

    /// <summary>A factor's scores. Classes and ranges are taken from the land that the rules and the factors before it leave open.</summary>
    public static double[] Of(Section factor, double[] values, Unit? unit, bool mayOverwrite, Land land)
    {
        string[] given = Array.FindAll(Rules, factor.Has);
        if (given.Length > 1)
            throw factor.Error(given[1], $"both {given[0]} and {given[1]} give the score.", "Keep one.");
        if (given.Length == 0)
            return mayOverwrite ? values : [.. values];
        IEnumerable<double> open = values.Where((value, cell) => land.ClosedBy[cell] == 0 && !double.IsNaN(value));
        Func<double, double> score = given[0] switch
        {
            "curve" => Curve(factor, unit),
            "classes" => ByClass(factor, open),
            _ => Rescale(factor, open),
        };
        double[] scores = mayOverwrite ? values : new double[values.Length];
        Parallel.ForEach(System.Collections.Concurrent.Partitioner.Create(0, values.Length), range =>
        {
            for (int cell = range.Item1; cell < range.Item2; cell++)
                scores[cell] = score(values[cell]);
        });
        return scores;
    }

    /// <summary>What is doubtful in the way that a factor scores directions, if anything.</summary>
    public static string? DoubtOfDirections(Section factor, double[] values, Land land) =>
        factor.Has("classes") ? null
        : factor.Raw("curve") is not List<object> points
            ? "it scores degrees as amounts, so 1 and 359 are far apart though both face north. Give it a curve, such as [[-1, 50], [0, 100], [180, 1], [360, 100]]."
        : points is [List<object> and [double and > Slope.Flat, ..], ..]
        && values.Where((value, cell) => value == Slope.Flat && land.ClosedBy[cell] == 0).Any()
            ? "flat ground has the aspect -1, and gets the curve's first score. To choose its score, start the curve at -1."
        : null;

    private static Func<double, double> Curve(Section factor, Unit? unit)
    {
        double Value(object given) =>
            given is string text && Quantity.Parse(text) is { } length
                ? length.In(unit) ?? throw factor.Unrelated("curve", unit)
                : given as double? ?? double.NaN;
        (double X, double Y)[] points = factor.Raw("curve") is List<object> items
            ? [.. items.Select(item => item is List<object> and [var x, double y] ? (Value(x), y) : (double.NaN, double.NaN))]
            : [];
        return
            points.Length > 1
            && points.All(point => double.IsFinite(point.X + point.Y))
            && points.Zip(points.Skip(1)).All(pair => pair.First.X < pair.Second.X)
            ? PiecewiseLinear(points)
            : throw factor.Wrong("curve", "two or more points [value, score], with rising values, such as [[0, 1], [1000, 100]]");
    }

    private static Func<double, double> Rescale(Section factor, IEnumerable<double> open)
    {
        if (factor.Numbers("rescale") is not [var first, var last])
            throw factor.Wrong("rescale", "the scores of the least and the greatest value, such as [1, 100]");
        (double least, double most) = open.Aggregate((double.MaxValue, double.MinValue), (range, value) =>
            (Math.Min(range.Item1, value), Math.Max(range.Item2, value))
        );
        return PiecewiseLinear(least < most ? [(least, first), (most, last)] : [(0, first)]);
    }

    private static Func<double, double> ByClass(Section factor, IEnumerable<double> open)
    {
        const int MostListed = 20;
        Section table = factor.Table("classes")!;
        Dictionary<double, double> scores = [];
        foreach (string key in table.Keys)
        {
            double value = Selection.Number(key)
                ?? throw table.Error(
                    key,
                    $"the class {TextFile.Quote(key)} is no number.",
                    "Write them like: classes = { 1 = 100, 2 = 40 }"
                );
            foreach (double form in Classes.Forms(value))
                scores[form] = table.Number(key)!.Value;
        }

        double[] unscored = [.. open.Where(value => !scores.ContainsKey(value)).Distinct().Take(MostListed + 1).Order()];
        return unscored.Length == 0
            ? value => scores.GetValueOrDefault(value, double.NaN)
            : throw factor.Error(
                "classes",
                $"the open land has classes with no score: {string.Join(", ", unscored.Take(MostListed))}{(unscored.Length > MostListed ? " and more" : "")}.",
                "Score or exclude each. A layer of classes needs resample = \"nearest\"."
            );
    }

    /// <summary>Straight between the points, which rise in x, and flat beyond them. NaN stays NaN.</summary>
    private static Func<double, double> PiecewiseLinear((double X, double Y)[] points) =>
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
}
