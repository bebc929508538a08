using System.Runtime.CompilerServices;
using System.Text.Json;
using Siting.Formats.Places;
using Siting.Formats.Plans;
using Siting.Formats.Problems;
using Siting.Formats.Report;
using Siting.Formats.Results;
using Siting.Formats.Tables;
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

    public IReadOnlyList<OutputFile> Files =>
        [new("facilities.csv", WriteFacilities), new("demand.csv", WriteDemand), .. new CoverMaps(this).Files];

    public string Title => "Where do facilities cover the most people?";

    public Provenance? Source => Context.Source;

    public IEnumerable<Figure> Figures(Outcome outcome) => [new CoverMaps(this).Figure(outcome)];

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

    private static string[] Axes(PlaceSet places) =>
        places.X is null ? []
        : places.IsLonLat ? ["lon", "lat"]
        : ["x", "y"];

    private static object?[] At(PlaceSet places, int place) =>
        places.X is null ? [places.Ids[place]] : [places.Ids[place], places.X[place], places.Y![place]];

    private void WriteFacilities(string path, Outcome outcome) =>
        CsvFile.Write(
            path,
            ["id", .. Axes(Candidates), "level", "existing", "in_reach", "adds"],
            Serve(outcome)
                .Facilities.Select(
                    object?[] (facility) =>
                        [
                            .. At(Candidates, facility.Candidate),
                            facility.Level,
                            facility.IsExisting ? 1 : 0,
                            facility.InReach,
                            facility.Adds,
                        ]
                )
        );

    private void WriteDemand(string path, Outcome outcome)
    {
        Service service = Serve(outcome);
        int[] levels = service.Facilities.Any(facility => facility.Level == 2) ? [1, 2] : [1];
        object?[] Nearest(int point, int level) =>
            service.Nearest(point, level) is var (candidate, distance)
                ? [Candidates.Ids[candidate], Math.Round(distance, 6)]
                : [null, null];
        CsvFile.Write(
            path,
            [
                "id",
                .. Axes(Demand),
                "weight",
                "covered",
                .. levels.SelectMany(level => new[] { $"level{level}_service", $"nearest_level{level}", $"level{level}_distance" }),
            ],
            service.Has.Select(
                object?[] (has, point) =>
                    [
                        .. At(Demand, point),
                        Cover.Demand[point].Weight,
                        service.IsCovered(point) ? 1 : 0,
                        .. levels.SelectMany(
                            IEnumerable<object?> (level) => [(level == 1 ? has.Level1 : has.Level2) ? 1 : 0, .. Nearest(point, level)]
                        ),
                    ]
            )
        );
    }
}
