using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// A cover problem's objective as the search counts it: the weight that a plan misses, in whole steps, of all that is in any
/// candidate's reach. So a huge weight, which says "cover this", is in no good plan's score.
/// </summary>
internal sealed class CoverScores
{
    public CoverScores(CoverProblem problem)
    {
        Problem = problem;
        int[] Everywhere(int count) => count > 0 ? [.. Enumerable.Range(0, problem.CandidateCount).Except(problem.Barred)] : [];
        double[] inReach = problem.CoveredWeights(new CoverPlan(Everywhere(problem.Level1Count), Everywhere(problem.Level2Count)));
        DecimalStep step = DecimalStep.Of(inReach);

        // The relaxation works in single precision, whose range a step far below most weights would pass.
        if (2 * inReach.Count(weight => step.Count(weight) > Decimals.MostUnits) > inReach.Count(weight => weight > 0))
            step = DecimalStep.None;
        Weights = Array.ConvertAll(inReach, step.Count);
        Precision = Precision.Of(step, inReach.Length, -Amount.Sum(inReach));
    }

    public CoverProblem Problem { get; }

    /// <summary>Of each point, in steps.</summary>
    public double[] Weights { get; }

    public Precision Precision { get; }

    public double Of(CoverPlan plan) => Problem.Services(plan).Select((has, point) => has is (true, true) ? 0 : Weights[point]).Sum();
}
