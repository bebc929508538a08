namespace Siting.SearchCore.Linear;

internal enum SimplexStep
{
    Pivoted,
    Optimal,

    /// <summary>The duals can grow for ever along <see cref="DualSimplex.Ray"/>, so the rows seem infeasible.</summary>
    Unbounded,
}

/// <summary>
/// The dual simplex method with steepest-edge pricing and bound flips. All columns are bounded, so every basis is dual
/// feasible once they sit at their cheaper bounds: any solve can start where the last one ended.
/// </summary>
internal sealed class DualSimplex
{
    private const double PrimalTolerance = 1e-7,
        PivotTolerance = 1e-7;
    private const int PivotsBetweenRefactors = 3000;

    private readonly SparseMatrix matrix;
    private readonly double[] costs;
    private readonly int columns;
    private readonly double dualTolerance;
    private readonly Basis basis,
        savedBasis;
    private double[] lower = [],
        upper = [],
        values = [],
        reduced = [],
        norms = [],
        rates = [],
        moves = [],
        overlaps = [],
        ratios = [];
    private double[] savedValues = [],
        savedReduced = [],
        savedNorms = [];
    private int[] candidates = [],
        idleSolves = [];
    private int pivotsSinceRefactor,
        savedPivots;
    private bool isSaved;

    public DualSimplex(SparseMatrix matrix, double[] costs)
    {
        (this.matrix, this.costs, columns) = (matrix, costs, costs.Length);
        (basis, savedBasis) = (new Basis(matrix, columns), new Basis(matrix, columns));
        double[] sizes = [.. costs.Select(Math.Abs).Order()];
        dualTolerance = 1e-11 * (sizes.Length > 0 ? sizes[sizes.Length * 9 / 10] : 0);
        MakeRoom(columns + 16);
        Array.Fill(upper, 1, 0, columns);
    }

    public double[] Lower => lower;

    public double[] Upper => upper;

    public double[] Values => values;

    public double[] Reduced => reduced;

    public double[] Ray => rates;

    public unsafe double Objective
    {
        get
        {
            fixed (
                double* cost = costs,
                    value = values
            )
                return VectorMath.Dot(cost, value, columns);
        }
    }

    private int Count => columns + matrix.RowCount;

    public void AddRow(Term[] terms, double least, double most)
    {
        int variable = Count;
        if (variable == lower.Length)
            MakeRoom(variable * 3 / 2);
        matrix.Add(terms);
        (lower[variable], upper[variable], idleSolves[variable]) = (least, most, 0);
        norms[variable] = basis.Size == 0 ? 1 : basis.Sensitivities(variable, rates);
    }

    public void AgeRows()
    {
        for (int variable = columns; variable < Count; variable++)
            idleSolves[variable] = basis.IsBasic(variable) ? idleSolves[variable] + 1 : 0;
    }

    public void RemoveIdleRows(int firstRow, int solves)
    {
        for (int variable = Count - 1; variable >= columns + firstRow; variable--)
        {
            if (idleSolves[variable] < solves || !basis.IsBasic(variable))
                continue;
            int last = Count - 1;
            (lower[variable], upper[variable], values[variable]) = (lower[last], upper[last], values[last]);
            (norms[variable], idleSolves[variable]) = (norms[last], idleSolves[last]);
            basis.MoveRow(last - columns, variable - columns);
            matrix.Remove(variable - columns);
        }
    }

    /// <summary>Recomputes duals and values after bounds or rows have changed.</summary>
    public void Prepare(Action<long> spend)
    {
        isSaved = false;
        if (pivotsSinceRefactor >= PivotsBetweenRefactors)
        {
            basis.Refactor(moves, spend);
            pivotsSinceRefactor = 0;
        }

        basis.Price(costs, reduced);
        for (int variable = 0; variable < Count; variable++)
        {
            bool atUpper =
                double.IsInfinity(lower[variable])
                || (
                    double.IsFinite(upper[variable])
                    && (Math.Abs(reduced[variable]) > dualTolerance ? reduced[variable] < 0 : values[variable] >= upper[variable])
                );
            values[variable] =
                basis.IsBasic(variable) ? 0
                : atUpper ? upper[variable]
                : lower[variable];
        }

        basis.Follow(values);
        spend((4 * matrix.TermCount) + (basis.Size * basis.Size / 2));
    }

    public void Save()
    {
        if (isSaved)
            return;
        savedBasis.CopyFrom(basis);
        Array.Copy(values, savedValues, Count);
        Array.Copy(reduced, savedReduced, Count);
        Array.Copy(norms, savedNorms, Count);
        (isSaved, savedPivots) = (true, pivotsSinceRefactor);
    }

    public void Restore()
    {
        basis.CopyFrom(savedBasis);
        Array.Copy(savedValues, values, Count);
        Array.Copy(savedReduced, reduced, Count);
        Array.Copy(savedNorms, norms, Count);
        pivotsSinceRefactor = savedPivots;
    }

