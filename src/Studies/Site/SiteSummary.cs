using Siting.Formats;
using Siting.Geo;
using Siting.SearchCore.Models.Site;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Site;

/// <summary>Tells a planner about a site.</summary>
internal static class SiteSummary
{
    public static IEnumerable<Line> Describe(SiteStudy study, ListedSite listed)
    {
        int[] cells = listed.Cells;
        foreach (Line line in study.Site.Several is null ? One(study, cells) : SeveralSummary.Describe(study, listed))
            yield return line;
        if (study.Site.Rules.MinWidth > 1)
            yield return Words.Field("Width", $"at least {study.Width(study.Site.Rules.MinWidth)} throughout");
        if (study.Site.IsMean)
            yield return Words.Field("Objective", $"the mean for each cell: the weighted total below, divided by {cells.Length:N0}");
        if (study.Context.WeightsNote is { } note)
            yield return Words.Field("Weights", note);
        foreach (string read in study.Context.Notes)
            yield return Words.Field("Read", read);
        if (study.Context.HasDefaultShape)
            yield return Words.Field("Shape", "no shape key was given, so the default applies: perimeter_slack = \"10%\"");
        yield return "";
        foreach (Line line in Rules(study))
            yield return line;
        yield return "";
        foreach (Line line in Shares(study, cells, study.Site.HalfPerimeter(cells), study.Weights(listed.Stage)))
            yield return line;
    }

    /// <summary>How several sites keep apart.</summary>
    public static string Apart(SiteStudy study) =>
        study.MetresApart is { } metres ? $"at least {Words.Number(metres)} m apart" : "sharing no side";

    /// <summary>The names of the two parts of a <see cref="Centre"/>.</summary>
    public static string[] Axes(Grid grid) => grid.Placement is null ? ["row", "column"] : ["x", "y"];

    /// <summary>In map coordinates, or else as row and column.</summary>
    public static string[] Centre(Grid grid, int[] cells)
    {
        (double row, double column) = (cells.Average(cell => cell / grid.Columns), cells.Average(cell => cell % grid.Columns));
        return grid.Placement?.At(row + 0.5, column + 0.5) is var (x, y)
            ? [x.ToString(Digits(grid)), y.ToString(Digits(grid))]
            : [$"{row:0.#}", $"{column:0.#}"];
    }

    /// <summary>A line for each rule, with what it removed and what is left: in hectares, or in cells if those have no size.</summary>
    public static IEnumerable<Line> Rules(SiteStudy study)
    {
        Land land = study.Context.Land;
        (double[] amounts, string unit) = Areas(study, land.ClosedBy);
        string Left(int rules) => Words.Number(amounts[0] + amounts.Skip(rules + 1).Sum());
        return Words.Table(
            ["Land", $"Removed, {unit}", $"Left, {unit}"],
            [
                ["the whole grid", "", Left(0)],
                .. land.Exclusions.Select((rule, at) => new[] { rule.Rule, Words.Number(amounts[at + 1]), Left(at + 1) }),
            ]
        );
    }

    /// <summary>How much land has each label, from 0 to the number of rules.</summary>
    public static (double[] Amounts, string Unit) Areas(SiteStudy study, byte[] labels)
    {
        (double each, string unit) = study.Grid.Cell is { } cell ? (cell.Area / 10_000, "ha") : (1, "cells");
        int count = study.Context.Land.Exclusions.Count + 1;
        return study.Grid.Placement is not null && Ground.Of(study.Grid) is { Scale.System: not null } ground
            ? (Array.ConvertAll(ground.Areas(labels)[..count], area => area / 10_000), unit)
            : ([.. Enumerable.Range(0, count).Select(label => labels.AsSpan().Count((byte)label) * each)], unit);
    }

    public static string Land(SiteStudy study) =>
        $"{study.Context.Land.OpenCells:N0} of {study.Context.Land.ClosedBy.Length:N0} cells are open"
        + string.Concat(
            study.Context.Land.Exclusions.Select(exclusion => $"; {TextFile.Printable(exclusion.Rule)} removed {exclusion.Cells:N0}")
        );

    private static IEnumerable<Line> One(SiteStudy study, int[] cells)
    {
        int columns = study.Grid.Columns,
            half = study.Site.HalfPerimeter(cells);
        (int top, int bottom) = (cells[0] / columns, cells[^1] / columns);
        (int left, int right) = (cells.Min(cell => cell % columns), cells.Max(cell => cell % columns));
        string size = Words.Count(cells.Length, "cell"),
            outline = $"half perimeter {half}, against {SiteShape.LeastHalfPerimeter(cells.Length)} for the squarest shape";
        if (study.CellOf(cells) is var (width, height, _, _))
        {
            size =
                $"{study.Hectares(cells):#,0.####} ha ({size} of {width:0.##} x {height:0.##} m"
                + (
                    Ground.Of(study.Grid).Scale.System is not null ? " on the ground)"
                    : study.Grid.Crs?.MetresPerUnit is null ? ", taking the map unit for a metre)"
                    : ")"
                );
            outline = $"{study.PerimeterMetres(cells):#,0.#} m ({outline})";
        }

        yield return Words.Field("Size", size);
        yield return Words.Field("Perimeter", outline);
        if (study.Grid.Placement is { } place)
        {
            string digits = Digits(study.Grid);
            string Pair(double a, double b) => $"{Math.Min(a, b).ToString(digits)} to {Math.Max(a, b).ToString(digits)}";

            ((double X, double Y) first, (double X, double Y) last) = (place.At(top, left), place.At(bottom + 1, right + 1));
            string[] centre = Centre(study.Grid, cells);
            yield return Words.Field(
                "Centre",
                $"x {centre[0]}, y {centre[1]}{(study.Grid.Crs?.Epsg is { } code ? $" (EPSG:{code})" : "")}"
            );
            yield return Words.Field("Extent", $"x {Pair(first.X, last.X)}, y {Pair(first.Y, last.Y)}");
        }

        yield return Words.Field("Cells", $"rows {top} to {bottom}, columns {left} to {right}, counted from 0 at the top left");
    }

    private static string Digits(Grid grid) => grid.Crs is { IsGeographic: true } ? "0.######" : "0.##";

    // Shares are of the terms' sizes, so that they add up to 100% when terms differ in sign.
    private static IEnumerable<Line> Shares(SiteStudy study, int[] cells, int half, double[] weights)
    {
        double compactness = weights[^1];
        List<(string Name, double Weight, double Total, string Mean)> terms =
        [
            .. study.Factors.Select(
                (factor, at) => (factor.Name, weights[at], factor.Total(cells), Words.Number(factor.Total(cells) / cells.Length))
            ),
        ];
        if (compactness > 0)
            terms.Add(("(half perimeter)", study.InUsersSign(compactness), half, ""));
        double whole = terms.Sum(term => Math.Abs(term.Weight * term.Total));
        return Words.Table(
            ["Factor", "Weight", "Cell mean", "Total", "Weighted", "Share"],
            terms.Select(term =>
                new[]
                {
                    term.Name,
                    Words.Number(term.Weight),
                    term.Mean,
                    Words.Number(term.Total),
                    Words.Number(term.Weight * term.Total),
                    Words.Share(Math.Abs(term.Weight * term.Total), whole),
                }
            )
        );
    }
}
