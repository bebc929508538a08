using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Site;

/// <summary>The search for the best site, with the tables that all threads share.</summary>
internal sealed class SiteSearch : ISearch
{
    private readonly Lazy<Terrain> terrain;

    public SiteSearch(SiteProblem problem)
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

        if (double.IsInfinity(cheapest))
            cheapest = 0;
        var everywhere = SiteBox.Within(
            0,
            problem.Rows - 1,
            0,
            problem.Columns - 1,
            shape.MinCells,
            Math.Min(shape.MaxCells, problem.Costs.Length)
        );
        double bound = everywhere.PriceOfSize(cheapest) + (shape.Compactness * SiteShape.LeastHalfPerimeter(shape.MinCells));
        Root = new Branch(new SiteBranch(SitePhase.Start, everywhere).Encode(), bound);
        terrain = new Lazy<Terrain>(() => new Terrain(problem, cheapest));
    }

    public SiteProblem Problem { get; }

    public Branch Root { get; }

    public Incumbent EmptyIncumbent => BestSolution.None;

    public Precision Precision { get; }

    public Solution Value(byte[] choices)
    {
        double? objective = Problem.Objective(Bytes.As<int>(choices));
        BrokenInvariantException.Unless(objective is not null, "An offered site meets every rule.");
        return new Solution(Precision.Snap(objective.Value), choices);
    }

    public IBrancher CreateBrancher() => new SiteBrancher(terrain.Value, Precision);
}
