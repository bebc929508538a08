namespace Siting.Checker.Hauls;

internal enum WasteQuestion
{
    Front,

    /// <summary>The least impact within a share above the least cost, and then the least cost.</summary>
    CostIncrease,

    /// <summary>The least cost within a share above the least impact, and then the least impact.</summary>
    ImpactIncrease,
}

/// <summary>A network and a question about cost and impact. Each root says that no plan with at most some impact costs less than some claim.</summary>
internal sealed class WasteStatement(Reader reader) : Statement
{
    private readonly WasteQuestion question = (WasteQuestion)reader.Below(3);
    private readonly (long Parts, long Whole) increase = (reader.Number(0), reader.Number(1));
    private readonly (bool Costs, bool Impacts) areRounded = (reader.Flag(), reader.Flag());
    private readonly int mostSites = reader.Below(int.MaxValue);
    private readonly Network network = new(reader);

    public override Claims ClaimsOf(Answer answer)
    {
        Finding[] plans = [.. answer.Entries.Select(Value)];
        ProofException.Unless(plans.SkipLast(1).All(plan => plan.Entry.Plan is not null), "the answer goes on past its end");
        Finding[] listed = Array.FindAll(plans, plan => plan.Entry.Plan is not null);
        ProofException.Unless(
            answer.ImpactSlack <= MostSlack(areRounded.Impacts, listed.Select(plan => plan.Impact))
                && (
                    question == WasteQuestion.Front
                    || listed.All(plan => plan.Entry.Slack <= MostSlack(areRounded.Costs, listed.Select(each => each.Score)))
                ),
            "it leaves more slack than rounding explains"
        );
        (Int128 Impact, Int128 Claim)[] roots =
            question == WasteQuestion.Front || plans[0].Entry.Plan is null
                ? [.. Front(plans, answer.ImpactSlack)]
                : Relaxed(plans, answer.ImpactSlack);

        // Of the least impact, the cost is not proved.
        if (question == WasteQuestion.ImpactIncrease && listed is not [])
            plans[0] = plans[0] with { Bound = Int128.MinValue };
        return new(plans, [.. roots.Select(root => network.Root(root.Claim, mostSites, root.Impact))]);
    }

    // These slacks show in no bound, so they must be small. Numbers of over 15 digits were rounded by the search in any case.
    private Int128 MostSlack(bool isRounded, IEnumerable<Int128> sums) =>
        sums.DefaultIfEmpty().Max() is var most && (isRounded || most >= 1L << 51)
            ? (most / 10_000_000) + 100_000 + (3L * (network.Users.Length + network.Sites.Length + network.Overlaps.Length))
            : 0;

    private Finding Value(Entry entry)
    {
        if (entry.Plan is null)
            return new(entry, network.Beyond, network.Beyond);
        CheckRising(entry.Plan, network.Sites.Length);
        HashSet<int> open = [.. entry.Plan];
        Int128 cost = network.CostOf(open, network.HaulsOf(open, entry.Detail, mostSites));
        return new(entry, cost, entry.BoundFor(cost), network.ImpactOf(open.Contains));
    }

    // An entry's rivals are the plans with less impact than the entry before. If all entries claim and the last has no plan, then any plan
    // is a rival of some entry and not of the next, and so is matched or beaten by it: none is missing. If each costs more than the one
    // before and has less impact, no plan beats one of them.
    private IEnumerable<(Int128, Int128)> Front(Finding[] plans, long slack)
    {
        foreach (
            (Finding before, Finding plan) in plans.Zip(plans.Skip(1)).Where(pair => pair.Second.Entry is { Plan: not null, Claims: true })
        )
            ProofException.Unless(
                plan.Score + plan.Entry.Slack > before.Score && plan.Impact < before.Impact + slack,
                "a plan of the front is beaten by its neighbour"
            );
        return plans
            .Index()
            .Where(plan => plan.Item.Entry.Claims)
            .Select(plan => (plan.Index == 0 ? network.AllImpact : plans[plan.Index - 1].Impact - 1 - slack, plan.Item.Bound));
    }

    // The first entry is the least of one aim, which sets the allowance. The second is within it, is the least of the other aim there, and
    // among its ties the least of the first.
    private (Int128, Int128)[] Relaxed(Finding[] plans, long slack)
    {
        ProofException.Unless(
            plans is [{ Entry.Claims: true }, { Entry: { Claims: true, Plan: not null } }],
            "the answer has no two plans"
        );
        (Finding least, Finding plan, bool limitsCost) = (plans[0], plans[1], question == WasteQuestion.CostIncrease);
        Int128 allowed = (limitsCost ? least.Score : least.Impact) * (increase.Whole + (Int128)increase.Parts) / increase.Whole;
        ProofException.Unless((limitsCost ? plan.Bound : plan.Impact - slack) <= allowed, "the plan is beyond its allowance");
        return limitsCost
            ?
            [
                (network.AllImpact, least.Bound),
                (plan.Impact - 1 - slack, allowed + 1 - plan.Entry.Slack),
                (plan.Impact - slack, plan.Bound),
            ]
            : [(least.Impact - 1 - slack, network.Beyond), (allowed - slack, plan.Bound), (plan.Impact - 1 - slack, plan.Bound + 1)];
    }
}
