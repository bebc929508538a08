using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Lists;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Results;

namespace Siting.Studies.Site;

/// <summary>The maps of a site report. A picture has a bounded number of pixels, whatever the grid's size.</summary>
internal sealed class SiteFigures(SiteStudy study, Outcome outcome) : IReportContent
{
    private const int PixelsOfTheOverview = 2_000_000,
        PixelsOfAllSmallMaps = 2_500_000,
        Shades = 64,
        MostOutlines = 25;
    private readonly byte[] closedBy = study.Context.Land.ClosedBy;
    private readonly (double Width, double Height) cell = study.Grid.CellMetres ?? (1, 1);
    private readonly bool isSouthUp = study.Grid.Placement?.CellHeight > 0;

    public string Title =>
        study.Site.Listing is BestOf { Count: 1 } or Shortlist { Count: 1 } or TwoStage ? "Which site is best?" : "Which sites are best?";

    private IReadOnlyList<ListedSite> Sites => study.Sites(outcome);

    private Subarea Whole => new(0, 0, study.Grid.Rows, study.Grid.Columns);

    private int SmallPixels => Math.Min(500_000, PixelsOfAllSmallMaps / (study.Factors.Length + 2));

    public IEnumerable<Figure> Figures()
    {
        double[] weights = study.Weights(Sites[0].Stage);
        double Cost(int at)
        {
            double sum = 0;
            for (int factor = 0; factor < study.Factors.Length; factor++)
                sum += weights[factor] * study.Factors[factor].Values[at];
            return sum;
        }

        yield return Overview(Cost);
        yield return CloseUp(Cost) with
        {
            IsSmall = true,
        };
        if (study.Context.Land.Exclusions.Count > 0)
            yield return Exclusions();
        for (int factor = 0; factor < study.Factors.Length; factor++)
            yield return FactorMap(factor, weights) with
            {
                IsSmall = true,
            };
    }

    private Figure Overview(Func<int, double> cost)
    {
        string outlined =
            Sites.Count == 1 ? "The site is outlined."
            : Sites.Count <= MostOutlines ? "The sites are outlined, with their ranks."
            : $"The first {MostOutlines} sites are outlined.";
        string note = $"The weighted sum of the factors, with the most suitable land in yellow. {outlined}";
        return Shaded("Where it is", note, Whole, PixelsOfTheOverview, cost, !study.Maximises, Sites.Count);
    }

    private Figure CloseUp(Func<int, double> cost)
    {
        int[] first = Sites[0].Cells;
        int columns = study.Grid.Columns,
            margin = 4 + (int)Math.Sqrt(first.Length);
        var near = new Subarea(
            Math.Max(0, (first[0] / columns) - margin),
            Math.Max(0, first.Min(at => at % columns) - margin),
            Math.Min(Whole.Bottom, (first[^1] / columns) + margin + 1),
            Math.Min(columns, first.Max(at => at % columns) + margin + 1)
        );
        string note = Sites.Count == 1 ? "The site and the cells around it." : "The first site and the cells around it.";
        return Shaded("Close-up", note, near, SmallPixels, cost, !study.Maximises, 1);
    }

    private Figure FactorMap(int at, double[] weights)
    {
        int[] first = Sites[0].Cells;
        double Part(int factor) => Math.Abs(weights[factor] * study.Factors[factor].Total(first));
        double whole = Enumerable.Range(0, study.Factors.Length).Sum(Part) + (weights[^1] * study.Site.HalfPerimeter(first));
        string note = $"Weight {Words.Number(weights[at])}, and {Words.Share(Part(at), whole)} of the objective.";
        double[] values = study.Factors[at].Values;
        return Shaded(study.Factors[at].Name, note, Whole, SmallPixels, place => values[place], study.Maximises == weights[at] < 0, 1);
    }

