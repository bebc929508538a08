using System.Runtime.CompilerServices;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Siting.SearchCore.Models.Cover;

/// <summary>Lists of indexes, laid end to end, for summing the values that each list names.</summary>
internal sealed unsafe class SparseRows
{
    private readonly int[] starts,
        entries;

    public SparseRows(int[][] lists)
    {
        starts = new int[lists.Length + 1];
        for (int i = 0; i < lists.Length; i++)
            starts[i + 1] = starts[i] + lists[i].Length;
        entries = new int[starts[^1]];
        for (int i = 0; i < lists.Length; i++)
            lists[i].CopyTo(entries, starts[i]);
    }

    public long Size => entries.Length;

    /// <summary>Sets each sum from the values that its list names, or adds to it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Sum(ReadOnlySpan<Lanes> values, Span<Lanes> sums, bool adds = false)
    {
        fixed (
            Lanes* value = values,
                sum = sums[..(starts.Length - 1)]
        )
        fixed (
            int* first = entries,
                start = starts
        )
        {
            int* entry = first;
            for (int list = 0, count = starts.Length - 1; list < count; list++)
            {
                int* end = first + start[list + 1];
                Lanes even = adds ? sum[list] : Lanes.Zero,
                    odd = Lanes.Zero;
                for (; entry + 4 <= end; entry += 4)
                    (even, odd) = (even + (value[entry[0]] + value[entry[1]]), odd + (value[entry[2]] + value[entry[3]]));
                for (; entry < end; entry++)
                    even += value[*entry];
                sum[list] = even + odd;
            }
        }
    }
}
