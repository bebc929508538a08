using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Rules;

/// <summary>
/// The site's values add up to at most so much. Every rule on a total takes this form, and so do the cells that must be
/// included. A bound may add any price, not below 0, times the values to the costs, and take that price times the limit off.
/// </summary>
/// <param name="Values">In whole steps, where they have one.</param>
/// <param name="Spread">A typical difference between values.</param>
internal sealed record SumLimit(double[] Values, double Most, double Spread)
{
    public static SumLimit[] Of(SiteProblem problem)
    {
        List<SumLimit> limits = [];
        foreach (TotalRule rule in problem.Rules.Totals)
        {
            foreach ((int sign, double most) in new[] { (1, rule.Most), (-1, -rule.Least) })
            {
                if (double.IsInfinity(most))
                    continue;
                (double[] counts, Precision precision) = problem.CountFactor(rule.Factor, sign);
                limits.Add(new SumLimit(counts, precision.MostScore(Amount.Of(most)), new CostSample(counts, problem.Costs).Spread));
            }
        }

        if (problem.Rules.MustInclude is [_, ..] required)
        {
            var missing = new double[problem.Costs.Length];
            foreach (int cell in required)
                missing[cell] = -1;
            limits.Add(new SumLimit(missing, -required.Length, 0.05));
        }

        return [.. limits];
    }
}
