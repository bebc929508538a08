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
    // Required cells have no spread of their own. This scales their row of a linear program.
    private const double SpreadOfRequiredCells = 0.05;

    /// <summary>A value that a tenth of the open land is below.</summary>
    public double Low { get; private init; }

    private double Least { get; init; }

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
                var sample = new CostSample(counts, problem.Costs);
                limits.Add(
                    new SumLimit(counts, precision.MostScore(Amount.Of(most)), sample.Spread)
                    {
                        Low = sample.Quantile(0.1),
                        Least = sample.Least,
                    }
                );
            }
        }

        if (problem.Rules.MustInclude is [_, ..] required)
        {
            var missing = new double[problem.Costs.Length];
            foreach (int cell in required)
                missing[cell] = -1;
            limits.Add(new SumLimit(missing, -required.Length, SpreadOfRequiredCells) { Least = -1 });
        }

        return [.. limits];
    }

    /// <summary>Closes each cell that would pass the limit even if the rest of its site had the least value.</summary>
    public double[] CloseBeyond(double[] costs, SiteShape shape)
    {
        double rest = Least * ((Least >= 0 ? shape.MinCells : shape.MaxCells) - 1),
            most = Most - rest + Rounding.Allowance(4, Math.Abs(Most) + Math.Abs(rest));
        double[]? open = null;
        for (int cell = 0; cell < costs.Length; cell++)
        {
            if (Values[cell] > most && double.IsFinite(costs[cell]))
                (open ??= [.. costs])[cell] = double.PositiveInfinity;
        }

        return open ?? costs;
    }
}
