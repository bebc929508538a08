using System.Numerics;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site;

/// <summary>
/// Bounds the cost of a site's cells from its outer box in constant time. For any threshold t, each cell costs t plus
/// its difference from t, and those differences add up to at least the sum of all negative ones in the box.
/// </summary>
internal sealed class ThresholdSums
{
    private const int Thresholds = 8;
    private const int MostBlocks = 500_000;

    private readonly double[] thresholds = new double[Thresholds],
        sums,
        roundingErrors = new double[Thresholds];
    private readonly int[] openCells;
    private readonly int shift,
        stride;
    private readonly double cheapest;

    /// <summary>The thresholds are quantiles, upward from the share of the open land that a site takes.</summary>
    public ThresholdSums(SiteProblem problem, double[] costs, CostSample sample)
    {
        cheapest = sample.Least;
        double lowest = Math.Clamp(2.0 * problem.Shape.MinCells / Math.Max(1, sample.OpenCells), 0.0005, 0.5);
        for (int i = 0; i < Thresholds; i++)
            thresholds[i] = sample.Quantile(0.9 * Math.Pow(lowest / 0.9, 1 - (i / (Thresholds - 1.0))));

        // On a large grid the sums run over square blocks. Rounding a box outward to blocks only weakens the bound.
        while ((costs.Length >> (2 * shift)) > MostBlocks && (8 << shift) <= Math.Sqrt(problem.Shape.MinCells))
            shift++;
        int blockRows = ((problem.Rows - 1) >> shift) + 1;
        stride = ((problem.Columns - 1) >> shift) + 2;
        sums = new double[(blockRows + 1) * stride * Thresholds];
        openCells = new int[(blockRows + 1) * stride];
        for (int blockRow = 0; blockRow < blockRows; blockRow++)
        {
            for (int row = blockRow << shift; row < Math.Min(problem.Rows, (blockRow + 1) << shift); row++)
                AddCells(costs.AsSpan(row * problem.Columns, problem.Columns), ((blockRow + 1) * stride) + 1);
            Accumulate(((blockRow + 1) * stride) + 1);
        }

        // A bound takes four sums, each along a row and a column of blocks.
        double operations = (2.0 * (problem.Rows + problem.Columns + (1L << (2 * shift)))) + 8;
        int mostCells = Math.Min(problem.Shape.MaxCells, costs.Length);
        for (int i = 0; i < Thresholds; i++)
        {
            (double deficits, double price) = (-sums[^(Thresholds - i)], Math.Abs(thresholds[i]) * mostCells);
            bool areExact = thresholds[i] < sample.LeastFraction && deficits + price < Rounding.LargestWhole;
            roundingErrors[i] = areExact ? 0 : Rounding.Allowance(operations, deficits) + Rounding.Allowance(2, price);
        }
    }

    /// <summary>Infinite when the box has too few open cells.</summary>
    public double LeastCellCost(in SiteBox box) => Best(box).Bound;

    /// <summary>The same with the threshold that gives it.</summary>
    public (double Bound, double Threshold) Best(in SiteBox box)
    {
        int top = (box.Rows.First.Min >> shift) * stride,
            bottom = ((box.Rows.Last.Max >> shift) + 1) * stride;
        int left = box.Columns.First.Min >> shift,
            right = (box.Columns.Last.Max >> shift) + 1;
        int open = openCells[bottom + right] - openCells[bottom + left] - openCells[top + right] + openCells[top + left];
        if (open < box.Size.Min)
            return (double.PositiveInfinity, 0);

        (double best, double threshold) = (box.PriceOfSize(cheapest), cheapest);
        int a = (bottom + right) * Thresholds,
            b = (bottom + left) * Thresholds,
            c = (top + right) * Thresholds,
            d = (top + left) * Thresholds;
        for (int i = 0; i < Thresholds; i++)
        {
            double bound = box.PriceOfSize(thresholds[i]) + (sums[a + i] - sums[b + i]) - (sums[c + i] - sums[d + i]) - roundingErrors[i];
            if (bound > best)
                (best, threshold) = (bound, thresholds[i]);
        }

        return (best, threshold);
    }

    private void AddCells(ReadOnlySpan<double> costs, int firstBlock)
    {
        int lanes = Vector<double>.Count;
        for (int column = 0; column < costs.Length; column++)
        {
            double cost = costs[column];
            if (cost == double.PositiveInfinity)
                continue;
            int block = firstBlock + (column >> shift),
                at = block * Thresholds,
                i = 0;
            openCells[block]++;
            for (; Vector.IsHardwareAccelerated && i + lanes <= Thresholds; i += lanes)
            {
                Vector<double> below = Vector.MinNative(new Vector<double>(cost) - new Vector<double>(thresholds, i), Vector<double>.Zero);
                (new Vector<double>(sums, at + i) + below).CopyTo(sums, at + i);
            }

            for (; i < Thresholds; i++)
                sums[at + i] += Math.Min(cost - thresholds[i], 0);
        }
    }

    private void Accumulate(int firstBlock)
    {
        int end = firstBlock + stride - 1;
        for (int block = firstBlock; block < end; block++)
            openCells[block] += openCells[block - 1];
        for (int block = firstBlock; block < end; block++)
            openCells[block] += openCells[block - stride];
        AddEarlier(firstBlock * Thresholds, end * Thresholds, Thresholds);
        AddEarlier(firstBlock * Thresholds, end * Thresholds, stride * Thresholds);
    }

    private void AddEarlier(int at, int end, int distance)
    {
        int lanes = Vector<double>.Count;
        for (; Vector.IsHardwareAccelerated && at + lanes <= end; at += lanes)
            (new Vector<double>(sums, at) + new Vector<double>(sums, at - distance)).CopyTo(sums, at);
        for (; at < end; at++)
            sums[at] += sums[at - distance];
    }
}
