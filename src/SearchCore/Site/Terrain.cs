using Siting.SearchCore.Engine;
using Siting.SearchCore.Site.Rules;

namespace Siting.SearchCore.Site;

/// <summary>The land as the search sees it: the costs of the cells that can be part of a site, and sums over them.</summary>
internal sealed class Terrain
{
    private readonly (SumLimit Limit, ThresholdSums Sums)[] limitSums;
    private readonly SiteBox? required;

    public Terrain(SiteProblem problem)
    {
        Problem = problem;
        (Costs, LargestPatch) = Patches.CloseSmall(problem, problem.Shape.MinCells);
        Sample = new CostSample(Costs, Costs);
        Spread = Sample.SpreadOr(Shape.Compactness > 0 ? Shape.Compactness : 1);
        Sums = new ThresholdSums(problem, Costs, Sample);
        int most = Math.Min(Shape.MaxCells, LargestPatch);
        DearestSite = 2 * ((most * Math.Max(0, Sample.Most)) + (Shape.Compactness * (most + 1.0)));
        Limits = SumLimit.Of(problem);
        required = Rules.MustInclude.Length > 0 ? SiteBox.Of(Rules.MustInclude, Columns) : null;
        SumLimit[] totals = required is null ? Limits : Limits[..^1];
        limitSums = [.. totals.Select(limit => (limit, Blended(0, limit, 1).Sums))];
        Blends = [.. totals.Select(limit => Blended(1, limit, Spread / limit.Spread))];
    }

    public SiteProblem Problem { get; }

    public SiteShape Shape => Problem.Shape;

    public SiteRules Rules => Problem.Rules;

    public int Rows => Problem.Rows;

    public int Columns => Problem.Columns;

    public double[] Costs { get; }

    public CostSample Sample { get; }

    public int LargestPatch { get; }

    /// <summary>More than any site costs, so a bound that passes it shows that a branch holds none.</summary>
    public double DearestSite { get; }

    public ThresholdSums Sums { get; }

    public SumLimit[] Limits { get; }

    /// <summary>The costs with a fair price on each total in turn, and what that price takes off a bound.</summary>
    public (double[] Costs, ThresholdSums Sums, double Allowance)[] Blends { get; }

    /// <summary>A typical difference between costs, never 0. It sets step sizes and temperatures.</summary>
    public double Spread { get; }

    public SiteBox Narrow(in SiteBox box) => RuleFixing.Narrow(box, Rules, required);

    /// <summary>No site in the box that keeps to the totals has cheaper cells. Infinite if there is none.</summary>
    public double LeastCellCost(in SiteBox box)
    {
        double least = Sums.LeastCellCost(box);
        for (int at = 0; at < limitSums.Length; at++)
        {
            (SumLimit limit, ThresholdSums sums) = limitSums[at];
            double total = sums.LeastCellCost(box),
                blended = Blends[at].Sums.LeastCellCost(box);
            if (total * (1 - (Math.Sign(total) * 1e-12)) > limit.Most)
                return double.PositiveInfinity;
            least = Math.Max(least, blended - Blends[at].Allowance - (1e-12 * (Math.Abs(blended) + Math.Abs(Blends[at].Allowance))));
        }

        return least;
    }

    /// <summary>Offers cells in any order if they form a valid site that is worth a look. Returns their objective, if valid.</summary>
    public double? TryOffer(int[] cells, Visit visit)
    {
        Array.Sort(cells);
        double? objective = Problem.Objective(cells);
        visit.Spend(30L * cells.Length);
        if (objective < visit.Incumbent.Cutoff && objective <= SiteRules.Leniently(Rules.Cutoff))
            visit.Offer(Bytes.From<int>(cells));
        return objective;
    }

    private (double[] Costs, ThresholdSums Sums, double Allowance) Blended(double weight, SumLimit limit, double price)
    {
        var blend = new double[Costs.Length];
        for (int cell = 0; cell < blend.Length; cell++)
            blend[cell] = double.IsFinite(Costs[cell]) ? (weight * Costs[cell]) + (price * limit.Values[cell]) : Costs[cell];
        return (blend, new ThresholdSums(Problem, blend, new CostSample(blend, blend)), price * limit.Most);
    }
}
