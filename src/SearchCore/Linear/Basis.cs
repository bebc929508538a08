namespace Siting.SearchCore.Linear;

/// <summary>
/// Which columns are basic and which rows are tight, with the linear algebra that follows from it. Variables number
/// the columns first and then the rows' activities.
/// </summary>
internal sealed class Basis(SparseMatrix matrix, int columnCount)
{
    private readonly KernelInverse inverse = new();
    private readonly int[] basicColumns = new int[columnCount + 1],
        tightRows = new int[columnCount + 1];
    private readonly double[] rowMoves = new double[columnCount + 1],
        columnMoves = new double[columnCount + 1];

    // Of the latest Sensitivities and Direction, by slot. A pivot uses both.
    private readonly double[] leavingByRow = new double[columnCount + 1],
        enteringByColumn = new double[columnCount + 1];

    // A variable's place in the kernel, plus one; 0 for a column at a bound and for a slack row.
    private int[] slots = new int[columnCount + 16];

    public int Size => inverse.Size;

    public bool IsBasic(int variable) => (slots[variable] > 0) == (variable < columnCount);

    public void MakeRoom(int variableCount)
    {
        if (slots.Length < variableCount)
            Array.Resize(ref slots, variableCount * 2);
    }

    /// <summary>Follows <see cref="SparseMatrix.Remove"/> of a slack row.</summary>
    public void MoveRow(int from, int to)
    {
        (slots[columnCount + to], slots[columnCount + from]) = (slots[columnCount + from], 0);
        if (slots[columnCount + to] > 0)
            tightRows[slots[columnCount + to] - 1] = to;
    }

    /// <summary>How a basic variable changes with each nonbasic one. Returns the squared norm of its row of the inverse basis.</summary>
    public double Sensitivities(int basic, double[] rates)
    {
        Array.Clear(rates, 0, columnCount + matrix.RowCount);
        Array.Clear(leavingByRow, 0, Size);
        if (basic < columnCount)
        {
            inverse.Row(slots[basic] - 1).CopyTo(leavingByRow);
        }
        else
        {
            foreach (Term term in matrix.Row(basic - columnCount))
            {
                rates[term.Index] = term.Coefficient;
                if (slots[term.Index] > 0)
                    inverse.AddRowTo(leavingByRow, slots[term.Index] - 1, term.Coefficient);
            }
        }

        return (basic < columnCount ? 0 : 1) + SubtractRows(leavingByRow, rates);
    }

    /// <summary>The reduced cost of every variable; for a tight row that is its dual value.</summary>
    public void Price(double[] costs, double[] reduced)
    {
        Array.Clear(rowMoves, 0, Size);
        for (int a = 0; a < Size; a++)
        {
            if (costs[basicColumns[a]] != 0)
                inverse.AddRowTo(rowMoves, a, costs[basicColumns[a]]);
        }

        Array.Copy(costs, reduced, columnCount);
        Array.Clear(reduced, columnCount, matrix.RowCount);
        SubtractRows(rowMoves, reduced);
    }

    /// <summary>Given moves of nonbasic variables, with zero for the basic ones, fills in the moves that those must make.</summary>
    public void Follow(double[] moves)
    {
        for (int b = 0; b < Size; b++)
            rowMoves[b] = moves[columnCount + tightRows[b]];
        for (int column = 0; column < columnCount; column++)
        {
            double move = moves[column];
            if (move == 0)
                continue;
            foreach (Term term in matrix.Column(column))
            {
                int slot = slots[columnCount + term.Index];
                if (slot > 0)
                    rowMoves[slot - 1] -= term.Coefficient * move;
                else
                    moves[columnCount + term.Index] += term.Coefficient * move;
            }
        }

        inverse.Multiply(rowMoves, columnMoves);
        AddColumns(columnMoves, moves);
    }

    /// <summary>How each basic variable changes with one nonbasic variable.</summary>
    public void Direction(int nonbasic, double[] moves)
    {
        Array.Clear(moves, 0, columnCount + matrix.RowCount);
        moves[nonbasic] = 1;
        Follow(moves);
        Array.Copy(columnMoves, enteringByColumn, Size);
    }

    /// <summary>For each basic variable, the inner product of its row of the inverse basis with that of the latest sensitivities.</summary>
    public void Overlaps(double[] products)
    {
        Array.Clear(products, 0, columnCount + matrix.RowCount);
        inverse.Multiply(leavingByRow, columnMoves);
        AddColumns(columnMoves, products);
    }

