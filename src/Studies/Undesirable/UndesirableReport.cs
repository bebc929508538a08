using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Report.Maps;
using Siting.Studies.Results;

namespace Siting.Studies.Undesirable;

/// <summary>The words of a report on a front, or on one plan.</summary>
internal sealed class UndesirableReport(UndesirableStudy study, Outcome outcome) : IReportContent
{
    private const int MostNames = 8,
        MostSteps = 25;

    public string Title => study.Title;

    private ListedPlan[] Plans => study.Plans(outcome);

    private UndesirableMaps Maps => field ??= new(study, Plans, new PlaceMap(study.Context.Distances, study.Context.Backdrop));

    /// <summary>The plan that spares people most cheaply, against the first. There are several.</summary>
    private ListedPlan Bargain =>
        Plans.Skip(1).MinBy(plan => (plan.Value.Cost - Plans[0].Value.Cost) / (Plans[0].Value.Impact - plan.Value.Impact))!;

    public Brief Brief()
    {
        (ListedPlan first, ListedPlan last) = (Plans[0], Plans[^1]);
        string objective =
            study.Context.ImpactRadius is null ? "The objective is the cost of the sites and the hauls, and lower is better."
            : Plans.Length > 1 ? "A plan is efficient if no other beats it on cost or on people without losing on the other."
            : "";
        if (Plans.Length == 1)
            return new Brief(
                Asked(),
                $"A plan with {Words.Count(first.Plan.Open.Length, "site")}, which {Figures(first)}.",
                $"At {Names(first.Plan.Open)}.",
                Price(first),
                objective
            );
        int[] always =
        [
            .. first.Plan.Open.Where(site =>
                !study.Undesirable.Candidates[site].IsExisting && Array.TrueForAll(Plans, plan => plan.Plan.Open.Contains(site))
            ),
        ];
        ListedPlan bargain = Bargain;
        return new Brief(
            Asked(),
            $"A choice among {Plans.Length:N0} plans. Plan 1 is the cheapest of them: it {Figures(first)}. Plan {last.Number} affects the fewest: it {Figures(last)}.",
            $"Plan 1 uses {Names(first.Plan.Open)}. Plan {last.Number} uses {Names(last.Plan.Open)}."
                + (always is [] ? "" : $" Every plan uses {Names(always)}."),
            $"No plan wins outright: each costs more than the one before, and affects fewer. Against plan 1, plan {bargain.Number} spares people most cheaply: "
                + $"{Words.Number(first.Value.Impact - bargain.Value.Impact)} fewer, for {Words.Roughly(bargain.Value.Cost - first.Value.Cost)} more. How far to go is a choice of policy.",
            objective
        );
    }

    public Figure Overview() => Maps.Overview();

    public IEnumerable<Chapter> Chapters()
    {
        if (Plans.Length == 1)
            yield break;
        ListedPlan[] shown = Sampling.Evenly(Plans, MostSteps);
        string[] Step(ListedPlan before, ListedPlan plan) =>
            [
                $"{before.Number} to {plan.Number}",
                Words.Number(plan.Value.Cost - before.Value.Cost),
                Words.Number(before.Value.Impact - plan.Value.Impact),
                Names([.. plan.Plan.Open.Except(before.Plan.Open)]),
                Names([.. before.Plan.Open.Except(plan.Plan.Open)]),
            ];
        yield return new Chapter(
            "What each step buys",
            [
                "From one plan to the next, the cost rises and fewer people are affected. Costs are in the money, and for the period, of the study's own figures.",
                .. Words.Table(["Plan", "Costs more", "People spared", "Opens", "Drops"], shown.Zip(shown.Skip(1), Step)),
            ]
        )
        {
            Figures = Maps.Small([Bargain, Plans[^1]]),
        };
    }

    // Against the plan that is best on the aim that may rise. Only that aim is proved of it, since others may tie with it.
    private string? Price(ListedPlan plan)
    {
        if (
            study.Undesirable.Question == Question.WholeFront
            || !outcome.IsComplete
            || outcome.Stages[0].Incumbent.Best is not ValuedPlan other
        )
            return null;
        (double dearer, double spared) = (plan.Value.Cost - other.Cost, other.Impact - plan.Value.Impact);
        return study.Undesirable.Question == Question.CostIncrease
            ? dearer > 0
                ? $"For {Words.Roughly(dearer)} ({Words.Share(dearer, other.Cost)}) more than a cheapest plan, it affects {Words.Number(spared)} fewer people."
                : "No plan costs less."
            : spared < 0
                ? $"It affects {Words.Number(-spared)} more people than the fewest possible, and costs less than any plan that affects those few."
                : "No plan affects fewer people.";
    }

    private string Names(int[] sites) => sites is [] ? "none" : Words.List(sites.Select(site => study.Sites.Ids[site]), MostNames);

    private string Figures(ListedPlan plan) =>
        $"costs {Words.Number(plan.Value.Cost)}"
        + (study.Context.ImpactRadius is null ? "" : $" and affects {Words.Number(plan.Value.Impact)} people");

    private string Asked()
    {
        UndesirableProblem waste = study.Undesirable;
        string share = $"{100 * waste.Increase:0.######}%",
            aim = study.Context.ImpactRadius is null ? "at the least cost"
            : waste.Question == Question.CostIncrease
                ? $"so that the fewest people are affected, at no more than {share} above the least cost"
            : waste.Question == Question.ImpactIncrease
                ? $"at the least cost, while affecting no more than {share} above the fewest people possible"
            : "at a low cost and with few people affected";
        int[] existing = [.. Enumerable.Range(0, waste.Candidates.Length).Where(study.Exists)];
        return $"Which of {Words.Count(study.Sites.Ids.Length, "candidate site")} should take the waste of {Words.Count(study.Users.Ids.Length, "place")}, called users here, {aim}?"
            + (waste.MaxSites < waste.Candidates.Length ? $" At most {waste.MaxSites:N0} may be open." : "")
            + (existing is [] ? "" : $" {Names(existing)} must stay open.")
            + CandidateRules.InWords(study.Sites, study.Context.Required, study.Context.Barred)
            + (Array.Exists(waste.Candidates, site => double.IsFinite(site.Capacity)) ? " No site takes more than its capacity." : "")
            + (study.Context.Distances.Roads is null ? "" : $" Hauls go {study.Context.Distances.Way()}.")
            + (waste.SharesWaste ? " A place may send its waste to several sites." : "")
            + string.Concat(study.Context.Rules.Select(rule => $" {rule}"))
            + (
                study.Context.ImpactRadius is { } radius
                    ? $" A site affects those who live nearer than {study.Context.Nuisance.InWords(radius)}, and a person counts once{(study.Context.CountsOnce ? "" : " for each such site")}."
                    : ""
            );
    }
}
