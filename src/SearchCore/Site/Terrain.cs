using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Site;

/// <summary>The land as the search sees it: the costs of the cells that can be part of a site, and sums over them.</summary>
internal sealed class Terrain
{
    private const int SampleSize = 20_000;
    private readonly double[] sortedSample;

    public Terrain(SiteProblem problem, double cheapest)
    {
        (Problem, Cheapest) = (problem, cheapest);
        (Costs, LargestPatch) = Patches.CloseSmall(problem, problem.Shape.MinCells);
        List<double> sample = [];
        int open = 0;
        foreach (double cost in Costs)
        {
            if (cost != double.PositiveInfinity)
                open++;
        }

        for (int cell = 0, every = (open / SampleSize) + 1, wait = 1; cell < Costs.Length; cell++)
        {
            if (Costs[cell] == double.PositiveInfinity || --wait > 0)
                continue;
            sample.Add(Costs[cell]);
            wait = every;
        }

        sample.Sort();
        sortedSample = sample.Count > 0 ? [.. sample] : [0];
        Sums = new ThresholdSums(this, Math.Min(1, (double)Shape.MinCells / Math.Max(1, open)));
    }

    public SiteProblem Problem { get; }

    public SiteShape Shape => Problem.Shape;

    public int Rows => Problem.Rows;

    public int Columns => Problem.Columns;

    public double[] Costs { get; }

    public double Cheapest { get; }

    public int LargestPatch { get; }

    public ThresholdSums Sums { get; }

    /// <summary>A typical difference between costs, never 0. It sets step sizes and temperatures.</summary>
    public double Spread =>
        new[] { Quantile(0.75) - Quantile(0.02), Quantile(0.99) - Cheapest, Shape.Compactness, 1 }.First(spread => spread > 0);

    public double Quantile(double share) => sortedSample[(int)(share * (sortedSample.Length - 1))];

    /// <summary>Offers cells in any order if they form a valid site that is worth a look. Returns their objective, if valid.</summary>
    public double? TryOffer(int[] cells, Visit visit)
    {
        Array.Sort(cells);
        double? objective = Problem.Objective(cells);
        visit.Spend(30L * cells.Length);
        if (objective < visit.Incumbent.Cutoff)
            visit.Offer(Bytes.From<int>(cells));
        return objective;
    }
}
