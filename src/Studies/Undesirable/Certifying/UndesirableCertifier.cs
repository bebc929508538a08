using System.Text.Json;
using Siting.Checker;
using Siting.Checker.Hauls;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.SearchCore.Numerics;
using Siting.Studies.Certificates;
using Siting.Studies.Plans;
using Siting.Studies.Problems;

namespace Siting.Studies.Undesirable.Certifying;

internal sealed class UndesirableCertifier(UndesirableProblem problem) : Certifier
{
    private readonly BuiltOnce<ScaledProblem> region = new(() => new ScaledProblem(problem));
    private readonly Candidate[] sites = problem.Candidates;

    public override Scale Scale => problem.Question == Question.CostIncrease ? People : Money;

    private Scale Money =>
        field ??= new(
            problem.Waste.Length + sites.Length,
            [.. sites.Select(site => site.Hauls), [.. sites.Select(site => site.FixedCost)]]
        );

    private Scale People =>
        field ??= new(
            sites.Length + problem.CountedOnce.Length,
            [.. sites.Select(site => site.Impact)],
            [.. problem.CountedOnce.Select(people => people.Residents)]
        );

    public override string ClaimOfOne =>
        problem.Question switch
        {
            Question.CostIncrease =>
                $"That is its impact. No plan that costs at most {100 * problem.Increase:0.######}% above the least affects fewer people.",
            Question.ImpactIncrease =>
                $"That is its cost. No plan with at most {100 * problem.Increase:0.######}% above the least impact costs less.",
            _ => base.ClaimOfOne,
        };

    public override string ClaimOfSeveral =>
        "No plan beats one of them on both cost and impact, and every other plan is matched or beaten by one of them.";

    public override string? UnsupportedKey(bool hasGap) =>
        problem.SharesWaste ? "split"
        : hasGap && problem.Question != Question.WholeFront
            ? $"max_{(problem.Question == Question.CostIncrease ? "cost" : "impact")}_increase with --gap"
        : null;

    // A front that ended at a gap is stated with the bound on its cheapest plan alone.
    public override Answer? AnswerOf(IReadOnlyList<Stage> stages, double tolerance)
    {
        (bool isFront, bool isProved) = (problem.Question == Question.WholeFront, stages.All(stage => stage.IsProved));
        ValuedPlan[] plans =
        [
            .. (isFront ? stages[0].Incumbent.Solutions : [stages[0].Incumbent.Best!, stages[^1].Incumbent.Best!]).OfType<ValuedPlan>(),
        ];
        if (plans is [])
            return new([new(null, 0, 0, [])]);
        long slack = Money.Slack(plans.Max(plan => plan.Tolerances.Cost)),
            impactSlack = People.Slack(plans.Max(plan => plan.Tolerances.Impact));
        Entry[] entries =
        [
            .. plans.Select(problem.PlanOf).Select(plan => new Entry(plan.Open, isProved ? slack : Entry.NoClaim, 0, plan.Assignment)),
        ];
        if (!isProved)
            entries[0] = entries[0] with { Slack = EntryOf(null, plans[0], stages[0].Bound, tolerance).Slack };
        return !isFront && !isProved ? null : new(isFront && isProved ? [.. entries, new(null, 0, 0, [])] : entries, impactSlack);
    }

    public override IProver CreateProver(Answer answer) => new UndesirableProver(region.Value, Money.Unit.Value, People.Unit.Value);

