using System.Collections.Concurrent;
using System.Runtime.CompilerServices;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.Studies.Exploring;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Roads;

namespace Siting.Studies.Undesirable;

/// <param name="Distances">From users to candidates. Without <paramref name="KnowsDistances"/>, it only holds the places.</param>
internal sealed record UndesirableContext(
    Distances Distances,
    bool KnowsDistances,
    double? ImpactRadius,
    string[] Notes,
    Provenance? Source
)
{
    /// <summary>What the impact radius is measured by, if that is not <see cref="Distances"/>.</summary>
    public Distances? OwnNuisance { get; init; }

    /// <summary>Null if the problem needs none, and in a job that 1.0.0 stored.</summary>
    public double[]? Residents { get; init; }

    /// <summary>The limits that the problem holds only by their effects, as sentences.</summary>
    public string[] Rules { get; init; } = [];

    /// <summary>A resident near several open sites counts once.</summary>
    public bool CountsOnce { get; init; }

    /// <summary>The candidates that must open. The search takes them for existing ones.</summary>
    public int[] Required { get; init; } = [];

    public int[] Barred { get; init; } = [];

    public Backdrop Backdrop { get; init; } = new();

    public Distances Nuisance => OwnNuisance ?? Distances;
}

/// <summary>An undesirable-facility problem with its places.</summary>
internal sealed record UndesirableStudy(UndesirableProblem Undesirable, UndesirableContext Context) : IStudy
{
    private readonly ConditionalWeakTable<Outcome, ListedPlan[]> listed = [];
    private readonly ConcurrentDictionary<int, int[]> neighbours = [];

    public IProblem Problem => Undesirable;

    public bool Maximises => false;

    public PlaceSet Users => Context.Distances.From;

    public PlaceSet Sites => Context.Distances.To;

    public Provenance? Provenance => Context.Source;

    public string Title =>
        Context.Backdrop.Title ?? (Context.ImpactRadius is null ? "Which sites cost least?" : "What does it cost to affect fewer people?");

    /// <summary>The impact radius where it is a circle on a map, which by a travel table it is not.</summary>
    public double? CircleRadius => Context.Nuisance.Travel is null ? Context.ImpactRadius : null;

    public bool Exists(int site) => Undesirable.Candidates[site].IsExisting && !Context.Required.Contains(site);

    /// <summary>The users within a site's impact radius.</summary>
    public int[] Neighbours(int site) =>
        neighbours.GetOrAdd(site, _ =>
            Context.ImpactRadius is { } radius
                ? [.. Enumerable.Range(0, Users.Ids.Length).Where(user => Context.Nuisance.Between(user, site, [radius]) < radius)]
                : []
        );

    public byte[] EncodeContext() => StudyContext.Encode(Context);

    public Prepared? Prepare() => TravelFile.Of(Context.Distances, Context.Notes);

    public SlowSetting? Hardship() =>
        Undesirable is { HasCapacities: true, MaySplit: false }
            ? new(
                "capacity",
                "whole users must be packed into the sites, which is hardest where they are nearly full. With split = true they need not be."
            )
            : null;

    public IExplorer Explore() => new UndesirableExplorer(this);

    public IEvaluator CreateEvaluator() => new UndesirableEvaluator(this);

    public Presentation Present(Outcome outcome) =>
        new(new UndesirableSummary(this, outcome), new UndesirableOutputs(this, outcome), new UndesirableReport(this, outcome));

    public ListedPlan[] Plans(Outcome outcome) => listed.GetValue(outcome, List);

    private double[] Loads(WastePlan plan)
    {
        var loads = new double[Sites.Ids.Length];
        foreach (int site in plan.Open)
            loads[site] = Undesirable.Load(plan, site).Value;
        return loads;
    }

    private ListedPlan[] List(Outcome outcome)
    {
        ValuedPlan[] values = [.. outcome.Answer.Solutions.Cast<ValuedPlan>()];
        FrontProof[]? proofs = Undesirable.Question == Question.WholeFront ? FrontProof.Of(outcome) : null;
        return
        [
            .. values.Select(
                (value, at) =>
                {
                    WastePlan plan = Undesirable.PlanOf(value);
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
