using NetTopologySuite.Geometries;
using Siting.Formats.Styles;
using Siting.Geo;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Site.Report;

/// <summary>The grid's layers for the page. A large grid is thinned to a bounded size, except around the first site.</summary>
internal sealed class SiteSurface
{
    private const int MostSamples = 3_000_000,
        MostInABand = 700_000,
        MostBytes = 4_000_000,
        SamplesOfAScale = 4999;
    private readonly SiteStudy study;
    private readonly Land land;
    private readonly Window[] windows;

    private readonly int levels;

    private SiteSurface(SiteStudy study, Plane plane, int scenario, Window? near, int step)
    {
        (this.study, land) = (study, study.Context.Land);
        Window whole = new(0, 0, study.Grid.Rows, study.Grid.Columns, step);
        int nearStep = near is null ? step : (int)Math.Ceiling(Math.Sqrt(4.0 * near.Rows * near.Columns / (whole.Across * whole.Down)));
        windows = nearStep < step ? [whole, near! with { Step = nearStep }] : [whole];
        levels = step == 1 ? 1000 : 200;
        double[] weights = study.Weights(scenario);
        Factor[] factors = study.Factors;
        double Weighted(int cell)
        {
            double sum = land.ClosedBy[cell] == 0 ? 0 : double.NaN;
            for (int factor = 0; factor < factors.Length; factor++)
                sum += weights[factor] * factors[factor].Values[cell];
            return sum;
        }

        Overall = Shade("all factors together", "", Weighted, !study.Maximises);
        Factors =
        [
            .. factors
                .AsParallel()
                .AsOrdered()
                .Select(
                    (factor, at) =>
                        factor.Reading.Values is null
                            ? Shade(factor.Name, factor.Reading.Unit, cell => factor.Values[cell], !study.PrefersMore(at, weights[at]))
                            : Shade($"score for {factor.Name}", "", cell => factor.Values[cell], !study.PrefersMore(at, weights[at]))
                ),
        ];
        Closed = Mask("Closed land", cell => land.ClosedBy[cell] != 0);
        Rules = [.. land.Exclusions.AsParallel().AsOrdered().Select((rule, at) => Mask(rule.InWords, land.Closes(at)))];
        IEnumerable<Band> readings = Readings(study)
            .AsParallel()
            .AsOrdered()
            .Select(reading => Numbers(reading.Title, reading.Unit, cell => reading.Values![cell]));
        Placement place = study.Place;
        (Coordinate corner, Coordinate right, Coordinate below) = (
            plane.At(place.X, place.Y),
            plane.At(place.X + place.CellWidth, place.Y),
            plane.At(place.X, place.Y + place.CellHeight)
        );
        Surface = new Surface(
            [right.X - corner.X, right.Y - corner.Y, below.X - corner.X, below.Y - corner.Y, corner.X, corner.Y],
            windows,
            [.. Rules, .. readings, .. Factors.Select(factor => factor.Band), Overall.Band]
        );
    }

    public Surface Surface { get; }

    public Shading Overall { get; }

    public Shading[] Factors { get; }

    public Band Closed { get; }

    public Band[] Rules { get; }

    /// <param name="near">The block around the site.</param>
    public static SiteSurface Of(SiteStudy study, Plane plane, int scenario, Window? near)
    {
        double bands = 1 + study.Factors.Length + Readings(study).Count() + (study.Context.Land.Exclusions.Count / 4.0);
        int step = (int)Math.Ceiling(Math.Sqrt(study.Context.Land.ClosedBy.Length / Math.Min(MostInABand, MostSamples / bands)));
        while (true)
        {
            var made = new SiteSurface(study, plane, scenario, near, step);
            if (made.Surface.Bands.Append(made.Closed).SelectMany(band => band.Values).Sum(column => column.Data.Length) <= MostBytes)
                return made;
            step += 1 + (step / 3);
        }
    }

    private static IEnumerable<LayerValues> Readings(SiteStudy study) =>
        study
            .Factors.Select(factor => factor.Reading)
            .Concat(study.Context.OtherReadings)
            .Where(reading => reading.Values is not null)
            .DistinctBy(reading => (reading.Name, reading.IsOwnRaster));

    private Band Mask(string name, Func<int, bool> isSet) =>
        new(name, Array.ConvertAll(windows, window => window.Sample(study.Grid.Columns, cell => isSet(cell) ? 1 : 0, 1)), IsRule: true);

    // The step tells apart the bulk of the values, and does not round the small ones away where a few are huge.
    private Band Numbers(string name, string unit, Func<int, double> value)
    {
        double[] sample = Sample(value, onlyOpen: false),
            sizes = [.. sample.Where(one => one != 0).Select(Math.Abs).DefaultIfEmpty(1).Order()];
        (double low, double high) = PercentileStretch.Ends(sample);
        double range = high - low,
            step = Column.RoundStep(Math.Min(range > 0 ? range / levels : double.MaxValue, sizes[sizes.Length / 5] / 20));
        return new Band(name, Array.ConvertAll(windows, window => window.Sample(study.Grid.Columns, value, Math.Min(1, step))), unit);
    }

    private Shading Shade(string name, string unit, Func<int, double> value, bool isLowGood)
    {
        double[] sample = Sample(value, onlyOpen: true);
        (double low, double high) = PercentileStretch.Ends(sample);
        bool Passes(double end, int way)
        {
            for (int cell = 0; cell < land.ClosedBy.Length; cell++)
            {
                if (land.ClosedBy[cell] == 0 && way * (value(cell) - end) > 0)
                    return true;
            }

            return false;
        }

        string Text(double end) => (high - low > Math.Abs(end) / 10 ? Words.Roughly(end) : Words.Number(end)) + unit;
        (string lowText, string highText) = (
            Text(low) + (Passes(low, -1) ? " or less" : ""),
            Text(high) + (Passes(high, 1) ? " or more" : "")
        );
        Ramp ramp = isLowGood
            ? new(high, low, $"worse ({highText})", $"better ({lowText})", Palette.Suitability)
            : new(low, high, $"worse ({lowText})", $"better ({highText})", Palette.Suitability);
        return new Shading(Words.Capital(name), Numbers(name, unit, value), ramp) { Group = "Colour the land by" };
    }

    // Rising, and never empty.
    private double[] Sample(Func<int, double> value, bool onlyOpen)
    {
        int cells = land.ClosedBy.Length,
            count = Math.Min(cells, SamplesOfAScale);
        double[] sample =
        [
            .. Enumerable
                .Range(0, count)
                .Select(at => (int)((long)at * cells / count))
                .Where(cell => !onlyOpen || land.ClosedBy[cell] == 0)
                .Append(Math.Max(0, land.ClosedBy.IndexOf((byte)0)))
                .Select(value)
                .Where(double.IsFinite)
                .DefaultIfEmpty(),
        ];
        Array.Sort(sample);
        return sample;
    }
}
