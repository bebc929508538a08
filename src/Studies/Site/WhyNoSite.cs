using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Joint;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Models.Site.Width;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Site;

/// <summary>Names the cause of a problem that was proved infeasible: a plain one if there is one, or else the rules in play.</summary>
internal static class WhyNoSite
{
    /// <param name="widest">The most width that a site can have, if that is known.</param>
    public static string Explain(SiteStudy study, int? widest)
    {
        (SiteShape shape, SiteRules rules, Land land) = (study.Site.Shape, study.Site.Rules, study.Context.Land);
        (int largest, int least, string wanted) = (
            study.Site.LargestPatch(),
            SiteShape.LeastHalfPerimeter(shape.MinCells),
            Words.Count(shape.MinCells, "cell")
        );
        if (widest > 0)
            return $"No {(study.Site.Several is { } together ? $"{together.Count} sites that meet the rules are" : "site that meets the rules is")} {study.Width(rules.MinWidth)} wide. "
                + $"The widest possible is {study.Width(widest.Value)}. {CureOfWidth(study.Site)}";
        if (largest < shape.MinCells)
            return $"The site needs {wanted}, but the largest connected patch of open land has {largest:N0}. {SiteSummary.Land(study)}. Ask for a smaller site, or open more land.";
        if (shape.MaxHalfPerimeter < least)
            return $"No shape of {wanted} has a half perimeter below {least}, and max_half_perimeter is {shape.MaxHalfPerimeter}. Raise it, or ask for a smaller site.";
        if (rules.MustInclude.Length > shape.MaxCells && study.Site.Several is null)
            return $"{(HasDrawnLand(study) ? "The land to include" : "must_include")} has {Words.Count(rules.MustInclude.Length, "cell")}, which count toward the size, and the site may have only {shape.MaxCells:N0}.";
        if (Array.FindAll(rules.MustInclude, cell => land.ClosedBy[cell] != 0) is [int first, ..] closed)
            return $"{closed.Length:N0} of the cells in {Required(study)} are closed, such as row {first / study.Grid.Columns}, column {first % study.Grid.Columns}, by {land.Exclusions[land.ClosedBy[first] - 1].Rule}. Open them, or leave them out.";

        string size = $"{wanted}{(shape.MaxCells > shape.MinCells ? " or more" : "")}";
        string cap =
            $"the half perimeter may be at most {shape.Cap(shape.MinCells)} at that size{(study.Context.HasDefaultShape ? ", by the default perimeter_slack = \"10%\"" : "")}";
        string[] others = [.. OtherRules(study, widest)];
        if (others.Length == 0)
            return $"The open land holds no site of {size} compact enough: {cap}. The largest patch has {Words.Count(largest, "cell")}. {SiteSummary.Land(study)}. Raise perimeter_slack or max_half_perimeter, or use compactness in their place.";
        return $"No site of {size} meets all of these: {string.Join("; ", shape.Cap(shape.MinCells) == SiteShape.NoCap ? others : [.. others, cap])}. Loosen one, or remove it to see what can be had.";
    }

    // A square that slides takes whole rows of cells, so an exact size often fits no wide site, though the land does.
    private static string CureOfWidth(SiteProblem problem)
    {
        IEnumerable<Interval> sizes = WidthFixing.Sizes(new Interval(problem.Shape.MinCells, int.MaxValue), problem.Rules.MinWidth);
        if (sizes.FirstOrDefault().Min is var next && next > problem.Shape.MaxCells)
            return $"The size may be the cause, since that width fits only some sizes, such as {next:N0} cells. Give the size as a range that has one, or lower min_width.";
        return problem.Several is not null && SizeShares.Of(problem) is null
            ? "That width fits only some sizes, and none of them add up to the total. Give the total as a wider range, or lower min_width."
            : "Lower min_width to that, or open more land.";
    }

    private static string Required(SiteStudy study) => HasDrawnLand(study) ? "the land to include" : "must_include";

    private static bool HasDrawnLand(SiteStudy study) => study.Drawn?.Shapes.Any(shape => shape.Land == DrawnLand.Included) == true;

    private static IEnumerable<string> OtherRules(SiteStudy study, int? widest)
    {
        SiteRules rules = study.Site.Rules;
        if (study.Site.Several is { } several)
            yield return $"room for {several.Count} of them, {SiteSummary.Apart(study)}";
        if (study.Site.Several?.Total is { Max: < int.MaxValue } cells)
            yield return $"{cells.Min:N0}{(cells.Slack > 0 ? $" to {cells.Max:N0}" : "")} cells in all";
        if (rules.MinWidth > 1 && widest is null)
            yield return $"a width of {study.Width(rules.MinWidth)}";
        if (double.IsFinite(rules.Cutoff))
            yield return $"an objective at least as good as the cutoff, {study.InUsersSign(rules.Cutoff)}";
        foreach (
            (string key, int? limit) in new[]
            {
                ("max_corners", rules.MaxCorners),
                ("max_bridge", rules.MaxBridge),
                ("max_reach_x", rules.MaxReachX),
                ("max_reach_y", rules.MaxReachY),
            }
        )
        {
            if (limit is not null)
                yield return $"{key} = {limit}";
        }

        if (!rules.AllowsHoles)
            yield return "holes = false";
        if (rules.MustInclude.Length > 0)
            yield return $"the cells of {Required(study)}";
        foreach (TotalRule total in rules.Totals)
        {
            if (double.IsFinite(total.Least))
                yield return $"min_total = {total.Least} for {study.Factors[total.Factor].Name}";
            if (double.IsFinite(total.Most))
                yield return $"max_total = {total.Most} for {study.Factors[total.Factor].Name}";
        }
    }
}
