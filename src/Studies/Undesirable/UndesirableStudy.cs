using System.Runtime.CompilerServices;
using System.Text.Json;
using Siting.Formats.Places;
using Siting.Formats.Plans;
using Siting.Formats.Problems;
using Siting.Formats.Report;
using Siting.Formats.Results;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Undesirable;

namespace Siting.Formats.Undesirable;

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
    private WasteEvaluator? evaluator;

    public IProblem Problem => Waste;

    public bool Maximises => false;

    public string InfeasibleReason => WhyNoPlan.Explain(this);

    public PlaceSet Users => Context.Distances.From;

    public PlaceSet Sites => Context.Distances.To;

    public string Title => Context.ImpactRadius is null ? "Which sites cost least?" : "What does it cost to affect fewer people?";

    public Provenance? Provenance => Context.Source;

    public IEnumerable<OutputFile> Files(Outcome outcome) =>
        [.. new WasteTables(this, outcome).Files, .. new WasteMaps(this, outcome).Files];

    public IEnumerable<Figure> Figures(Outcome outcome) => [new WasteMaps(this, outcome).Figure()];

    public byte[] EncodeContext() => StudyContext.Encode(Context);

    public string? Verdict(Outcome outcome) => FrontSummary.Verdict(this, outcome);

    public IEnumerable<Line> Describe(Outcome outcome) => FrontSummary.Describe(this, outcome);

    public Evaluation Evaluate(JsonElement solution) => (evaluator ??= new WasteEvaluator(this)).Evaluate(solution);

    public IEnumerable<JsonElement> ReadPlans(string path) => WasteEvaluator.ReadPlans(path);

    public ListedPlan[] Plans(Outcome outcome) => listed.GetValue(outcome, List);

    public void WriteSolution(Utf8JsonWriter json, Solution solution, Outcome outcome)
    {
        ListedPlan entry = Plans(outcome).First(plan => ReferenceEquals(plan.Value, solution));
        json.WriteNumber("cost", entry.Value.Cost);
        json.WriteNumber("impact", entry.Value.Impact);
        if (entry.Proof is { } proof)
        {
            json.WriteBoolean("proved", proof.IsEfficient);
            json.WriteNumber("cost_bound", proof.CostBound);
            json.WriteBoolean("nothing_missing_after", proof.NothingMissingAfter);
        }

        json.WriteTexts("open", entry.Plan.Open.Select(site => Sites.Ids[site]));
        json.WriteStartObject("loads");
        foreach (int site in entry.Plan.Open)
            json.WriteNumber(Sites.Ids[site], Math.Round(entry.Loads[site], 6));
        json.WriteEndObject();
        json.WriteStartObject("assignment");
        for (int user = 0; user < Users.Ids.Length; user++)
            json.WriteString(Users.Ids[user], Sites.Ids[entry.Plan.Goes[user]]);
        json.WriteEndObject();
    }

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
