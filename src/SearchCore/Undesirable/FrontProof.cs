using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Undesirable;

/// <summary>What is known of one plan of a front, from the branches that are still open.</summary>
/// <param name="CostBound">No plan with at most its impact costs less.</param>
/// <param name="IsEfficient">No plan beats it.</param>
/// <param name="NothingMissingAfter">No efficient plan is missing between it and the next, or beyond it if it is the last.</param>
internal sealed record FrontProof(double CostBound, bool IsEfficient, bool NothingMissingAfter)
{
    public static FrontProof[] Of(Outcome outcome)
    {
        ValuedPlan[] plans = [.. outcome.Answer.Solutions.Cast<ValuedPlan>()];
        (long Least, long Most, double Bound)[] open =
        [
            .. outcome.Open.Select(branch => (PlanBranch.RangeOf(branch).Least, PlanBranch.RangeOf(branch).Most, branch.Bound)),
        ];
        return
        [
            .. plans.Select(
                (plan, at) =>
                {
                    double rival = open.Where(branch => branch.Least <= plan.Units)
                        .Select(branch => branch.Bound)
                        .DefaultIfEmpty(double.PositiveInfinity)
                        .Min();
                    (long nextUnits, double nextCost) =
                        at + 1 < plans.Length ? (plans[at + 1].Units, plans[at + 1].Cost) : (0, double.PositiveInfinity);
                    return new FrontProof(
                        Math.Min(plan.Cost, rival),
                        rival > plan.Cost,
                        !open.Any(branch => branch.Least < plan.Units && branch.Most >= nextUnits && branch.Bound < nextCost)
                    );
                }
            ),
        ];
    }
}
