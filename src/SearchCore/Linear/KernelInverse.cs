namespace Siting.SearchCore.Linear;

/// <summary>
/// The dense inverse of the part of a basis that matters: tight rows by basic columns. Entry [a, b] is how far the
/// column in slot a moves when the tight row in slot b rises by one. Slack rows cost nothing, however many there are.
/// </summary>
internal sealed unsafe class KernelInverse
{
    private const double Negligible = 1e-12;
    private double[] entries = [];
    private int[] nonZeros = [];
    private int stride;

    public int Size { get; private set; }

    public Span<double> Row(int slot) => entries.AsSpan(slot * stride, Size);

    public void Clear() => Size = 0;

    /// <summary>Adds a last row and column of zeros.</summary>
    public void Grow()
    {
        if (Size == stride)
            Reserve(Math.Max(12, stride * 3 / 2));
        Size++;
        Row(Size - 1).Clear();
        for (int a = 0; a < Size; a++)
            entries[(a * stride) + Size - 1] = 0;
    }

    /// <summary>Drops a row and a column. The last of each takes its place.</summary>
    public void Shrink(int columnSlot, int rowSlot)
    {
        Row(Size - 1).CopyTo(Row(columnSlot));
        Size--;
        for (int a = 0; a < Size; a++)
            entries[(a * stride) + rowSlot] = entries[(a * stride) + Size];
    }

    public void SetColumn(int rowSlot, double[] values, double factor)
    {
        for (int a = 0; a < Size; a++)
            entries[(a * stride) + rowSlot] = values[a] * factor;
    }

    /// <summary>How the basic columns move when the tight rows move by <paramref name="rowMoves"/>.</summary>
    public void Multiply(double[] rowMoves, double[] columnMoves)
    {
        int count = FindNonZeros(rowMoves),
            size = Size;
        fixed (
            double* matrix = entries,
                moves = rowMoves
        )
        fixed (int* at = nonZeros)
        {
            for (int a = 0; a < size; a++)
            {
                double* row = matrix + (a * stride);
                double sum = 0;
                if (count * 6 > size)
                    sum = VectorMath.Dot(row, moves, size);
                else
                    for (int i = 0; i < count; i++)
                        sum += row[at[i]] * moves[at[i]];
                columnMoves[a] = Math.Abs(sum) > Negligible ? sum : 0;
            }
        }
    }

    public void AddRowTo(double[] target, int slot, double factor)
    {
        fixed (
            double* matrix = entries,
                sum = target
        )
            VectorMath.AddScaled(sum, matrix + (slot * stride), factor, Size);
    }

    /// <summary>Adds the outer product of two vectors, times a factor.</summary>
    public void AddOuterProduct(double[] byColumn, double[] byRow, double factor)
    {
        int count = FindNonZeros(byRow),
            size = Size;
        fixed (
            double* matrix = entries,
                source = byRow
        )
        fixed (int* at = nonZeros)
        {
            for (int a = 0; a < size; a++)
            {
                double scale = byColumn[a] * factor;
                if (scale == 0)
                    continue;
                double* row = matrix + (a * stride);
                if (count * 6 > size)
                    VectorMath.AddScaled(row, source, scale, size);
                else
                    for (int i = 0; i < count; i++)
                        row[at[i]] += source[at[i]] * scale;
            }
        }
    }

    public void CopyFrom(KernelInverse other)
    {
        Size = 0;
        if (stride < other.Size)
            Reserve(other.stride);
        Size = other.Size;
        for (int a = 0; a < Size; a++)
            other.Row(a).CopyTo(Row(a));
    }

    private int FindNonZeros(double[] values)
    {
        int count = 0;
        for (int b = 0; b < Size; b++)
        {
            if (Math.Abs(values[b]) > Negligible)
                nonZeros[count++] = b;
        }

        return count;
    }

    private void Reserve(int capacity)
    {
        var wider = new double[capacity * capacity];
        for (int a = 0; a < Size; a++)
            Row(a).CopyTo(wider.AsSpan(a * capacity));
        (entries, stride, nonZeros) = (wider, capacity, new int[capacity]);
    }
}
