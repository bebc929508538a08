using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Linear;

/// <summary>
/// A small linear program with bounded columns, to be minimised and re-solved many times as bounds and rows change.
/// A search needs thousands of re-solves a second and a bound that it can trust, which a library's LP behind an
/// interop layer does not give. Nothing rests on the simplex being right: <see cref="Bound"/> is worked out from the
/// original data, and is true for any duals.
/// </summary>
internal sealed class LinearProgram
{
    private readonly double[] costs,
        reducedCosts,
        magnitudes;
    private readonly SparseMatrix matrix;
    private readonly DualSimplex simplex;

    /// <param name="perturbation">Costs move by up to this much while solving, to break ties. Columns start in 0..1.</param>
    public LinearProgram(double[] costs, double perturbation)
    {
        this.costs = costs;
        (reducedCosts, magnitudes) = (new double[costs.Length], new double[costs.Length]);
        matrix = new SparseMatrix(costs.Length);
        var random = new Random(costs.Length);
        simplex = new DualSimplex(matrix, [.. costs.Select(cost => cost + (perturbation * (0.5 + (random.NextDouble() / 2))))]);
    }

    public int RowCount => matrix.RowCount;

    /// <summary>No feasible point costs less, if no column may be negative. Infinite when there is proved to be none.</summary>
    public double Bound { get; private set; }

    public bool IsOptimal { get; private set; }

    public double Value(int column) => simplex.Values[column];

    public double Dual(int row) => simplex.Reduced[costs.Length + row];

    /// <summary>Moving a column one unit off its cheaper bound adds the size of this to <see cref="Bound"/>.</summary>
    public double ReducedCost(int column) => reducedCosts[column];

    public void SetBounds(int column, double lower, double upper) => (simplex.Lower[column], simplex.Upper[column]) = (lower, upper);

    public void AddRow(Term[] terms, double lower, double upper = double.PositiveInfinity) => simplex.AddRow(terms, lower, upper);

    /// <summary>Drops the rows from <paramref name="firstRow"/> on that have been slack for so many solves in a row.</summary>
    public void RemoveIdleRows(int firstRow, int solves) => simplex.RemoveIdleRows(firstRow, solves);

    /// <summary>Solves until optimal, or until the bound reaches <paramref name="enough"/>, or the pivots run out.</summary>
    public void Solve(double enough, Action<long> spend, int maxPivots = 100_000)
    {
        simplex.Prepare(spend);
        Continue(enough, spend, maxPivots);
        simplex.AgeRows();
    }

    /// <summary>The bound with one column fixed, after a few pivots. Leaves the solved program as it was, but for its reduced costs.</summary>
    public double Probe(int column, double value, double enough, Action<long> spend, int maxPivots)
    {
        (double lower, double upper, double bound, bool wasOptimal) = (simplex.Lower[column], simplex.Upper[column], Bound, IsOptimal);
        simplex.Save();
        SetBounds(column, value, value);
        Continue(enough, spend, maxPivots);
        double probed = Bound;
        SetBounds(column, lower, upper);
        simplex.Restore();
        (Bound, IsOptimal) = (bound, wasOptimal);
        return probed;
    }

    private void Continue(double enough, Action<long> spend, int maxPivots)
    {
        SimplexStep step = SimplexStep.Pivoted;
        for (int pivots = 0, nextCheck = 0; pivots < maxPivots && step == SimplexStep.Pivoted; pivots++)
        {
            if (pivots >= nextCheck && simplex.Objective >= enough)
            {
                if (LagrangianBound(simplex.Reduced, 1) >= enough)
                    break;
                nextCheck = pivots + 8;
            }

            step = simplex.Step(spend);
        }

        IsOptimal = step == SimplexStep.Optimal;
        bool infeasible = step == SimplexStep.Unbounded && LagrangianBound(simplex.Ray, 0) > 0;
        Bound = infeasible ? double.PositiveInfinity : LagrangianBound(simplex.Reduced, 1);
    }

    // Prices the rows into the costs and takes each column at its cheaper bound. Each reduced cost is lowered by what its
    // rounding may have added, so a huge cost that is not taken leaves the bound as sharp as it was.
    // With the costs weighted 0, a positive result proves that no point is feasible.
    private double LagrangianBound(double[] multipliers, double costWeight)
    {
        int columns = costs.Length;
        Amount bound = default;
        for (int column = 0; column < columns; column++)
        {
            reducedCosts[column] = costs[column] * costWeight;
            magnitudes[column] = Math.Abs(reducedCosts[column]);
        }

        for (int row = 0; row < matrix.RowCount; row++)
        {
            double multiplier = multipliers[columns + row];
            double side = multiplier > 0 ? simplex.Lower[columns + row] : simplex.Upper[columns + row];
            if (multiplier == 0 || !double.IsFinite(multiplier) || double.IsInfinity(side))
                continue;
            if (side != 0)
                bound += Amount.Binary(multiplier) * Amount.Binary(side);
            foreach (Term term in matrix.Row(row))
            {
                double price = multiplier * term.Coefficient;
                reducedCosts[term.Index] -= price;
                magnitudes[term.Index] += Math.Abs(price) + Math.Abs(reducedCosts[term.Index]);
            }
        }

        for (int column = 0; column < columns; column++)
        {
            reducedCosts[column] -= Rounding.Allowance(1, magnitudes[column]);
            double reduced = reducedCosts[column],
                value = reduced > 0 ? simplex.Lower[column] : simplex.Upper[column];
            if (value != 0)
                bound += value == 1 ? Amount.Binary(reduced) : Amount.Binary(reduced) * Amount.Binary(value);
        }

        return double.IsFinite(bound.AtLeast) ? bound.AtLeast : double.NegativeInfinity;
    }
}