    /// <summary>Swaps the variables of the latest <see cref="Sensitivities"/> and <see cref="Direction"/>.</summary>
    public void Pivot(int leaving, int entering, double rate)
    {
        inverse.AddOuterProduct(enteringByColumn, leavingByRow, -1 / rate);
        int columnSlot = slots[leaving] - 1,
            rowSlot = slots[entering] - 1;
        (slots[leaving], slots[entering]) = (0, 0);
        if (leaving < columnCount && entering >= columnCount)
        {
            inverse.Shrink(columnSlot, rowSlot);
            if (columnSlot < Size)
                slots[basicColumns[columnSlot] = basicColumns[Size]] = columnSlot + 1;
            if (rowSlot < Size)
                slots[columnCount + (tightRows[rowSlot] = tightRows[Size])] = rowSlot + 1;
            return;
        }

        if (leaving >= columnCount && entering < columnCount)
        {
            columnSlot = rowSlot = Size;
            inverse.Grow();
            (leavingByRow[rowSlot], enteringByColumn[columnSlot]) = (-1, 1);
        }

        if (entering < columnCount)
        {
            Span<double> row = inverse.Row(columnSlot);
            for (int b = 0; b < row.Length; b++)
                row[b] = -leavingByRow[b] / rate;
            slots[basicColumns[columnSlot] = entering] = columnSlot + 1;
        }

        if (leaving >= columnCount)
        {
            inverse.SetColumn(rowSlot, enteringByColumn, 1 / rate);
            tightRows[rowSlot] = leaving - columnCount;
            slots[leaving] = rowSlot + 1;
        }
    }

    /// <summary>Computes the inverse afresh, to shed rounding error. A column that has become dependent leaves the basis.</summary>
    public void Refactor(double[] scratch, Action<long> spend)
    {
        int[] columns = basicColumns[..Size];
        List<int> rows = [.. tightRows[..Size].Select(row => columnCount + row)];
        Array.Clear(slots);
        inverse.Clear();
        foreach (int column in columns.OrderBy(column => matrix.Column(column).Length))
        {
            spend(matrix.TermCount + (Size * Size / 8));
            Direction(column, scratch);
            int best = 0;
            for (int i = 1; i < rows.Count; i++)
            {
                if (Math.Abs(scratch[rows[i]]) > Math.Abs(scratch[rows[best]]))
                    best = i;
            }

            double rate = scratch[rows[best]];
            if (Math.Abs(rate) < 1e-8)
                continue;
            Sensitivities(rows[best], scratch);
            Pivot(rows[best], column, rate);
            rows.RemoveAt(best);
        }
    }

    public void CopyFrom(Basis other)
    {
        inverse.CopyFrom(other.inverse);
        Array.Copy(other.basicColumns, basicColumns, Size);
        Array.Copy(other.tightRows, tightRows, Size);
        if (slots.Length != other.slots.Length)
            slots = new int[other.slots.Length];
        other.slots.CopyTo(slots, 0);
    }

    private double SubtractRows(double[] multipliers, double[] target)
    {
        double norm = 0;
        for (int b = 0; b < Size; b++)
        {
            double multiplier = multipliers[b];
            if (Math.Abs(multiplier) < 1e-13)
                continue;
            norm += multiplier * multiplier;
            target[columnCount + tightRows[b]] = multiplier;
            foreach (Term term in matrix.Row(tightRows[b]))
                target[term.Index] -= multiplier * term.Coefficient;
        }

        for (int a = 0; a < Size; a++)
            target[basicColumns[a]] = 0;
        return norm;
    }

    private void AddColumns(double[] amounts, double[] target)
    {
        Span<double> rows = target.AsSpan(columnCount);
        for (int b = 0; b < Size; b++)
            rowMoves[b] = rows[tightRows[b]];
        for (int a = 0; a < Size; a++)
        {
            double amount = amounts[a];
            target[basicColumns[a]] = amount;
            if (amount == 0)
                continue;
            foreach (Term term in matrix.Column(basicColumns[a]))
                rows[term.Index] += term.Coefficient * amount;
        }

        for (int b = 0; b < Size; b++)
            rows[tightRows[b]] = rowMoves[b];
    }
}