    public SimplexStep Step(Action<long> spend)
    {
        spend(200 + (8 * Count) + matrix.TermCount + (basis.Size * basis.Size / 6));
        int leaving = ChooseLeaving();
        if (leaving < 0)
            return SimplexStep.Optimal;
        double target = Math.Clamp(values[leaving], lower[leaving], upper[leaving]);
        int direction = target > values[leaving] ? 1 : -1;
        double norm = basis.Sensitivities(leaving, rates);

        int entering = ChooseEntering(direction, Math.Abs(target - values[leaving]), out int flips);
        if (entering < 0)
        {
            for (int variable = columns; variable < Count; variable++)
                rates[variable] *= -direction;
            rates[leaving] = direction;
            return SimplexStep.Unbounded;
        }

        if (flips > 0)
            Flip(flips);
        basis.Overlaps(overlaps);
        basis.Direction(entering, moves);
        double rate = rates[entering];
        bool drifted = Math.Abs(moves[leaving] - rate) > 1e-7 * (1 + Math.Abs(rate));
        Move(leaving, entering, (target - values[leaving]) / rate, direction, norm);
        values[leaving] = target;
        basis.Pivot(leaving, entering, rate);

        pivotsSinceRefactor = drifted ? 2 * PivotsBetweenRefactors : pivotsSinceRefactor + 1;
        if (pivotsSinceRefactor >= 2 * PivotsBetweenRefactors && !isSaved)
            Prepare(spend);
        return SimplexStep.Pivoted;
    }

    private int ChooseLeaving()
    {
        int best = -1,
            count = Count;
        double bestScore = 0;
        for (int variable = 0; variable < count; variable++)
        {
            double value = values[variable],
                below = lower[variable] - value,
                above = value - upper[variable];
            double excess = below > above ? below : above;
            if (excess > PrimalTolerance && excess * excess > bestScore * norms[variable] && basis.IsBasic(variable))
                (best, bestScore) = (variable, excess * excess / norms[variable]);
        }

        return best;
    }

    // Passes the breakpoints in groups while flipping their variables still leaves some infeasibility. The flipped
    // ones end up at the front of the candidates; of the last group, the largest pivot enters.
    private int ChooseEntering(int direction, double infeasibility, out int flips)
    {
        int count = 0,
            variables = Count;
        for (int variable = 0; variable < variables; variable++)
        {
            double rate = rates[variable] * direction;
            if (rate > PivotTolerance ? values[variable] < upper[variable] : rate < -PivotTolerance && values[variable] > lower[variable])
                candidates[count++] = variable;
        }

        for (int i = 0; i < count; i++)
            ratios[candidates[i]] = Math.Max(0, reduced[candidates[i]] / (rates[candidates[i]] * direction));
        for (flips = 0; flips < count;)
        {
            double reach = double.PositiveInfinity;
            for (int i = flips; i < count; i++)
            {
                int variable = candidates[i];
                if (ratios[variable] < reach)
                    reach = Math.Min(reach, ratios[variable] + (dualTolerance / Math.Abs(rates[variable])));
            }

            int end = flips,
                largest = -1;
            for (int i = flips; i < count; i++)
            {
                int variable = candidates[i];
                if (ratios[variable] > reach)
                    continue;
                infeasibility -= Math.Abs(rates[variable]) * (upper[variable] - lower[variable]);
                if (largest < 0 || Math.Abs(rates[variable]) > Math.Abs(rates[largest]))
                    largest = variable;
                (candidates[i], candidates[end]) = (candidates[end], variable);
                end++;
            }

            if (infeasibility <= PrimalTolerance || largest < 0)
                return largest;
            flips = end;
        }

        return -1;
    }

    private void Flip(int flips)
    {
        Array.Clear(moves, 0, Count);
        for (int i = 0; i < flips; i++)
        {
            int variable = candidates[i];
            moves[variable] = (values[variable] < upper[variable] ? upper[variable] : lower[variable]) - values[variable];
        }

        basis.Follow(moves);
        for (int variable = 0; variable < Count; variable++)
            values[variable] += moves[variable];
        for (int i = 0; i < flips; i++)
            values[candidates[i]] = moves[candidates[i]] > 0 ? upper[candidates[i]] : lower[candidates[i]];
    }

    private void Move(int leaving, int entering, double primalStep, int direction, double leavingNorm)
    {
        double rate = rates[entering],
            dualStep = reduced[entering] / rate,
            perRate = 1 / rate;
        if (dualStep * direction < 0)
            dualStep = 0;
        int count = Count;
        for (int variable = 0; variable < count; variable++)
        {
            reduced[variable] -= dualStep * rates[variable];
            double move = moves[variable];
            if (move == 0)
                continue;
            values[variable] += primalStep * move;
            double ratio = move * perRate,
                norm = norms[variable] + (ratio * ((ratio * leavingNorm) - (2 * overlaps[variable])));
            norms[variable] = norm > 1e-4 ? norm : 1e-4;
        }

        (reduced[leaving], reduced[entering]) = (dualStep, 0);
        norms[entering] = Math.Max(1e-4, leavingNorm * perRate * perRate);
    }

    private void MakeRoom(int capacity)
    {
        Array.Resize(ref lower, capacity);
        Array.Resize(ref upper, capacity);
        Array.Resize(ref values, capacity);
        Array.Resize(ref norms, capacity);
        Array.Resize(ref idleSolves, capacity);
        ratios = new double[capacity];
        (reduced, rates, moves, overlaps) = (new double[capacity], new double[capacity], new double[capacity], new double[capacity]);
        (savedValues, savedReduced, savedNorms) = (new double[capacity], new double[capacity], new double[capacity]);
        candidates = new int[capacity];
        basis.MakeRoom(capacity);
    }
}
