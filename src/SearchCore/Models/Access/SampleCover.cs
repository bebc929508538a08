using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Access;

/// <summary>
/// Can so many facilities serve a sample of the points within a radius? The cover search answers it, and counts the points that
/// a plan misses. A plan for all points serves any sample, so a search that ends without a solution rules the radius out.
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

    public Incumbent EmptyIncumbent { get; } = new FullCover(null);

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
        int[] Within(int point) => [.. Enumerable.Range(0, count == 0 ? 0 : trips.Candidates).Where(candidate => trips.Between(point, candidate) <= radius)];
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

    /// <summary>Keeps only a plan that misses nobody.</summary>
    private sealed class FullCover(Solution? found) : Incumbent
    {
        public override IReadOnlyList<Solution> Solutions => found is null ? [] : [found];

        public override double Cutoff => found is null ? 1 : 0;

        // A gap between counts of missed points says nothing about the trips.
        public override double CutoffIn(Branch branch) => found is null ? double.PositiveInfinity : 0;

        public override Incumbent Merge(Solution solution) =>
            solution.Score > 0 || found?.Choices.AsSpan().SequenceCompareTo(solution.Choices) <= 0 ? this : new FullCover(solution);

        public override bool Beats(Incumbent earlier) => Cutoff < earlier.Cutoff;
    }
}
