using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Heuristics;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site;

/// <summary>The search for the best sites, with the tables that all threads share.</summary>
internal sealed class SiteSearch : ISearch
{
    private readonly BuiltOnce<Terrain> terrain;

    /// <param name="hints">Sites from other searches, which count if they meet this one's rules.</param>
    /// <param name="cutoff">In place of the problem's own.</param>
    public SiteSearch(SiteProblem problem, int count = 1, IEnumerable<Solution>? hints = null, Amount? cutoff = null)
    {
        Scores = new SiteScores(problem, cutoff);
        SiteShape shape = Scores.Shape;
        SiteBox everywhere = problem.Everywhere();
        double bound = everywhere.PriceOfSize(Scores.Terms.Smallest) + (shape.Compactness * SiteShape.LeastHalfPerimeter(shape.MinCells));
        Root = new Branch(new SiteBranch(SitePhase.Start, everywhere).Encode(), bound);
        terrain = new BuiltOnce<Terrain>(() => new Terrain(Scores));
        EmptyIncumbent = new BestSolutions(count, Precision.JustAbove(Scores.Most)).WithFeasible(this, hints);
    }

    public SiteScores Scores { get; }

    public SiteProblem Problem => Scores.Problem;

    public Terrain Terrain => terrain.Value;

    public Branch Root { get; }

    public Incumbent EmptyIncumbent { get; }

    public Precision Precision => Scores.Precision;

    /// <summary>Smaller sites are quicker without the flow bound.</summary>
    public int LeastCellsForFlows { get; init; } = 40;

    public Func<Random, IImprover> CreateImprover => random => new Reshaper(Terrain, random);

    public Solution Value(byte[] choices) => TryValue(choices) ?? throw new BrokenInvariantException("An offered site meets every rule.");

    public IBrancher CreateBrancher() => new SiteBrancher(Terrain, LeastCellsForFlows);

    public Solution? TryValue(byte[] choices) => Scores.TryValue(choices);

    public bool ClosesLikeFormat1(Incumbent incumbent) =>
        Format1.ClosedAlike(Problem.Costs.Append(Problem.Shape.Compactness), Precision, incumbent.Solutions.Select(site => site.Score));
}
