using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// The Lagrangian bound. Each need has a price of 0 or more. A plan is charged it once, and paid it for each open
/// column that meets the need and for missing it, which never raises the plan's score. What is left is to take
/// the best-paid columns. It is true for any prices, so nothing rests on how those were found.
/// They are rounded down onto a lattice, on which the sums are exact, so that a tie closes a branch at any size.
/// </summary>
internal sealed class LagrangianBound(CoverMatrix matrix)
{
    // What each need is charged, by its own price and its cuts', and what each variable is paid.
    private readonly double[] charged = new double[matrix.Needs.Length],
        scores = new double[matrix.VariableCount];
    private readonly PriorityQueue<int, double> best = new();

    // For each level, the least score that the bound took and the greatest that it left.
    private readonly (double Taken, double Left)[] margins = new (double, double)[2];
    private double bound,
        spent;

    /// <summary>In the last bound.</summary>
    public double PriceOfMoney { get; private set; }

    public double Bound(Iterate iterate, Domain domain)
    {
        BrokenInvariantException.Unless(iterate.Matrix == matrix, "Cuts are priced in the matrix that they were made from.");
        Array.Clear(scores);
        var lattice = new Lattice(matrix.ObjectiveOffset + (4 * AllCharged(iterate)));
        for (int row = 0; row < charged.Length; row++)
            charged[row] = lattice.Down(iterate.Prices[row]);
        bound = lattice.Down(matrix.ObjectiveOffset);
        for (int cut = 0; cut < iterate.Cuts.Length; cut++)
        {
            double price = lattice.Down(iterate.PriceOfCut(cut));
            if (price <= 0)
                continue;
            bound += price;
            foreach (int row in iterate.Cuts[cut].Rows)
                charged[row] += price;
            foreach (int variable in iterate.Cuts[cut].OddVariables)
                scores[variable] += price;
        }

        // Gates come before the needs behind them, so from the end each miss has had all its pay when its turn comes.
        for (int row = charged.Length - 1; row >= 0; row--)
        {
            (Need need, double price) = (matrix.Needs[row], charged[row]);
            if (need.Gate >= 0)
                scores[matrix.MissOf(need.Gate)] += price;

            // Nothing is left to meet a hard need, so there is no plan.
            if (domain.IsHard[row] && Array.TrueForAll(need.Columns, column => domain.Columns[column] == ColumnState.Barred))
                return bound = double.PositiveInfinity;
            bound +=
                price + (domain.IsHard[row] ? 0 : Math.Min(0, lattice.Down(matrix.MissCosts[row]) - price - scores[matrix.MissOf(row)]));
            if (price > 0)
                foreach (int column in need.Columns)
                    scores[column] += price;
        }

        if (matrix.Funds is { } funds)
            return bound = bound - BestWithin(funds, domain.Columns);

        // Only a pay that leaves the bound far below 0 can pass the lattice's range.
        return bound -= TakeBest(0, domain.Columns) + TakeBest(1, domain.Columns);
    }

    /// <summary>
    /// Follows <see cref="Bound"/>. Opening a column that it left out displaces the worst that it took, and barring one
    /// that it took lets in the best that it left. If that alone closes the branch, the column is decided.
    /// </summary>
    public CoverBranch FixByReducedCost(CoverBranch branch, Domain domain, double closingBound)
    {
        List<int> barred = [],
            opened = [];
        for (int column = 0; column < domain.Columns.Length; column++)
        {
            if (domain.Columns[column] != ColumnState.Free)
                continue;
            (double taken, double left) = margins[matrix.LevelOf(column)];
            if (bound + taken - scores[column] >= closingBound)
                barred.Add(matrix.Facilities[column]);
            else if (bound + scores[column] - left >= closingBound)
                opened.Add(matrix.Facilities[column]);
        }

        return branch.Barring(barred).Opening(opened);
    }

    private static double AllCharged(Iterate iterate) =>
        iterate.Prices.Sum() + iterate.Cuts.Select((cut, at) => iterate.PriceOfCut(at) * cut.Least).Sum();

    // Money has a price too. A plan is paid it for all of the funds and charged it for what it spends, which never lowers its pay.
    // So any price gives a bound, and the best is where the columns taken just stop passing the funds.
    private double BestWithin(Funds funds, ColumnState[] choices)
    {
        const int Halvings = 24;
        double[] gross = scores[..choices.Length];
        double committed = funds.Costs.Where((_, column) => choices[column] == ColumnState.Open).Sum();

        // The open columns alone pass the budget, so there is no plan, and the bound becomes infinite.
        if (committed > funds.Left)
            return double.NegativeInfinity;
        double Pay(double price)
        {
            for (int column = 0; column < gross.Length; column++)
                scores[column] = gross[column] - (price * funds.Costs[column]);
            spent = committed;
            return (price * funds.Left) + TakeBest(0, choices) + TakeBest(1, choices);
        }

        (double low, double high) = (0, 0);
        for (int column = 0; column < gross.Length; column++)
            high =
                choices[column] == ColumnState.Free && funds.Costs[column] > 0 ? Math.Max(high, gross[column] / funds.Costs[column]) : high;
        for (int halving = 0; halving < Halvings; halving++)
        {
            Pay((low + high) / 2);
            (low, high) = spent > funds.Left ? ((low + high) / 2, high) : (low, (low + high) / 2);
        }

        PriceOfMoney = high;

        // These products are off the lattice.
        double pay = Pay(high);
        return double.IsInfinity(pay)
            ? pay
            : pay + Rounding.Allowance(gross.Length + 8, gross.Sum() + Math.Abs(bound) + (2 * high * funds.Left));
    }

    private double TakeBest(int level, ColumnState[] choices)
    {
        (int first, int length) = matrix.ColumnsOf(level).GetOffsetAndLength(choices.Length);
        int room = matrix.Room[level] - choices.AsSpan(first, length).Count(ColumnState.Open);

        // The same where they pass the count.
        if (room < 0)
            return double.NegativeInfinity;
        double total = 0,
            left = 0,
            taken = double.PositiveInfinity;
        for (int column = first; column < first + length; column++)
        {
            if (choices[column] == ColumnState.Open)
                total += scores[column];
            if (choices[column] != ColumnState.Free || (best.Count == room && scores[column] <= left) || scores[column] < 0)
                continue;
            if (best.Count < room)
                best.Enqueue(column, scores[column]);
            else
                left = Math.Max(left, scores[best.EnqueueDequeue(column, scores[column])]);
        }

        foreach ((int column, double score) in best.UnorderedItems)
            (total, taken, spent) = (total + score, Math.Min(taken, score), spent + (matrix.Funds?.Costs[column] ?? 0));
        margins[level] = (best.Count < room ? 0 : taken, left);
        best.Clear();
        return total;
    }
}
