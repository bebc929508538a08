using Siting.SearchCore.Models.Undesirable;

namespace Siting.Studies.Undesirable;

/// <summary>One plan of an answer.</summary>
/// <param name="Number">From 1, cheapest first.</param>
/// <param name="CostPerPersonSpared">Against the plan before.</param>
/// <param name="Proof">Null unless the answer is a front.</param>
internal sealed record ListedPlan(
    int Number,
    ValuedPlan Value,
    WastePlan Plan,
    double[] Loads,
    double? CostPerPersonSpared,
    FrontProof? Proof
)
{ }
