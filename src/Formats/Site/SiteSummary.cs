using Siting.Formats.Results;
using Siting.SearchCore.Site;

namespace Siting.Formats.Site;

/// <summary>Tells a planner about a site, or why there is none.</summary>
internal static class SiteSummary
{
    public static IEnumerable<string> Describe(SiteStudy study, int[] cells)
    {
        int columns = study.Grid.Columns,
            half = study.Site.HalfPerimeter(cells);
        (int top, int bottom) = (cells[0] / columns, cells[^1] / columns);
        (int left, int right) = (cells.Min(cell => cell % columns), cells.Max(cell => cell % columns));
        string size = Words.Count(cells.Length, "cell"),
            outline = $"half perimeter {half}, against {SiteShape.LeastHalfPerimeter(cells.Length)} for the squarest shape";
        if (study.Grid.CellMetres is var (width, height))
        {
            HashSet<int> site = [.. cells];
            int topEdges = cells.Count(cell => !site.Contains(cell - columns));
            size =
                $"{cells.Length * width * height / 10_000:#,0.####} ha ({size} of {width:0.##} x {height:0.##} m"
                + (study.Grid.Crs?.MetresPerUnit is null ? ", taking the map unit for a metre)" : ")");
            outline = $"{2 * ((topEdges * width) + ((half - topEdges) * height)):#,0.#} m ({outline})";
        }

        yield return Words.Field("Size", size);
        yield return Words.Field("Perimeter", outline);
        if (study.Grid.Placement is { } place)
        {
            string digits = study.Grid.Crs is { IsGeographic: true } ? "0.######" : "0.##";
            string Pair(double a, double b) => $"{Math.Min(a, b).ToString(digits)} to {Math.Max(a, b).ToString(digits)}";
            (double x, double y) = place.At(cells.Average(cell => cell / columns) + 0.5, cells.Average(cell => cell % columns) + 0.5);
            ((double X, double Y) first, (double X, double Y) last) = (place.At(top, left), place.At(bottom + 1, right + 1));
            yield return Words.Field(
                "Centre",
                $"x {x.ToString(digits)}, y {y.ToString(digits)}{(study.Grid.Crs?.Epsg is { } code ? $" (EPSG:{code})" : "")}"
            );
            yield return Words.Field("Extent", $"x {Pair(first.X, last.X)}, y {Pair(first.Y, last.Y)}");
        }

        yield return Words.Field("Cells", $"rows {top} to {bottom}, columns {left} to {right}, counted from 0 at the top left");
        yield return Words.Field("Land", Land(study));
        if (study.Context.HasDefaultShape)
            yield return Words.Field("Shape", "no shape key was given, so the default applies: perimeter_slack = \"10%\"");
        yield return "";
        foreach (string line in Shares(study, cells, half))
            yield return line;
    }

    public static string WhyInfeasible(SiteStudy study)
    {
        SiteShape shape = study.Site.Shape;
        int largest = study.Site.LargestPatch(),
            least = SiteShape.LeastHalfPerimeter(shape.MinCells);
        string wanted = Words.Count(shape.MinCells, "cell");
        if (largest < shape.MinCells)
            return $"The site needs {wanted}, but the largest connected patch of open land has {largest:N0}. {Land(study)}. Ask for a smaller site, or open more land.";
        if (shape.MaxHalfPerimeter < least)
            return $"No shape of {wanted} has a half perimeter below {least}, and max_half_perimeter is {shape.MaxHalfPerimeter}. Raise it, or ask for a smaller site.";
        return $"The open land holds no site of {wanted}{(shape.MaxCells > shape.MinCells ? " or more" : "")} compact enough: the half perimeter may be at most {shape.Cap(shape.MinCells)} at that size"
            + $"{(study.Context.HasDefaultShape ? ", by the default perimeter_slack = \"10%\"" : "")}. The largest patch has {Words.Count(largest, "cell")}. {Land(study)}. "
            + "Raise perimeter_slack or max_half_perimeter, or use compactness in their place.";
    }

    private static string Land(SiteStudy study)
    {
        int all = study.Grid.Rows * study.Grid.Columns;
        return $"{all - study.Context.Exclusions.Sum(exclusion => exclusion.Cells):N0} of {all:N0} cells are open"
            + string.Concat(
                study.Context.Exclusions.Select(exclusion => $"; {TextFile.Printable(exclusion.Rule)} removed {exclusion.Cells:N0}")
            );
    }

    // Shares are of the terms' sizes, so that they add up to 100% when terms differ in sign.
    private static IEnumerable<string> Shares(SiteStudy study, int[] cells, int half)
    {
        double compactness = study.Site.Shape.Compactness;
        List<(string Name, double Weight, double Total, string Mean)> terms =
        [
            .. study.Factors.Select(factor =>
                (factor.Name, factor.Weight, factor.Total(cells), Words.Number(factor.Total(cells) / cells.Length))
            ),
        ];
        if (compactness > 0)
            terms.Add(("(half perimeter)", study.Maximises ? -compactness : compactness, half, ""));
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
