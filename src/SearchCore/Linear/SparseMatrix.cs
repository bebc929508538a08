namespace Siting.SearchCore.Linear;

internal readonly record struct Term(int Index, double Coefficient);

/// <summary>The rows of a linear program, with a view by columns that is rebuilt after rows come or go.</summary>
internal sealed class SparseMatrix(int columnCount)
{
    private readonly List<Term[]> rows = [];
    private readonly int[] columnStarts = new int[columnCount + 2];
    private Term[] columnTerms = [];
    private bool columnsAreCurrent = true;

    public int RowCount => rows.Count;

    public int TermCount { get; private set; }

    public Term[] Row(int row) => rows[row];

    public ReadOnlySpan<Term> Column(int column)
    {
        if (!columnsAreCurrent)
            IndexColumns();
        return columnTerms.AsSpan(columnStarts[column], columnStarts[column + 1] - columnStarts[column]);
    }

    public void Add(Term[] row)
    {
        rows.Add(row);
        TermCount += row.Length;
        columnsAreCurrent = false;
    }

    /// <summary>The last row takes the place of the one removed.</summary>
    public void Remove(int row)
    {
        TermCount -= rows[row].Length;
        rows[row] = rows[^1];
        rows.RemoveAt(rows.Count - 1);
        columnsAreCurrent = false;
    }

    private void IndexColumns()
    {
        if (columnTerms.Length < TermCount)
            columnTerms = new Term[TermCount * 3 / 2];
        Array.Clear(columnStarts);
        foreach (Term[] row in rows)
        {
            foreach (Term term in row)
                columnStarts[term.Index + 2]++;
        }

        for (int column = 2; column < columnStarts.Length; column++)
            columnStarts[column] += columnStarts[column - 1];
        for (int row = 0; row < rows.Count; row++)
        {
            foreach (Term term in rows[row])
                columnTerms[columnStarts[term.Index + 1]++] = new Term(row, term.Coefficient);
        }

        columnsAreCurrent = true;
    }
}
