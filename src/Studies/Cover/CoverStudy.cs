using System.Runtime.CompilerServices;
using System.Text.Json;
using Siting.Formats.Places;
using Siting.Formats.Plans;
using Siting.Formats.Problems;
using Siting.Formats.Report;
using Siting.Formats.Results;
using Siting.SearchCore.Cover;
using Siting.SearchCore.Engine;

namespace Siting.Formats.Cover;

/// <param name="Distances">From demand points to candidates.</param>
/// <param name="Level2Radius">Null in plain maximal covering.</param>
internal sealed record CoverContext(
    Distances Distances,
    double Level1Radius,
    double Level1FromLevel2Radius,
    double? Level2Radius,
    string[] Notes,
    Provenance? Source
);

/// <summary>A cover problem with its places.</summary>
internal sealed record CoverStudy(CoverProblem Cover, CoverContext Context) : IStudy
{
    // Each file and the summary need the same service, which takes long to work out on a large problem.
    private readonly ConditionalWeakTable<Solution, Lazy<Service>> services = [];

    public IProblem Problem => Cover;

    public bool Maximises => true;

    public string InfeasibleReason => "";

    public PlaceSet Demand => Context.Distances.From;

    public PlaceSet Candidates => Context.Distances.To;

    public string Title => "Where do facilities cover the most people?";

    public Provenance? Provenance => Context.Source;

    public IEnumerable<OutputFile> Files(Outcome outcome) =>
        [.. new CoverTables(this, outcome).Files, .. new CoverMaps(this, outcome).Files];

    public IEnumerable<Figure> Figures(Outcome outcome) => [new CoverMaps(this, outcome).Figure()];

    public Service Serve(Outcome outcome) =>
        services.GetValue(outcome.Best!, best => new(() => new Service(this, CoverPlan.Of(best)))).Value;

    public byte[] EncodeContext() => StudyContext.Encode(Context);

    public IEnumerable<Line> Describe(Outcome outcome) => CoverSummary.Describe(Serve(outcome));

    public Evaluation Evaluate(JsonElement solution) => CoverEvaluator.Evaluate(this, solution);

    public IEnumerable<JsonElement> ReadPlans(string path) => [CoverEvaluator.ReadPlan(path)];

    public void WriteSolution(Utf8JsonWriter json, Solution solution, Outcome outcome)
    {
        CoverPlan plan = CoverPlan.Of(solution);
        json.WriteTexts("level1", plan.Level1.Select(candidate => Candidates.Ids[candidate]));
        json.WriteTexts("level2", plan.Level2.Select(candidate => Candidates.Ids[candidate]));
    }
}
