using Siting.SearchCore.Engine;
using Siting.SearchCore.Linear;

namespace Siting.SearchCore.Models.Access;

/// <summary>
/// Seeks the prices with the best bound by the volume method of Barahona and Anbil. The mean of the candidates that the bound takes
/// nears a fractional plan. No proof rests on its converging.
/// </summary>
internal sealed class MedianVolumeAlgorithm
{
    public const int StepsOfARound = 40,
        MostRounds = 60;
    private const int LeastColdRounds = 5;
    private const double Overshoot = 1e-4;
    private readonly MedianBound bound;
    private readonly double[] weights,
        scales,
        mean,
        trial;
    private VolumeStep rule = new(firstPace: 0.2, growth: 1.15, missesToSlowDown: 8);

    public MedianVolumeAlgorithm(AccessProblem problem, MedianBound bound, double[] prices, double target, Visit visit)
    {
        (this.bound, weights, Prices) = (bound, problem.Weights, [.. prices.Zip(bound.Caps, Math.Min)]);
        (trial, mean, Shares) = (new double[Prices.Length], new double[Prices.Length], new double[problem.Trips.Candidates]);
        Value = bound.Evaluate(Prices, visit);
        Blend(1);

        // Prices move in proportion to their size, which differs much between town and country. A few huge weights must not make
        // the usual price seem tiny.
        double paid = Math.Max(Prices.Zip(weights, (price, weight) => price * weight).Sum(), target),
            heavy = 1e3 * weights.Where(weight => weight > 0).Order().ElementAtOrDefault(weights.Count(weight => weight > 0) / 2),
            usual = paid / weights.Sum(weight => Math.Min(weight, heavy));
        scales = [.. Prices.Zip(weights, (price, weight) => price + (0.3 * Math.Min(usual, paid / weights.Length / weight)))];
    }

    /// <summary>The best so far.</summary>
    public double[] Prices { get; }

    public double Value { get; private set; }

    /// <summary>How far each candidate is open in the fractional plan.</summary>
    public double[] Shares { get; }

    /// <summary>Leaves the bound evaluated at the best prices.</summary>
    /// <param name="target">The best total that is known.</param>
    public void Run(int steps, double target, double closing, Visit visit)
    {
        for (; steps > 0 && Value < closing; steps--)
        {
            double length = Dot(mean, mean);
            if (!(length > 0))
                break;
            double size = rule.Pace * (target - Value + (Overshoot * target)) / length;
            for (int point = 0; point < trial.Length; point++)
                trial[point] = Math.Clamp(
                    Prices[point] + (size * scales[point] * mean[point]),
                    0,
                    Math.Min(bound.Caps[point], 4 * (Prices[point] + scales[point]))
                );
            double value = bound.Evaluate(trial, visit),
                along = Dot(bound.Slopes, mean);
            Blend(VolumeStep.Blend(length, along, Dot(bound.Slopes, bound.Slopes), 1e-300));
            if (value > Value)
            {
                Value = value;
                rule.Gained(along);
                trial.CopyTo(Prices, 0);
            }
            else
            {
                rule.Missed();
            }
        }

        bound.Evaluate(Prices, visit);
    }

    /// <summary>Whether the round that began at that value gained too little of the gap to go on.</summary>
    public bool HasStalled(int round, double before, double closing, bool isCold) =>
        (Value - before) * (isCold ? 40 : 8) < closing - Value && round >= (isCold ? LeastColdRounds : 1);

    /// <summary>The one to split on. It leans to those that are nearly open.</summary>
    public int MostFractional(int[] candidates) => candidates.MaxBy(candidate => Shares[candidate] * (1.2 - Shares[candidate]));

    // A price at its cap cannot rise, so its slope must not shorten the step of the others.
    private double Dot(double[] one, double[] other)
    {
        double sum = 0;
        for (int point = 0; point < one.Length; point++)
            sum += mean[point] > 0 && Prices[point] >= bound.Caps[point] ? 0 : weights[point] * scales[point] * one[point] * other[point];
        return sum;
    }

    private void Blend(double share)
    {
        for (int point = 0; point < mean.Length; point++)
            mean[point] += share * (bound.Slopes[point] - mean[point]);
        foreach (int candidate in bound.Branch.Free)
            Shares[candidate] *= 1 - share;
        foreach (int candidate in bound.Taken)
            Shares[candidate] += share;
    }
}
