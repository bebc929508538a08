using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>The plans that no other beats on both cost and impact, cheapest first. Ties go by the bytes of the choices.</summary>
internal sealed class PlanFront(ValuedPlan[] plans) : Incumbent
{
    public ValuedPlan[] Plans => plans;

    public override IReadOnlyList<Solution> Solutions => plans;

    /// <summary>However dear a plan is, it may have less impact than any so far.</summary>
    public override double Cutoff => double.PositiveInfinity;

    public override double CutoffIn(Branch branch) =>
        CheapestWithin(PlanBranch.RangeOf(branch).Least) is var at && at < plans.Length ? plans[at].CostScore : Cutoff;

    /// <summary>The index of the cheapest plan with at most this impact, or the count if there is none.</summary>
    public int CheapestWithin(long units)
    {
        int low = 0;
        for (int high = plans.Length; low < high;)
        {
            int middle = (low + high) / 2;
            if (plans[middle].Units <= units)
                high = middle;
            else
                low = middle + 1;
        }

        return low;
    }

    public override Incumbent Merge(Solution solution)
    {
        var plan = (ValuedPlan)solution;
        if (
            CheapestWithin(plan.Units) is var at
            && at < plans.Length
            && plans[at] is var rival
            && rival.CostScore <= plan.CostScore
            && (rival.CostScore < plan.CostScore || rival.Units < plan.Units || rival.Choices.AsSpan().SequenceCompareTo(plan.Choices) <= 0)
        )
            return this;
        int cheaper = at;
        while (cheaper > 0 && plans[cheaper - 1].CostScore >= plan.CostScore)
            cheaper--;
        return new PlanFront([.. plans.AsSpan(0, cheaper), plan, .. plans.AsSpan(CheapestWithin(plan.Units - 1))]);
    }

    public override bool Beats(Incumbent earlier) => this != earlier && !Points().SequenceEqual(((PlanFront)earlier).Points());

    private IEnumerable<(double, long)> Points() => plans.Select(plan => (plan.CostScore, plan.Units));
}
