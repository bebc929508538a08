using Siting.Formats;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Numerics;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Site;

/// <summary>Tells a planner about a list of sites, and then about the first.</summary>
internal sealed class ListSummary(SiteStudy study, Outcome outcome) : ISummary
{
    private const int MostRows = 30,
        MostNames = 6;

    private string Entry => study.Entry;

    private bool HasScenarios => study.Context.Scenarios.Length > 0;

    public string InfeasibleReason() => WhyNoSite.Explain(study, study.PostOptimalityOf(outcome).Widest);

    /// <summary>Null where one site was asked for.</summary>
    public string? Verdict()
    {
        IReadOnlyList<ListedSite> sites = study.Sites(outcome);
        string count = Words.Count(sites.Count, Entry);
        if (!outcome.IsComplete && outcome.PostOptimal.Count > 0 && outcome.Stages.All(stage => stage.IsProved))
            return $"{Words.Unfinished(outcome.Status)} before every weight range was proved. The objective, {Words.Number(study.InUsersSign(outcome.Best!.Objective))}, is proved optimal.";
        if (study.Site.Listing is BestOf { Count: 1 } or Shortlist { Count: 1 } or TwoStage)
            return null;
        if (outcome.Stages[^1].Incumbent.IsOverfull && outcome.Status == SolveStatus.Stopped)
            return $"Stopped, since the noninferior set has grown past its limit of {((Noninferior)study.Site.Listing).Limit:N0}. None of these {count} beats another, but sites not yet found may. "
                + "Cap the perimeter, set a cutoff, drop a factor, or raise results.limit.";
        if (outcome.Status != SolveStatus.Optimal)
            return Unfinished(sites);
        return study.Site.Listing switch
        {
            BestOf { OnlyTies: true } or Shortlist { OnlyTies: true } => $"Proved optimal, with {count} of the best objective.",
            BestOf { Count: var wanted } => sites.Count < wanted
                ? $"Proved: only {count} meet the rules."
                : $"Proved: these are the best {count}.",
            Shortlist { Count: var wanted } =>
                $"Proved: each of these {count} is the best that keeps clear of those before it.{(sites.Count < wanted ? " There is no room for another." : "")}",
            Noninferior =>
                $"Proved: the noninferior set has {count}. Every other site is matched or beaten by one of them in its half perimeter and in every factor.",
            _ =>
                $"Proved: each {Entry} is the best under its weights.{(sites.Count < study.Context.Scenarios.Length ? " The scenarios that are not listed have no site within the cutoff." : "")}",
        };
    }

    public IEnumerable<Line> Describe()
    {
        IReadOnlyList<ListedSite> sites = study.Sites(outcome);
        if (sites.Count > 1 || HasScenarios)
        {
            foreach (Line line in Table(sites))
                yield return line;
            if (!HasScenarios && sites.Count > MostRows)
                yield return $"  These are the first {MostRows} of {sites.Count:N0}; result.json has them all.";
            if (sites.Any(site => !site.IsProved))
                yield return $"  ? marks a {Entry} that is not proved.";
            if (study.Context.IsSensitivity)
                foreach (string line in Sensitivity(sites))
                    yield return $"  {line}";
            yield return "";
            yield return $"The first {Entry}:";
        }

        if (study.Site.Listing is TwoStage method)
        {
            yield return Words.Field(
                "Subarea",
                method.Rectangles(study.Site).Skip(outcome.Stages.Count - 1).ToArray() is [var area, ..]
                    ? $"rows {area.Top} to {area.Bottom}, columns {area.Left} to {area.Right}"
                    : "none of the rectangles holds a site, so the whole area was searched"
            );
        }

        foreach (Line line in SiteSummary.Describe(study, sites[0]))
            yield return line;
        if (SeveralSummary.Gain(study, outcome) is { } gain)
        {
            yield return "";
            yield return gain;
        }

        if (study.Site.Ranged is null)
            yield break;
        yield return "";
        foreach (Line line in new RangeList(study, outcome).Describe())
            yield return line;
    }

    private IEnumerable<Line> Table(IReadOnlyList<ListedSite> sites)
    {
        string[] Row(ListedSite site) =>
            [
                HasScenarios ? study.Context.Scenarios[site.Stage] : $"{site.Rank}",
                Words.Number(study.InUsersSign(site.Solution.Objective)) + (site.IsProved ? "" : "?"),
                $"{site.Cells.Length:N0}",
                $"{study.Site.HalfPerimeter(site.Cells)}",
                .. study.Factors.Select(factor => Words.Number(factor.Total(site.Cells))),
                .. SiteSummary.Centre(study.Grid, site.Cells),
                Words.Share(Shared(site, sites[0]), site.Cells.Length),
            ];
        string[] header =
        [
            HasScenarios ? "Scenario" : Words.Capital(Entry),
            "Objective",
            "Cells",
            "Half perimeter",
            .. study.Factors.Select(factor => factor.Name),
            .. SiteSummary.Axes(study.Grid).Select(axis => $"Centre {axis}"),
            "Shared with first",
        ];
        return Words.Table(header, sites.Take(HasScenarios ? sites.Count : MostRows).Select(Row));
    }

    /// <summary>Where the winner holds, where it shifts, and where another place wins.</summary>
    private IEnumerable<string> Sensitivity(IReadOnlyList<ListedSite> sites) =>
        sites
            .Skip(1)
            .GroupBy(site =>
                Shared(site, sites[0]) is var shared && shared == site.Cells.Length && shared == sites[0].Cells.Length
                    ? "The same site wins"
                : 2 * shared >= site.Cells.Length ? "The same place wins, with another outline,"
                : "Another place wins"
            )
            .Select(group =>
                $"{group.Key} with: {TextFile.Printable(string.Join(", ", group.Select(site => study.Context.Scenarios[site.Stage])))}."
            );

    private string Unfinished(IReadOnlyList<ListedSite> sites)
    {
        string[] unsearched =
        [
            .. study.Context.Scenarios.Where(
                (_, at) => at >= outcome.Stages.Count || outcome.Stages[at] is { IsProved: false, Incumbent.Best: null }
            ),
        ];
        string missing =
            unsearched.Length > 0
                ? $"These scenarios have no site yet: {TextFile.Printable(string.Join(", ", unsearched.Take(MostNames)))}{(unsearched.Length > MostNames ? $" and {unsearched.Length - MostNames} more" : "")}. "
            : study.Site.Listing is Scenarios ? ""
            : outcome.Entries?.Wanted is not { } wanted ? "More may be missing. "
            : wanted > sites.Count && outcome.Status == SolveStatus.Stopped
                ? $"Up to {wanted - sites.Count:N0} of the {wanted:N0} asked for are missing. "
            : "Better ones may be missing. ";
        double gap = Precision.Gap(outcome.Best!.Objective, outcome.Bound);
        return $"{Words.Unfinished(outcome.Status)}, with {Words.Count(sites.Count, Entry)}, of which {sites.Count(site => site.IsProved):N0} are proved. "
            + $"The list is not complete. {missing}"
            + (gap == 0 ? "No site has a better objective than the first." : $"Nothing beats the first by more than {Words.Gap(gap)}.");
    }

    private static int Shared(ListedSite one, ListedSite other) => one.Cells.Intersect(other.Cells).Count();
}
