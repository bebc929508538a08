using System.Runtime.CompilerServices;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.Studies.Places;
using Siting.Studies.Problems;

namespace Siting.Studies.Undesirable;

/// <param name="Distances">From users to candidates. Without <paramref name="KnowsDistances"/>, it only holds the places.</param>
internal sealed record UndesirableContext(
    Distances Distances,
    bool KnowsDistances,
    double? ImpactRadius,
    string[] Notes,
    Provenance? Source
);

/// <summary>An undesirable-facility problem with its places.</summary>
internal sealed record UndesirableStudy(UndesirableProblem Waste, UndesirableContext Context) : IStudy
{
    private readonly ConditionalWeakTable<Outcome, ListedPlan[]> listed = [];

    public IProblem Problem => Waste;

    public bool Maximises => false;

    public PlaceSet Users => Context.Distances.From;

    public PlaceSet Sites => Context.Distances.To;

    public Provenance? Provenance => Context.Source;

    public byte[] EncodeContext() => StudyContext.Encode(Context);

    public IEvaluator CreateEvaluator() => new WasteEvaluator(this);

    public Presentation Present(Outcome outcome) =>
        new(new FrontSummary(this, outcome), new WasteOutputs(this, outcome), new WasteMaps(this, outcome));

    public ListedPlan[] Plans(Outcome outcome) => listed.GetValue(outcome, List);

    private double[] Loads(WastePlan plan)
    {
        var loads = new double[Sites.Ids.Length];
        foreach (int site in plan.Open)
            loads[site] = Waste.Load(plan, site).Value;
        return loads;
    }

    private ListedPlan[] List(Outcome outcome)
    {
        ValuedPlan[] values = [.. outcome.Answer.Solutions.Cast<ValuedPlan>()];
        FrontProof[]? proofs = Waste.Question == Question.WholeFront ? FrontProof.Of(outcome) : null;
        return
        [
            .. values.Select(
                (value, at) =>
                {
                    WastePlan plan = Waste.PlanOf(value);
                    double? price = at == 0 ? null : (value.Cost - values[at - 1].Cost) / (values[at - 1].Impact - value.Impact);
                    FrontProof? proof =
                        proofs is null ? null
                        : outcome.Status == SolveStatus.Optimal ? new FrontProof(value.Cost, true, true)
                        : proofs[at];
                    return new ListedPlan(at + 1, value, plan, Loads(plan), price, proof);
                }
            ),
        ];
    }
}
