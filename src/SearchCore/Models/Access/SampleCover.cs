using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Access;

/// <summary>
/// Can so many facilities serve a sample of the points within a radius? The cover search answers it, and counts the points that
/// a plan misses. A plan for all points serves any sample, so a search that ends without a full cover rules the radius out.
/// </summary>
internal sealed class SampleCover : ISearch
{
    private readonly AccessProblem problem;
    private readonly int count;
    private readonly int[] needy;
    private readonly double radius;
    private readonly BuiltOnce<Func<IBrancher>> branchers;

    public SampleCover(AccessProblem problem, int count, int[] sample, double radius)
    {
        (this.problem, this.count, this.radius) = (problem, count, radius);
        needy = Array.FindAll(sample, point => problem.Fallbacks[point] > radius);
        branchers = new(Prepare);
    }

    public Branch Root { get; } = new([], 0);

    public Incumbent EmptyIncumbent { get; } = new FeasibilityIncumbent(solution => solution.Score == 0, ceiling: 1);

    public Precision Precision => Precision.Whole;

    public Solution Value(byte[] choices)
    {
        int[] plan = AccessChoices.Decode(choices).Plan;
        BrokenInvariantException.Unless(problem.IsPlan(plan, count), "An offered plan has the right number of new facilities.");
        return new Solution(needy.Count(point => problem.TripOf(point, plan) > radius), choices);
    }

    public IBrancher CreateBrancher() => branchers.Value();

    private Func<IBrancher> Prepare()
    {
        Trips trips = problem.Trips;
        int[] Within(int point) =>
            [.. Enumerable.Range(0, count == 0 ? 0 : trips.Candidates).Where(candidate => trips.Between(point, candidate) <= radius)];
        DemandPoint[] demand = [.. needy.Select(point => new DemandPoint(1, Within(point), [], null))];

        // The cover search leaves a point that nothing reaches out of its score.
        if (Array.Exists(demand, point => point.Level1 is []))
            return () => new Settled(null);
        if (demand is [])
            return () => new Settled(new AccessChoices(problem.Filled([], count), []));
        return new CoverSearch(new CoverProblem(demand, trips.Candidates, count, 0)).CreateBrancher;
    }

    private sealed class Settled(AccessChoices? answer) : IBrancher
    {
        public void Expand(Branch branch, Visit visit)
        {
            if (answer is not null)
                visit.Offer(answer.Encode());
        }
    }
}
