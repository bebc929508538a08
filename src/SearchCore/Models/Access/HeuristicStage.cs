using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Access;

/// <summary>A plan with its worst trip, which is infinite if it leaves a point without a facility.</summary>
internal sealed record CenterPlan(byte[] Choices, int[] Plan, int[] Sample, double Worst) : Solution(0, Choices);

/// <summary>A heuristic as a search of one branch, so that it runs on a node and its result is stored. It proves nothing.</summary>
internal sealed class HeuristicStage(AccessProblem problem, int count, Func<Visit, AccessChoices> run) : ISearch, IBrancher
{
    public Branch Root { get; } = new([], 0);

    public Incumbent EmptyIncumbent => BestSolutions.One;

    public Precision Precision => Precision.Whole;

    public Solution Value(byte[] choices)
    {
        (int[] plan, int[] sample) = AccessChoices.Decode(choices);
        BrokenInvariantException.Unless(problem.IsPlan(plan, count), "An offered plan has the right number of new facilities.");
        BrokenInvariantException.Unless(
            Array.TrueForAll(sample, point => point >= 0 && point < problem.Trips.Points),
            "A sample is of the problem's points."
        );
        return new CenterPlan(choices, plan, sample, problem.WorstOf(plan));
    }

    // A solution that is kept from before a job started over must not pass for this probe's, which the sequence relies on.
    public Solution? TryValue(byte[] choices) => null;

    public IBrancher CreateBrancher() => this;

    public void Expand(Branch branch, Visit visit) => visit.Offer(run(visit).Encode());
}
