using System.Numerics;

namespace Siting.SearchCore.Models.Undesirable;

/// <summary>A small 0-1 knapsack, by a table or by depth-first search in order of profit for weight. It is reused without allocating.</summary>
/// <param name="unit">Every weight is a multiple of this whole number, or it is 0.</param>
internal sealed class Knapsack(int mostItems, double unit)
{
    private const int MostSteps = 3000,
        MostCells = 400_000,
        CellsInAStep = 60,
        CellsOfSorting = 300;
    private readonly double[] keys = new double[mostItems],
        profits = new double[mostItems],
        weights = new double[mostItems];
    private readonly double[] profitBefore = new double[mostItems + 1],
        weightBefore = new double[mostItems + 1];
    private readonly int[] order = new int[mostItems],
        ids = new int[mostItems],
        path = new int[mostItems],
        taken = new int[mostItems];
    private double[] table = [];
    private int count,
        takenCount,
        steps,
        mostSteps;
    private double best;

    /// <summary>The effort of all solves so far.</summary>
    public long Effort { get; private set; }

    /// <summary>The ids in the best packing found.</summary>
    public ReadOnlySpan<int> Taken => taken.AsSpan(0, takenCount);

    public void Clear() => count = 0;

    public void Add(int id, double profit, double weight)
    {
        (ids[count], profits[count], weights[count], keys[count], order[count]) = (id, profit, weight, -profit / weight, count);
        count++;
    }

    /// <summary>No packing is worth more. If the search runs out of steps, this is the fractional bound.</summary>
    public double Solve(double room)
    {
        double excess = -room;
        for (int at = 0; at < count; at++)
            excess += weights[at];
        double needed = unit > 0 ? Math.Max(0, Math.Ceiling(excess / unit)) : double.PositiveInfinity,
            cells = (needed + 1) * (count + 1);
        if (cells < CellsOfSorting * count)
            return Tabulate((int)needed);
        mostSteps = cells <= MostCells ? (int)cells / CellsInAStep : MostSteps;
        Array.Sort(keys, order, 0, count);
        for (int at = 0; at < count; at++)
            (profitBefore[at + 1], weightBefore[at + 1]) = (profitBefore[at] + profits[order[at]], weightBefore[at] + weights[order[at]]);
        (best, takenCount, steps) = (0, 0, 0);
        Search(0, 0, room, 0);
        Effort += 100 + (30 * count) + (15 * steps);
        return steps < mostSteps ? best
            : cells <= MostCells ? Tabulate((int)needed)
            : Fractional(0, room);
    }

    /// <summary>The same if an item may be packed in part. Sets each id's share.</summary>
    public double SolveInParts(double room, double[] shares)
    {
        Array.Sort(keys, order, 0, count);
        double profit = 0;
        foreach (int item in order.AsSpan(0, count))
        {
            double share = weights[item] <= room ? 1 : room / weights[item];
            (shares[ids[item]], profit, room) = (share, profit + (share * profits[item]), Math.Max(0, room - weights[item]));
        }

        Effort += 100 + (30 * count);
        return profit;
    }

    // Row by row, the least profit that must be left out to shed each amount of weight.
    private double Tabulate(int needed)
    {
        int lanes = Vector<double>.Count,
            stride = needed + 1 + (2 * lanes);
        if (table.Length < stride * (count + 1))
            table = new double[2 * stride * (count + 1)];
        table.AsSpan(1, stride - 1).Fill(double.PositiveInfinity);
        table[0] = 0;
        int Units(int item) => (int)Math.Min(needed + 1, Math.Round(weights[item] / unit));
        for (int item = 0; item < count; item++)
        {
            (int before, int after, int weight) = (item * stride, (item + 1) * stride, Units(item));
            var profit = new Vector<double>(profits[item]);
            for (int shed = 0; shed < weight; shed += lanes)
                Vector.MinNative(new Vector<double>(table, before + shed), profit).CopyTo(table, after + shed);
            for (int shed = weight; shed <= needed; shed += lanes)
                Vector
                    .MinNative(new Vector<double>(table, before + shed), new Vector<double>(table, before + shed - weight) + profit)
                    .CopyTo(table, after + shed);
        }

        (best, takenCount) = (0, 0);
        for (int item = count - 1, shed = needed; item >= 0; item--)
        {
            if (table[((item + 1) * stride) + shed] < table[(item * stride) + shed])
                shed = Math.Max(0, shed - Units(item));
            else
                (best, taken[takenCount++]) = (best + profits[item], ids[item]);
        }

        Effort += 50 + (count * (25 + (needed / 4)));
        return best;
    }

    private void Search(int from, int depth, double room, double profit)
    {
        if (profit > best)
        {
            (best, takenCount) = (profit, depth);
            path.AsSpan(0, depth).CopyTo(taken);
        }

        for (int at = from; at < count && steps < mostSteps; at++)
        {
            int item = order[at];
            if (weights[item] > room)
                continue;
            steps++;
            if (profit + Fractional(at, room) <= best)
                return;
            path[depth] = ids[item];
            Search(at + 1, depth + 1, room - weights[item], profit + profits[item]);
        }
    }

    private double Fractional(int from, double room)
    {
        int end = from;
        double limit = weightBefore[from] + room;
        while (end < count && weightBefore[end + 1] <= limit)
            end++;
        return profitBefore[end] - profitBefore[from] - (end < count ? (limit - weightBefore[end]) * keys[end] : 0);
    }
}
