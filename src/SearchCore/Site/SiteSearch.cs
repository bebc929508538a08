using Siting.SearchCore.Engine;
using Siting.SearchCore.Site.Rules;

namespace Siting.SearchCore.Site;

/// <summary>The search for the best sites, with the tables that all threads share.</summary>
internal sealed class SiteSearch : ISearch
{
    private readonly Lazy<Terrain> terrain;

    /// <param name="hints">Sites from other searches, which count if they meet this one's rules.</param>
    public SiteSearch(SiteProblem problem, int count = 1, IEnumerable<Solution>? hints = null)
    {
        Problem = problem;
        SiteShape shape = problem.Shape;
        Precision = Precision.Of(problem.Costs, shape.Compactness);
        double cheapest = double.PositiveInfinity;
        foreach (double cost in problem.Costs)
        {
            if (cost < cheapest)
                cheapest = cost;
        }

        var everywhere = SiteBox.Within(
            0,
            problem.Rows - 1,
            0,
            problem.Columns - 1,
            shape.MinCells,
            Math.Min(shape.MaxCells, problem.Costs.Length)
        );
        double bound =
            everywhere.PriceOfSize(double.IsInfinity(cheapest) ? 0 : cheapest)
            + (shape.Compactness * SiteShape.LeastHalfPerimeter(shape.MinCells));
        Root = new Branch(new SiteBranch(SitePhase.Start, everywhere).Encode(), bound);
        terrain = new Lazy<Terrain>(() => new Terrain(problem));
        EmptyIncumbent = (hints ?? [])
            .Select(hint => TryValue(hint.Choices))
            .OfType<Solution>()
            .Aggregate((Incumbent)new BestSolutions(count, Precision.JustAbove(problem.Rules.Cutoff)), (known, site) => known.Merge(site));
    }

    public SiteProblem Problem { get; }

    public Terrain Terrain => terrain.Value;

    public Branch Root { get; }

    public Incumbent EmptyIncumbent { get; }

    public Precision Precision { get; }

    /// <summary>Smaller sites are quicker without the flow bound.</summary>
    public int LeastCellsForFlows { get; init; } = 40;

    public Solution Value(byte[] choices) => TryValue(choices) ?? throw new BrokenInvariantException("An offered site meets every rule.");

    public IBrancher CreateBrancher() => new SiteBrancher(Terrain, Precision, LeastCellsForFlows);

    public Solution? TryValue(byte[] choices) =>
        Problem.Objective(Bytes.As<int>(choices)) is { } objective && objective <= SiteRules.Leniently(Problem.Rules.Cutoff)
            ? new Solution(Precision.Snap(objective), choices)
            : null;
}
