using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Access;

/// <summary>A total of weights times trips as the search counts it: in whole steps if both are decimals.</summary>
internal sealed class MedianScores
{
    private readonly AccessProblem problem;
    private readonly DecimalStep weights,
        trips;

    public MedianScores(AccessProblem problem)
    {
        this.problem = problem;
        weights = DecimalStep.Of(problem.Weights);
        trips = problem.Trips is TripTable table ? DecimalStep.Of([problem.Fallbacks, .. table.Lengths]) : DecimalStep.None;
        if (!double.IsPositiveInfinity(weights.Below) || !double.IsPositiveInfinity(trips.Below))
            weights = trips = DecimalStep.None;
        Precision = new Precision(weights.Size * trips.Size, default, trips.Below, 0, problem.Trips.Points);
    }

    public Precision Precision { get; }

    /// <summary>Infinite if it leaves a point without a facility.</summary>
    public double Of(int[] plan) =>
        problem.Weights.Select((weight, point) => weights.Count(weight) * trips.Count(problem.TripOf(point, plan))).Sum();
}