    public override IEnumerable<Assertion> Read(JsonElement result, IStudy study, bool isOptimal)
    {
        var places = (UndesirableStudy)study;
        Func<string, int> find = PlanFile.Finder(places.Sites.Ids, "candidates");
        (JsonElement[] plans, bool isFront) = (
            [.. result.GetProperty("solutions").EnumerateArray()],
            problem.Question == Question.WholeFront
        );
        isOptimal |= plans.Any(plan =>
            plan.TryGetProperty("nothing_missing_after", out JsonElement said)
            && said.GetBoolean()
            && plan.GetProperty("impact").GetDouble() > 0
        );
        Assertion Of(JsonElement plan, int at)
        {
            double objective = plan.GetProperty("objective").GetDouble();
            var own = new WastePlan(
                [.. PlanFile.List(plan, "open").Select(id => find(id.ToString())).Order()],
                [.. places.Users.Ids.Select(user => find(plan.GetProperty("assignment").GetProperty(user).ToString()))]
            );
            ProofException.Unless(
                plan.GetProperty("loads")
                    .EnumerateObject()
                    .All(load => load.Value.GetDouble() == Math.Round(problem.Load(own, find(load.Name)).Value, 6)),
                "a plan does not have its stated loads"
            );
            return new(isFront ? at : at + 1, own.Open, objective, isOptimal ? objective : double.NegativeInfinity)
            {
                Detail = own.Assignment,
            };
        }

        // Where only the cheapest plan has a bound, that is all that is known of the others.
        Assertion[] listed = [.. plans.Select(Of)];
        IEnumerable<Assertion> bounds = plans
            .Index()
            .Where(plan => plan.Item.TryGetProperty("cost_bound", out _))
            .Select(plan => listed[isOptimal ? plan.Index : 0] with { Bound = plan.Item.GetProperty("cost_bound").GetDouble() });
        return [.. listed, .. bounds, .. isFront && isOptimal ? [new(plans.Length, null)] : Array.Empty<Assertion>()];
    }

    public override Finding[] OfTheObjective(Answer answer, Finding[] findings) =>
        problem.Question == Question.CostIncrease
            ? [.. findings.Select(found => found with { Score = found.Impact, Bound = found.Impact - answer.ImpactSlack })]
            : findings;

    protected override void Write(NumberWriter writer)
    {
        var tonnes = new Scale(problem.Waste.Length, problem.Waste);
        (double parts, int places) = Decimals.Read(problem.Increase) is { Places: <= 18 } exact
            ? exact
            : (Math.Round(problem.Increase * 1e12), 12);
        writer.Numbers(
            3,
            (long)WasteQuestionOf(problem.Question),
            (long)parts,
            (long)Decimals.PowerOfTen(places),
            Money.IsExact ? 0 : 1,
            People.IsExact ? 0 : 1,
            problem.MaxSites
        );
        long all = problem.Waste.Sum(tonnes.Count);
        writer.List([.. sites.Index()], each =>
        {
            (int at, Candidate site) = each;
            long shared = problem.CountedOnce.Where(people => people.Sites.Contains(at)).Sum(people => People.Count(people.Residents));
            long capacity = double.IsFinite(site.Capacity) ? Math.Min(all, tonnes.Limit(Amount.Of(site.Capacity))) : all;
            writer.Numbers(Money.Count(site.FixedCost), capacity, Math.Max(0, People.Count(site.Impact) - shared), site.IsExisting ? 1 : 0);
            writer.Set(site.Clashes);
        });
        writer.List(problem.CountedOnce, people =>
        {
            writer.Number(People.Count(people.Residents));
            writer.Set(people.Sites);
        });
        writer.List([.. problem.Waste.Index()], user =>
        {
            int[] reached = [.. Enumerable.Range(0, sites.Length).Where(site => double.IsFinite(sites[site].Hauls[user.Index]))];
            writer.Number(tonnes.Count(user.Item));
            writer.Set(reached);
            writer.Numbers(reached.Select(site => Money.Count(sites[site].Hauls[user.Index])));
        });
    }

    private static WasteQuestion WasteQuestionOf(Question question) =>
        question switch
        {
            Question.CostIncrease => WasteQuestion.CostIncrease,
            Question.ImpactIncrease => WasteQuestion.ImpactIncrease,
            _ => WasteQuestion.Front,
        };
}
