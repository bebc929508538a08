using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Joint;

/// <summary>The search for several sites together.</summary>
internal sealed class JointSearch : ISearch
{
    private LowLevelState? state;

    public JointSearch(SiteProblem problem, int count = 1, IEnumerable<Solution>? hints = null, Amount? cutoff = null)
    {
        Scores = new SiteScores(problem, cutoff);
        int sites = problem.Several!.Count;
        double least = Scores.Terms.Smallest * (Scores.Terms.Smallest >= 0 ? problem.Size.Min : problem.Size.Max);
        Root = new Branch([], least + (Scores.Shape.Compactness * sites * SiteShape.LeastHalfPerimeter(problem.Shape.MinCells)));
        EmptyIncumbent = new BestSolutions(count, Precision.JustAbove(Scores.Most)).WithFeasible(this, hints);
    }

    public SiteScores Scores { get; }

    /// <summary>Its decisions are empty, and those of its children are a <see cref="JointBranch"/>.</summary>
    public Branch Root { get; }

    public Incumbent EmptyIncumbent { get; }

    public Precision Precision => Scores.Precision;

    /// <summary>In place of the side that suits the sites' size.</summary>
    public int? TileSide { get; init; }

    /// <summary>In place of the effort that the first sites took to find.</summary>
    public long? UsualEffort { get; init; }

    public Solution Value(byte[] choices) => TryValue(choices) ?? throw new BrokenInvariantException("Offered sites meet every rule.");

    public Solution? TryValue(byte[] choices) => Scores.TryValue(choices);

    public IBrancher CreateBrancher() => new JointBrancher(this);

    /// <summary>Offers sites if they are a plan that is worth a look.</summary>
    public void Offer(IEnumerable<PricedSite> sites, Visit visit)
    {
        byte[] choices = Bytes.From<int>([.. sites.SelectMany(site => site.Cells).Order()]);
        visit.Spend(30L * choices.Length);
        if (TryValue(choices)?.Score < visit.Incumbent.Cutoff)
            visit.Offer(choices);
    }

    /// <summary>Made by the first thread that needs it. Branches do not depend on it, so each process has its own.</summary>
    public LowLevelState StateFor(Visit visit)
    {
        if (state is null)
        {
            long before = visit.Effort;
            List<int[]> sites = FirstPlan.Find(Scores, visit);
            Interlocked.CompareExchange(
                ref state,
                new LowLevelState(Scores, FirstPlan.PriceOfACell(Scores, sites), sites, TileSide)
                {
                    UsualEffort = UsualEffort ?? Math.Max(20_000_000, visit.Effort - before),
                },
                null
            );
        }

        return state;
    }
}
