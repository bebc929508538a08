using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Joint;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Site;

/// <summary>Tells a planner about sites that were chosen together.</summary>
internal static class SeveralSummary
{
    public static IEnumerable<Line> Describe(SiteStudy study, ListedSite listed)
    {
        int[][] parts = study.Parts(listed.Cells);
        string[] Area(int[] cells) => study.Hectares(cells) is { } hectares ? [Words.Number(hectares)] : [];
        string[] header =
        [
            "Site",
            "Objective",
            "Cells",
            .. Area(parts[0]).Select(_ => "ha"),
            "Half perimeter",
            .. study.Factors.Select(factor => factor.Name),
            .. SiteSummary.Axes(study.Grid).Select(axis => $"Centre {axis}"),
        ];
        string[] Row(int[] cells, int at) =>
            [
                $"{at + 1}",
                Words.Number(study.ObjectiveOf(cells, listed.Stage)),
                $"{cells.Length:N0}",
                .. Area(cells),
                $"{study.Site.HalfPerimeter(cells)}",
                .. study.Factors.Select(factor => Words.Number(factor.Total(cells))),
                .. SiteSummary.Centre(study.Grid, cells),
            ];
        foreach (Line line in Words.Table(header, parts.Select(Row)))
            yield return line;
        yield return "";
        string size = Words.Count(listed.Cells.Length, "cell");
        yield return Words.Field(
            "Together",
            $"{parts.Length} sites, {SiteSummary.Apart(study)}, with {(Area(listed.Cells) is [var area] ? $"{area} ha ({size})" : size)} in all"
        );
    }

    /// <summary>What choosing together gains over a shortlist. Null if the two were not compared.</summary>
    public static string? Gain(SiteStudy study, Outcome outcome)
    {
        if (study.PostOptimalityOf(outcome).OneByOne is not { } sites)
            return null;
        Several several = study.Site.Several!;
        string shortlist =
            $"A shortlist, which takes the best site{(several.Total == Several.AnyTotal ? "" : " of an equal share")} and then the best that is left,";
        if (sites.Count < several.Count)
            return $"{shortlist} runs out of room after {Words.Count(sites.Count, "site")}.";
        int[] cells = [.. sites.SelectMany(site => site).Order()];
        (double own, double other) = (study.ObjectiveOf(SiteProblem.CellsOf(outcome.Best!)), study.ObjectiveOf(cells));
        double gain = study.InUsersSign(other - own);
        return study.Site.HalfPerimeterIfAllowed(cells) is null ? $"{shortlist} breaks the rules that bind all sites together."
            : gain <= outcome.Tolerance ? $"{shortlist} does as well."
            : $"{shortlist} comes to {Words.Number(other)}. Choosing together gains {Words.Number(gain)}, or {Words.Gap(gain / Math.Max(Math.Abs(other), Math.Abs(own)))}.";
    }
}
