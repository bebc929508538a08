using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Models.Site.Width;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site;

/// <summary>The land as the search sees it: what the cells that can be part of a site cost, in steps, and sums over them.</summary>
internal sealed class Terrain
{
    private readonly (SumLimit Limit, ThresholdSums Sums)[] limitSums;
    private readonly SiteBox? required;

    public Terrain(SiteScores scores)
    {
        Scores = scores;
        SiteProblem problem = scores.Problem;
        double[] costs = scores.Terms.Count(problem.Costs);
        Limits = SumLimit.Of(problem);
        Totals = Rules.MustInclude is [] ? Limits : Limits[..^1];
        foreach (SumLimit total in Totals)
            costs = total.CloseBeyond(costs, Shape);
        if (Rules.MinWidth > 1)
            costs = Squares.CloseNarrow(costs, Columns, Rules.MinWidth, Shape.MinCells);
        (Costs, LargestPatch) = Patches.CloseSmall(costs, Columns, Shape.MinCells);
        Sample = new CostSample(Costs, Costs);
        Spread = Sample.SpreadOr(Shape.Compactness > 0 ? Shape.Compactness : 1);
        Sums = new ThresholdSums(problem, Costs, Sample);
        int most = Math.Min(Shape.MaxCells, LargestPatch);
        DearestSite = 2 * ((most * Math.Max(0, Sample.Most)) + (Shape.Compactness * (most + 1.0)));
        required = Rules.MustInclude.Length > 0 ? SiteBox.Of(Rules.MustInclude, Columns) : null;

        limitSums = [.. Totals.Select(limit => (limit, Blended(0, limit, 1).Sums))];
        Blends = [.. Totals.Select(limit => Blended(1, limit, Spread / limit.Spread))];
    }

    public SiteScores Scores { get; }

    public WarmStartCache Shelf { get; } = new();

    public SiteProblem Problem => Scores.Problem;

    public SiteShape Shape => Scores.Shape;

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

    /// <summary>The limits but for that of the required cells.</summary>
    public SumLimit[] Totals { get; }

    /// <summary>The costs with a fair price on each total in turn, and what that price takes off a bound.</summary>
    public (double[] Costs, ThresholdSums Sums, double Refund)[] Blends { get; }

    /// <summary>A typical difference between costs, never 0. It sets step sizes and temperatures.</summary>
    public double Spread { get; }

    // A connected site's height plus width is at most its half perimeter, and at most its cells plus one. So the cap
    // limits it, and so does the incumbent, once the least that the cells can cost is paid. Null closes the box.
    public (SiteBox Box, int MaxSpan, double Bound)? Tighten(SiteBox box, double closingBound)
    {
        double compactness = Shape.Compactness;
        box = RuleFixing.Narrow(box, Rules, required);
        if (box.IsEmpty)
            return null;
        int maxSpan = Math.Min(
            Shape.Cap(box.Size.Max),
            Math.Min(WidthFixing.MostSpan(box.Size.Max, Rules.MinWidth), box.Rows.Longest + box.Columns.Longest)
        );
        for (int round = 0; ; round++)
        {
            if (box.Tighten(maxSpan) is not { } tighter)
                return null;
            box = tighter;
            double cellCost = LeastCellCost(box),
                bound = cellCost + (compactness * box.LeastHalfPerimeter);
            if (bound >= closingBound)
                return null;
            double affordable = compactness > 0 ? Rounding.FloorAtLeast((closingBound - cellCost) / compactness) : maxSpan;
            if (affordable >= maxSpan || round == 3)
                return (box, maxSpan, bound);
            maxSpan = (int)affordable;
        }
    }

    /// <summary>No site in the box that keeps to the totals has cheaper cells. Infinite if there is none.</summary>
    public double LeastCellCost(in SiteBox box)
    {
        double least = Sums.LeastCellCost(box);
        for (int at = 0; at < limitSums.Length; at++)
        {
            (SumLimit limit, ThresholdSums sums) = limitSums[at];
            if (sums.LeastCellCost(box) > limit.Most)
                return double.PositiveInfinity;

            // A site that keeps a total costs at least its blended cost less the price of the limit: a Lagrangian relaxation.
            (double blended, double refund) = (Blends[at].Sums.LeastCellCost(box), Blends[at].Refund);
            least = Math.Max(least, blended - refund - Rounding.Allowance(2, Math.Abs(blended) + Math.Abs(refund)));
        }

        return least;
    }

    /// <summary>Takes out the free spots that are too dear for an improvement. False if one that is fixed in is.</summary>
    public bool FixDearCells(in SiteBox box, double closingBound, Window window, Fixing[] cells)
    {
        double dearest = DearestCell(box, closingBound);
        for (int spot = 0; spot < cells.Length; spot++)
        {
            if (!(window.Costs[spot] > dearest))
                continue;
            if (cells[spot] == Fixing.In)
                return false;
            cells[spot] = Fixing.Out;
        }

        return true;
    }

    /// <summary>The block that reaches a margin beyond some cells, as far as the grid does.</summary>
    public Block Around(int[] cells, int margin)
    {
        (int top, int bottom, int left, int right) = SiteBox.Of(cells, Columns).Block;
        return new(
            Math.Max(0, top - margin),
            Math.Min(Rows - 1, bottom + margin),
            Math.Max(0, left - margin),
            Math.Min(Columns - 1, right + margin)
        );
    }

    // A site of the box with a cell that costs more than this is no improvement, however cheap its other cells are.
    private double DearestCell(in SiteBox box, double closingBound)
    {
        double rest = Sums.LeastCellCost(box with { Size = new(box.Size.Min - 1, box.Size.Max - 1) }),
            outline = Shape.Compactness * box.LeastHalfPerimeter;
        return double.IsFinite(rest)
            ? closingBound - rest - outline + Rounding.Allowance(4, Math.Abs(closingBound) + Math.Abs(rest) + outline)
            : double.PositiveInfinity;
    }

    /// <summary>Offers cells in any order if they form a valid site that is worth a look. Returns their score, if valid.</summary>
    public double? TryOffer(int[] cells, Visit visit)
    {
        Array.Sort(cells);
        double? score = Scores.Of(cells);
        visit.Spend(30L * cells.Length);
        if (score < visit.Incumbent.Cutoff && Scores.MeetsCutoff(cells))
            visit.Offer(Bytes.From<int>(cells));
        return score;
    }

    private (double[] Costs, ThresholdSums Sums, double Refund) Blended(double weight, SumLimit limit, double price)
    {
        var blend = new double[Costs.Length];
        for (int cell = 0; cell < blend.Length; cell++)
        {
            (double cost, double charge) = (weight * Costs[cell], price * limit.Values[cell]);
            blend[cell] =
                !double.IsFinite(Costs[cell]) ? Costs[cell]
                : weight == 0 ? charge
                : cost + charge - Rounding.Allowance(2, Math.Abs(cost) + Math.Abs(charge));
        }

        return (blend, new ThresholdSums(Problem, blend, new CostSample(blend, blend)), price * limit.Most);
    }
}
