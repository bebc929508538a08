using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Access;

/// <summary>The search for the least total.</summary>
/// <param name="start">A plan to begin from. Unless every trip is allowed, it has the count and serves everyone.</param>
internal sealed class MedianSearch(AccessProblem problem, int count, int[] start) : ISearch
{
    public AccessProblem Problem => problem;

    public int Count => count;

    public int[] Start => start;

    /// <summary>With no decisions at all. Its first visit looks for a good plan.</summary>
    public Branch Root { get; } = new([], 0);

    public Incumbent EmptyIncumbent => BestSolutions.One;

    public Precision Precision => problem.Scores.Precision;

    public Solution Value(byte[] choices)
    {
        int[] plan = AccessChoices.Decode(choices).Plan;
        BrokenInvariantException.Unless(problem.IsPlan(plan, count), "An offered plan has the right number of new facilities.");
        double score = problem.Scores.Of(plan);
        BrokenInvariantException.Unless(double.IsFinite(score), "An offered plan serves every point.");
        return Solution.Scored(score, Precision, choices);
    }

    public IBrancher CreateBrancher() => new MedianBrancher(this);

    /// <summary>Offers a plan if it is an improvement, and says whether it serves everyone.</summary>
    public bool Offer(int[] plan, Visit visit)
    {
        visit.Spend(5L * problem.Trips.Points * (count + 4));
        double score = problem.Scores.Of(plan);
        if (score < visit.Incumbent.Cutoff)
            visit.Offer(new AccessChoices(plan, []).Encode());
        return double.IsFinite(score);
    }
}