    // The scale leaves out a fiftieth at each end, so that a few extreme cells do not wash out the rest.
    private Figure Shaded(string title, string note, Subarea area, int pixels, Func<int, double> value, bool isLowGood, int outlines)
    {
        int columns = area.Right - area.Left,
            count = (area.Bottom - area.Top) * columns;
        double[] sample =
        [
            .. Enumerable
                .Range(0, Math.Min(count, 4999))
                .Select(at => (int)((long)at * count / Math.Min(count, 4999)))
                .Select(at => ((area.Top + (at / columns)) * study.Grid.Columns) + area.Left + (at % columns))
                .Where(at => closedBy[at] == 0)
                .Append(Sites[0].Cells[0])
                .Select(value),
        ];
        Array.Sort(sample);
        (double worst, double best) = isLowGood
            ? (sample[^(1 + (sample.Length / 50))], sample[sample.Length / 50])
            : (sample[sample.Length / 50], sample[^(1 + (sample.Length / 50))]);
        (double least, double most) = (Math.Min(worst, best), Math.Max(worst, best));
        byte Shade(int at)
        {
            if (closedBy[at] != 0)
                return Shades;
            double shown = value(at);
            (least, most) = (Math.Min(least, shown), Math.Max(most, shown));
            return (byte)(best == worst ? Shades - 1 : Math.Clamp((shown - worst) / (best - worst), 0, 1) * (Shades - 1));
        }

        string End(double end, bool isLow) =>
            Words.Number(isLow ? least : most) == Words.Number(end)
                ? Words.Number(end)
                : $"{(isLow ? "at most" : "at least")} {Words.Number(end)}";

        // Drawing finds the extremes, so it comes before the legend.
        Figure drawn = Draw(title, note, area, pixels, [.. Palette.Steps(Shades), .. Palette.Bytes(Palette.Grey)], Shade, outlines);
        return drawn with
        {
            Ramp = new Ramp($"Worse, {End(worst, !isLowGood)}", $"better, {End(best, isLowGood)}", Palette.Viridis),
            Legend = [new("Excluded", Palette.Grey), new("Site", Palette.Vermilion)],
        };
    }

    private Figure Exclusions()
    {
        Swatch[] rules =
        [
            .. study
                .Context.Land.Exclusions.Select((rule, at) => new Swatch(rule.Rule, Palette.Classes[at % Palette.Classes.Length]))
                .Prepend(new Swatch("Open", "#ffffff")),
        ];
        return Draw(
            "What each rule removed",
            "Land counts under the first rule that excludes it.",
            Whole,
            SmallPixels,
            [.. rules.SelectMany(rule => Palette.Bytes(rule.Colour))],
            at => closedBy[at],
            1
        ) with
        {
            Legend = rules,
            IsSmall = true,
        };
    }

    private Figure Draw(string title, string note, Subarea area, int pixels, byte[] palette, Func<int, byte> colour, int outlines)
    {
        (int rows, int columns) = (area.Bottom - area.Top, area.Right - area.Left);
        double shrink = Math.Max(1, Math.Sqrt((double)rows * columns / pixels));
        (int height, int width) = (Math.Max(1, (int)(rows / shrink)), Math.Max(1, (int)(columns / shrink)));
        int CellAt(int x, int y) =>
            ((area.Top + (int)(((isSouthUp ? height - 1 - y : y) + 0.5) * rows / height)) * study.Grid.Columns)
            + area.Left
            + (int)((x + 0.5) * columns / width);
        double North(double row) => (isSouthUp ? row : -row) * cell.Height;
        double[] bounds =
        [
            area.Left * cell.Width,
            Math.Min(North(area.Top), North(area.Bottom)),
            area.Right * cell.Width,
            Math.Max(North(area.Top), North(area.Bottom)),
        ];
        Area Outline(ListedSite site) =>
            new(
                outlines > 1 ? $"{site.Rank}" : "",
                [
                    .. Rasteriser
                        .Paths(SiteFeatures.Outline(site.Cells, study.Grid.Columns))
                        .Select(ring => ring.Select(point => new[] { point.X * cell.Width, North(point.Y) }).ToArray()),
                ]
            );
        return new Figure(title, note, bounds, study.Grid.CellMetres is null ? null : 1)
        {
            Picture = new Picture(Png.Encode(width, height, palette, (x, y) => colour(CellAt(x, y))), bounds),
            Areas = [.. Sites.Take(Math.Min(outlines, MostOutlines)).Select(Outline)],
        };
    }
}
