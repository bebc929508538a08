using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Access;
using Siting.Studies.Exploring;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Roads;

namespace Siting.Studies.Access;

/// <param name="Distances">From demand points to candidates.</param>
/// <param name="Existing">The candidates that have a facility, rising.</param>
/// <param name="Limit">On any trip.</param>
internal sealed record AccessContext(
    Distances Distances,
    double[] Weights,
    int[] Existing,
    double? Limit,
    string[] Notes,
    Provenance? Source
)
{
    public Backdrop Backdrop { get; init; } = new();

    /// <summary>The candidates that must get a new facility. The search takes them for existing ones.</summary>
    public int[] Required { get; init; } = [];

    public int[] Barred { get; init; } = [];

    /// <summary>The demand points that have weight, in the order of the search.</summary>
    public int[] Points => field ??= [.. Enumerable.Range(0, Weights.Length).Where(point => Weights[point] > 0)];

    /// <summary>The candidates that are left to choose from, in the order of the search.</summary>
    public int[] Vacant => field ??= [.. Enumerable.Range(0, Distances.To.Ids.Length).Except([.. Existing, .. Required, .. Barred])];
}

/// <summary>An access problem with its places.</summary>
internal sealed record AccessStudy(AccessProblem Access, AccessContext Context) : IStudy
{
    /// <summary>Where the search measures straight lines itself, a trip may pass the limit by this share, which is rounding.</summary>
    public const double Tolerance = 1e-8;

    public IProblem Problem => Access;

    public bool Maximises => false;

    public Provenance? Provenance => Context.Source;

    public PlaceSet Demand => Context.Distances.From;

    public PlaceSet Candidates => Context.Distances.To;

    /// <summary>Of new facilities, with those that are required.</summary>
    public int Count => Access.Count + Context.Required.Length;

    public bool MinimisesWorst => Access.Goal == AccessGoal.Worst;

    public string Title =>
        Context.Backdrop.Title
        ?? (MinimisesWorst ? "Where do facilities make the longest trip shortest?" : "Where do facilities make the trips shortest?");

    public byte[] EncodeContext() => StudyContext.Encode(Context);

    public SlowSetting? Hardship() =>
        Access.Goal == AccessGoal.Worst
            ? new("minimise", "the worst trip takes a search for each length that is tried. The total, with a max_distance, is quicker.")
            : null;

    public IExplorer Explore() => new AccessExplorer(Title, Context);

    public IEvaluator CreateEvaluator() => new AccessEvaluator(this);

    public Prepared? Prepare() => TravelFile.Of(Context.Distances, Context.Notes);

    public Presentation Present(Outcome outcome)
    {
        var plans = new AccessPlans(this, outcome);
        return new(new AccessSummary(this, plans), new AccessOutputs(this, plans), new AccessReport(this, plans));
    }

    /// <summary>A trip for people. One without an end is said to be none.</summary>
    public string InWords(double trip) => double.IsFinite(trip) ? Context.Distances.InWords(trip) : "no way";
}
