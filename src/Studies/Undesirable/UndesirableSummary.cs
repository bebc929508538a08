using Siting.Formats;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.SearchCore.Numerics;
using Siting.Studies.Problems;
using Siting.Studies.Results;

namespace Siting.Studies.Undesirable;

/// <summary>The plans in a council's words.</summary>
internal sealed class UndesirableSummary(UndesirableStudy study, Outcome outcome) : ISummary
{
    private const int MostRows = 30,
        MostNames = 6;

    public string InfeasibleReason() => WhyNoPlan.Explain(study);

    /// <summary>Null where the answer is one plan with one objective.</summary>
    public string? Verdict()
    {
        if (study.Undesirable.Question != Question.WholeFront)
            return RelaxedVerdict();
        if (study.Context.ImpactRadius is null)
            return null;
        ListedPlan[] plans = study.Plans(outcome);
        if (outcome.Status == SolveStatus.Optimal)
            return $"Proved: {(plans.Length == 1 ? "this is the one efficient plan" : $"these are all {plans.Length:N0} efficient plans")}. Every other plan costs at least as much as one of them and affects at least as many people.";

        // Until the first is proved cheapest, a plan may be missing before it.
        int whole =
            outcome.Bound < plans[0].Value.Cost
                ? 0
                : plans.TakeWhile((plan, at) => plan.Proof!.IsEfficient && (at == 0 || plans[at - 1].Proof!.NothingMissingAfter)).Count();
        string between = plans.Max(Gap) is > 0 and var gap
            ? $"Other plans may exist, but none is more than {Words.Gap(gap)} cheaper than a listed plan without affecting more people."
            : "None beats a listed plan, but others may lie between them.";
        return $"{Words.Unfinished(outcome.Status)}, with {Words.Count(plans.Length, "plan")}, of which {plans.Count(plan => plan.Proof!.IsEfficient):N0} are proved efficient. "
            + "The front is not complete. "
            + (whole > 1 ? $"None is missing up to plan {whole}. " : "")
            + between
            + (plans[^1].Proof!.NothingMissingAfter ? "" : " A plan that affects fewer people than the last may be missing, at any cost.");
    }

    public IEnumerable<Line> Describe()
    {
        ListedPlan[] plans = study.Plans(outcome);
        foreach (string note in study.Context.Notes)
            yield return Words.Field("Read", note);
        if (study.Context.Notes.Length > 0)
            yield return "";
        if (plans is [var only] && study.Undesirable.Question != Question.WholeFront)
        {
            yield return Words.Field("Cost", $"{only.Value.Cost:N2}");
            yield return Words.Field(
                "Impact",
                $"{Words.Number(only.Value.Impact)}, which counts a resident once{(study.Context.CountsOnce ? "" : " for each open site in range")}"
            );
            yield return "";
        }
        else if (study.Context.ImpactRadius is not null)
        {
            bool showsGap = outcome.Status != SolveStatus.Optimal && plans[0].Proof is not null;
            ListedPlan[] shown = Sampling.Evenly(plans, MostRows);
            string[] Row(ListedPlan plan) =>
                [
                    $"{plan.Number}",
                    $"{plan.Value.Cost:N2}",
                    Words.Number(plan.Value.Impact),
                    plan.CostPerPersonSpared is { } price ? Words.Number(price) : "-",
                    .. showsGap ? [plan.Proof!.IsEfficient ? "proved" : Words.Gap(Gap(plan))] : Array.Empty<string>(),
                ];
            string[] header =
            [
                "Plan",
                "Cost",
                "Impact",
                "Cost per person spared",
                .. showsGap ? ["Gap"] : Array.Empty<string>(),
                "Open sites",
            ];
            foreach (
                Line line in Words.Table(header, shown.Select(string[] (plan) => [.. Row(plan), Names(plan.Plan.Open)]), endsInText: true)
            )
                yield return line;
            yield return $"  Impact counts a resident once{(study.Context.CountsOnce ? ", however many open sites are" : " for each open site")} in range."
                + (plans.Length > 1 ? " The cost per person is against the plan before." : "");
            if (shown.Length < plans.Length)
                yield return $"  These are {shown.Length} of the {plans.Length:N0} plans; front.csv has them all.";
            yield return "";
        }

        foreach (Line line in Loads(plans[0], plans.Length > 1 ? "Site in plan 1" : "Site"))
            yield return line;
    }

    private static double Gap(ListedPlan plan) => Precision.Gap(plan.Value.Cost, plan.Proof!.CostBound);

    private string RelaxedVerdict()
    {
        (string limited, string sought) = study.Undesirable.Question == Question.CostIncrease ? ("cost", "impact") : ("impact", "cost");
        string least = Words.Number(outcome.Stages[0].Incumbent.Best!.Objective),
            found = Words.Number(outcome.Best!.Objective),
            share = $"{100 * study.Undesirable.Increase:0.######}%";
        return outcome.Status == SolveStatus.Optimal
                ? $"Proved optimal: the least {limited} is {least}, and within {share} of that the least {sought} is {found}."
            : !outcome.Stages[0].IsProved
                ? $"Not proved: the least {limited} found is {least}. It may be lower, and then this plan may not be within {share} of it."
            : outcome.Stages is [_, { IsProved: true }, ..]
                ? $"Not complete: the least {limited} is {least}, and within {share} of that the least {sought} is {found}. Both are proved, but a plan of the same {sought} may have a lower {limited}."
            : $"Not proved optimal: the least {limited} is {least}. Within {share} of that, the least {sought} found is {found}, and none is below {Words.Number(outcome.Bound)}.";
    }

    private string Names(int[] sites) =>
        TextFile.Printable(string.Join(", ", sites.Take(MostNames).Select(site => study.Sites.Ids[site])))
        + (sites.Length > MostNames ? $" and {sites.Length - MostNames} more" : "");

    private IEnumerable<Line> Loads(ListedPlan entry, string heading) =>
        Words.Table(
            [heading, "Users", "Load", "Of capacity", "Fixed cost", "Haulage"],
            entry.Plan.Open.Select(site =>
            {
                Candidate candidate = study.Undesirable.Candidates[site];
                double[] hauls =
                [
                    .. entry.Plan.Hauls.Where(haul => haul.Site == site).Select(haul => haul.Share * candidate.Hauls[haul.User]),
                ];
                string filled = double.IsFinite(candidate.Capacity) ? Words.Share(entry.Loads[site], candidate.Capacity) : "-";
                return new[]
                {
                    study.Sites.Ids[site] + (study.Exists(site) ? " (existing)" : ""),
                    $"{hauls.Length:N0}",
                    Words.Number(entry.Loads[site]),
                    filled,
                    Words.Number(candidate.FixedCost),
                    $"{hauls.Sum():N2}",
                };
            })
        );
}
