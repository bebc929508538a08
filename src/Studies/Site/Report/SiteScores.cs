using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Site.Report;

/// <summary>What each factor gives a site, under the first site's weights and in the layer's own unit.</summary>
internal sealed class SiteScores(SiteStudy study, ListedSite first)
{
    private const int MostAveraged = 1_000_003;
    private readonly double[] weights = study.Weights(first.Stage);

    /// <summary>The factors, and then the outline if its length costs anything.</summary>
    public IEnumerable<int> Terms => Enumerable.Range(0, study.Factors.Length + (weights[^1] > 0 ? 1 : 0));

    /// <summary>A difference from this site that is too small to speak of.</summary>
    public double Noise(int[] cells) => 1e-9 * Terms.Sum(term => Math.Abs(Part(term, cells)));

    /// <summary>All of it, or of a large grid an even sample.</summary>
    public int[] OpenLand => field ??= SampleOpenLand();

    /// <summary>Such as "12 to 80 m", or "class 1, 2".</summary>
    public static string Range(LayerValues reading, double[] values)
    {
        const int MostClasses = 4;
        double[] known = Array.FindAll(values, double.IsFinite);
        return known is [] ? "none"
            : reading is { HasClasses: true, ClassNames: not null }
                ? Words.List(known.Distinct().Order().Select(reading.NameOf), MostClasses)
            : reading.HasClasses ? $"class {Words.List(known.Distinct().Order().Select(Words.Number), MostClasses)}"
            : reading.IsDirection
                ? Words.List(known.CountBy(Facing).OrderByDescending(each => each.Value).Select(each => each.Key), MostClasses)
            : string.Join(" to ", new[] { known.Min(), known.Max() }.Select(Words.Roughly).Distinct()) + reading.Unit;
    }

    public static double[] ValuesOf(Factor factor, int[] cells) =>
        Array.ConvertAll(cells, cell => factor.Reading.Values?[cell] ?? factor.Values[cell]);

    public string Name(int term) => term < study.Factors.Length ? study.Factors[term].Name : "a compact shape";

    public double Weight(int term) => term < study.Factors.Length ? weights[term] : study.InUsersSign(weights[^1]);

    /// <summary>A term's part in the objective, in the user's sign.</summary>
    public double Part(int term, int[] cells) =>
        Weight(term) * (term < study.Factors.Length ? study.Factors[term].Total(cells) : study.Site.HalfPerimeter(cells)) / Divisor(cells);

    /// <summary>By how much a term is better on one site than on another.</summary>
    public double Lead(int term, int[] cells, int[] other) =>
        term < study.Factors.Length
            ? Gain(term, (study.Factors[term].Total(cells) / Divisor(cells)) - (study.Factors[term].Total(other) / Divisor(other)))
            : study.InUsersSign(Part(term, other) - Part(term, cells));

    /// <summary>The same against as many cells of average open land. For factors only.</summary>
    public double LeadOnAverage(int factor, int[] cells) =>
        Gain(factor, study.Factors[factor].Total(cells) - (cells.Length * OpenLand.Average(cell => study.Factors[factor].Values[cell])));

    /// <summary>A term's mean in its own unit, or its most common class.</summary>
    /// <param name="like">Cells whose most common class is counted instead.</param>
    public string Typical(int term, int[] cells, int[]? like = null)
    {
        if (term == study.Factors.Length)
            return study.PerimeterMetres(cells) is { } metres
                ? $"{metres:N0} m round"
                : $"{2 * study.Site.HalfPerimeter(cells):N0} cell sides round";
        Factor factor = study.Factors[term];
        double[] values = ValuesOf(factor, cells);
        if (factor.Reading.IsDirection && ValuesOf(factor, like ?? cells).CountBy(Facing).MaxBy(each => each.Value).Key is var way)
            return $"{100.0 * values.Count(degrees => Facing(degrees) == way) / values.Length:0}% {(way == "flat" ? way : $"facing {way}")}";
        return
            factor.Reading.HasClasses && ValuesOf(factor, like ?? cells).CountBy(value => value).MaxBy(each => each.Value).Key is var common
            ? $"{100.0 * values.AsSpan().Count(common) / values.Length:0}% {factor.Reading.NameOf(common)}"
            : Words.Roughly(values.Average()) + factor.Reading.Unit + (factor.Reading.IsDistance ? " away" : "");
    }

    public string Against(int term, int[] cells, int[] other) => $"{Typical(term, cells)}, against {Typical(term, other, like: cells)}";

    // Directions have no mean, so they are counted by quarter.
    private static string Facing(double degrees) =>
        degrees < 0 ? "flat" : ((string[])["north", "east", "south", "west"])[(int)((degrees + 45) / 90) % 4];

    private double Gain(int factor, double more) => Math.Abs(weights[factor]) * (study.PrefersMore(factor, weights[factor]) ? more : -more);

    private int Divisor(int[] cells) => study.Site.IsMean ? cells.Length : 1;

    private int[] SampleOpenLand()
    {
        byte[] closedBy = study.Context.Land.ClosedBy;
        int every = ((study.Context.Land.OpenCells - 1) / MostAveraged) + 1;
        List<int> open = [];
        for (int cell = 0, seen = 0; cell < closedBy.Length; cell++)
        {
            if (closedBy[cell] == 0 && seen++ % every == 0)
                open.Add(cell);
        }

        return [.. open];
    }
}
