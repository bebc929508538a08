using NetTopologySuite.Geometries;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.Rules;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Site.Report;

/// <summary>The first page of a site report.</summary>
internal sealed class SiteBrief(SiteStudy study, IReadOnlyList<ListedSite> sites, Plane plane, SiteScores scores)
{
    private const int MostNames = 5;
    private readonly Whereabouts whereabouts = new(plane, study.Context.Backdrop);

    private int[] Cells => sites[0].Cells;

    public Brief Write() => new(Question(), Answer(), $"{Words.Capital(Where(Cells, most: 4))}.{Centre()}", Why(), Objective());

    /// <param name="most">Of the landmarks that are named.</param>
    public string Where(int[] cells, int most)
    {
        int[][] parts = study.Parts(cells);
        return parts.Length < 2 ? WhereOne(cells, most, " of the study area")
            : parts.Length > MostNames ? $"in {parts.Length} places{(cells == Cells ? ", each of which has a close-up further on" : "")}"
            : string.Join("; ", parts.Select((site, at) => $"site {at + 1} is {WhereOne(site, parts.Length > 3 ? 0 : 1, "")}"));
    }

    private string WhereOne(int[] cells, int most, string ofWhat)
    {
        var shape = new Polygon(
            new LinearRing([.. ((Polygon)study.Outline(cells)).Shell.Coordinates.Select(point => plane.At(point.X, point.Y))])
        );
        string part = $"in {plane.Part(shape.Centroid.Coordinate)}{ofWhat}",
            landmarks = Words.List(whereabouts.Of(shape).Take(most));
        return study.Grid.Placement is null ? AsCell(cells)
            : landmarks == "" ? part
            : $"{part}, with its edge {landmarks}";
    }

    private string AsCell(int[] cells) =>
        SiteSummary.Centre(study.Grid, cells) is [var row, var column] ? $"around row {row} and column {column} of the grid" : "";

    private string Question()
    {
        SiteShape shape = study.Site.Shape;
        double? each = study.Hectares(Cells) / Cells.Length;
        string Amount(int cells) => each is null ? $"{cells:N0}" : Words.Number(cells * each.Value);
        string Between(int least, int most) =>
            string.Join(" to ", new[] { least, most }.Distinct().Select(Amount))
            + (each is null ? $" {Words.Plural("cell", most)}" : " ha");
        string size = Between(shape.MinCells, shape.MaxCells);
        string[] rules = [.. study.Context.Land.Exclusions.Where(rule => !rule.IsImplied).Select(rule => rule.InWords)];
        IEnumerable<string> totals = study.Site.Rules.Totals.Select(total =>
            $" The total of {study.Factors[total.Factor].Name} must be "
            + Words.List([.. Limit("at least", total.Least), .. Limit("at most", total.Most)])
            + "."
        );
        string which = study.Site.Several is { } several
            ? $"{several.Count} connected pieces of land of {size} each, {SiteSummary.Apart(study)}{(several.Total.Max == int.MaxValue ? "" : $" and with {Between(several.Total.Min, several.Total.Max)} in all")}, are best together"
            : $"connected piece of land of {size} is best";
        return $"Which {which}{(study.Site.IsMean ? " for the size" : "")}, weighing {Words.List(scores.Terms.Select(scores.Name), MostNames)}?"
            + (
                rules is []
                    ? ""
                    : $" Ruled out: {string.Join("; ", rules.Take(MostNames + 1))}{(rules.Length > MostNames + 1 ? $"; and {rules.Length - MostNames - 1} more" : "")}."
            )
            + string.Concat(totals)
            + (shape.Cap(Cells.Length) == SiteShape.NoCap ? "" : " The length of its outline is limited.")
            + (study.Site.Rules.MinWidth == 1 ? "" : $" No part may be narrower than {study.Width(study.Site.Rules.MinWidth)}.")
            + (ShapeLimits() is [] ? "" : $" Its shape may have {Words.List(ShapeLimits())}.")
            + (study.Site.Rules.MustInclude is [] ? "" : " It must include the marked cells.");

        static string[] Limit(string words, double limit) => double.IsFinite(limit) ? [$"{words} {Words.InFull(limit)}"] : [];
    }

    private string[] ShapeLimits()
    {
        SiteRules rules = study.Site.Rules;
        string?[] limits =
        [
            rules.MaxCorners is { } corners ? $"at most {Words.Count(corners, "top left corner")}" : null,
            rules.MaxBridge is { } bridge ? $"no thin neck longer than {Words.Count(bridge, "cell")}" : null,
            rules.MaxReachX is { } across ? $"no cell over {Words.Count(across, "column")} from its top cell" : null,
            rules.MaxReachY is { } down ? $"no cell over {Words.Count(down, "row")} below its top cell" : null,
            rules.AllowsHoles ? null : "no hole",
        ];
        return [.. limits.OfType<string>()];
    }

    private string Answer() =>
        sites.Count == 1
            ? study.Site.Several is { } several
                ? $"The {several.Count} sites, of {study.SizeInWords(Cells)} in all, that are outlined on the map."
                : $"The site of {study.SizeInWords(Cells)} that is outlined on the map."
            : study.Site.Listing switch
            {
                Scenarios =>
                    $"{Words.Capital(study.Entry)} 1, of {study.SizeInWords(Cells)}, under the weights \"{study.Context.Scenarios[sites[0].Stage]}\". Other weights are compared further on.",
                Noninferior =>
                    $"A choice among {sites.Count:N0} sites, each better than the others in some way. This page tells of site 1, of {study.SizeInWords(Cells)}.",
                _ =>
                    $"{Words.Capital(study.Entry)} 1 on the map, of {study.SizeInWords(Cells)}. It is compared with {Words.Count(sites.Count - 1, "alternative")} further on.",
            };

    private string Centre()
    {
        Point centre = study.Outline(Cells).Centroid;
        return study.Site.Several is null && plane.LonLat(centre.X, centre.Y) is var (lon, lat)
            ? $" Its centre is at {Math.Abs(lat):0.0000}° {(lat < 0 ? "S" : "N")}, {Math.Abs(lon):0.0000}° {(lon < 0 ? "W" : "E")}."
            : "";
    }

    private string? Why()
    {
        const int MostReasons = 3;
        (int Factor, double Lead)[] leads =
        [
            .. study
                .Factors.Select((_, factor) => (Factor: factor, Lead: scores.LeadOnAverage(factor, Cells)))
                .OrderByDescending(each => each.Lead),
        ];
        double noise = scores.Noise(Cells);
        string Reasons(IEnumerable<(int Factor, double Lead)> chosen) =>
            Words.List(
                chosen
                    .Take(MostReasons)
                    .Select(each => $"{scores.Name(each.Factor)} ({scores.Against(each.Factor, Cells, scores.OpenLand)})")
            );
        (string gains, string losses) = (
            Reasons(leads.Where(each => each.Lead > noise)),
            Reasons(leads.Reverse().Where(each => each.Lead < -noise))
        );
        string best =
            study.Site.Listing is Noninferior
                ? ""
                : $"Its scores add up {(study.Maximises ? "highest" : "lowest")}{(sites[0].IsProved && study.Site.Listing is not TwoStage ? "" : " of those found")}. ";
        return gains == ""
            ? null
            : $"{best}Taking its average against that of the land left open, it gains on {gains}{(losses == "" ? "" : $". It loses on {losses}")}.";
    }

    private string Objective() =>
        $"The objective is a {study.Entry}'s weighted scores added up{(study.Site.IsMean ? " and divided by its number of cells" : "")}, and {(study.Maximises ? "higher" : "lower")} is better.";
}
