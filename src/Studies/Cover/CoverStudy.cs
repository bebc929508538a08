using System.Runtime.CompilerServices;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.SearchCore.Numerics;
using Siting.Studies.Exploring;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Results;
using Siting.Studies.Roads;

namespace Siting.Studies.Cover;

/// <param name="Distances">From demand points to candidates.</param>
/// <param name="Level2Radius">Null in plain maximal covering.</param>
internal sealed record CoverContext(
    Distances Distances,
    double Level1Radius,
    double Level1FromLevel2Radius,
    double? Level2Radius,
    string[] Notes,
    Provenance? Source
)
{
    public Backdrop Backdrop { get; init; } = new();

    /// <summary>What the report calls a facility of each level, such as "clinic".</summary>
    public string[] LevelNames { get; init; } = [];
}

/// <summary>A cover problem with its places.</summary>
internal sealed record CoverStudy(CoverProblem Cover, CoverContext Context) : IStudy
{
    // Each file and the summary need the same service, which takes long to work out on a large problem.
    private readonly ConditionalWeakTable<Solution, Lazy<PlanCoverage>> services = [];

    public IProblem Problem => Cover;

    public bool Maximises => Cover.Target is null;

    public PlaceSet Demand => Context.Distances.From;

    public PlaceSet Candidates => Context.Distances.To;

    public Provenance? Provenance => Context.Source;

    public string Title =>
        Context.Backdrop.Title
        ?? (
            Cover.Target is not null ? "How few facilities meet the target?"
            : Cover.Budget is not null ? "What does the budget cover?"
            : "Where do facilities cover the most people?"
        );

    public double TotalWeight => field > 0 ? field : field = WeightOf(Enumerable.Range(0, Cover.Demand.Count));

    /// <summary>Such as "95%".</summary>
    public string TargetInWords => $"{100 * (decimal)Cover.Target!.Value:0.##########}%";

    public bool HasTwoLevels => Context.Level2Radius is not null || Cover.Existing.Level2.Length > 0;

    /// <summary>How far a facility of a level reaches.</summary>
    public double Radius(int level) => level == 1 ? Context.Level1Radius : Context.Level2Radius ?? Context.Level1FromLevel2Radius;

    /// <summary>Such as "clinic", or else "level 1 facility".</summary>
    public string Noun(int level) =>
        Context.LevelNames.ElementAtOrDefault(level - 1) ?? (HasTwoLevels ? $"level {level} facility" : "facility");

    /// <summary>The points that have a plan, by rising count. None without a curve.</summary>
    public CurvePoint[] Curve(Outcome outcome) =>
        Cover.HasCurve ? [.. Cover.Curve(outcome.Stages).Where(point => point.Best is not null).Reverse()] : [];

    public PlanCoverage Serve(Outcome outcome) =>
        services.GetValue(outcome.Best!, best => new(() => new PlanCoverage(this, CoverPlan.Of(best)))).Value;

    public byte[] EncodeContext() => StudyContext.Encode(Context);

    public Prepared? Prepare() => TravelFile.Of(Context.Distances, Context.Notes);

    public SlowSetting? Hardship() =>
        Cover.Method == CoverMethod.Paper ? new("method", "the paper's is a yardstick. The default is much quicker.")
        : Cover.Level2Count > 0
            ? new("level2", "a point counts only if both levels reach it, which the bound sees poorly. Fewer candidates are quicker.")
        : null;

    public IExplorer Explore() => new CoverExplorer(this);

    public IEvaluator CreateEvaluator() => new CoverEvaluator(this);

    public Presentation Present(Outcome outcome) =>
        new(new CoverSummary(this, outcome), new CoverOutputs(this, outcome), new CoverReport(this, outcome));

    public double WeightOf(IEnumerable<int> points) => Amount.Sum(points.Select(point => Cover.Demand[point].Weight)).Value;

    /// <summary>A weight, and its share of the whole.</summary>
    public string InWords(double weight) => $"{Words.Number(weight)} ({Words.Share(weight, TotalWeight)})";

    /// <summary>Some service that it needs can come from no candidate that is allowed or built.</summary>
    public bool IsBeyondReach(int point)
    {
        bool Reaches(int[] candidates, int[] built) =>
            Array.Exists(candidates, at => Array.BinarySearch(Cover.Barred, at) < 0 || built.Contains(at));
        (DemandPoint needs, CoverPlan existing) = (Cover.Demand[point], Cover.Existing);
        return !(Reaches(needs.Level1, existing.Level1) || Reaches(needs.Level1FromLevel2, existing.Level2))
            || (needs.Level2 is { } level2 && !Reaches(level2, existing.Level2));
    }
}
