using System.Runtime.CompilerServices;
using Siting.SearchCore.Linear;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// Multiplies by a matrix whose needs are much alike, as those of nearby points are. Each need is an earlier one with a few columns
/// added and a few taken away, so a product takes those few terms in place of all.
/// </summary>
internal sealed unsafe class NeedTree
{
    // Rounding errors add up along a chain of needs, so chains end with their run.
    private const int Run = 256,
        Tried = 12;

    // What a need costs in the tree besides its differences, in terms.
    private const int Upkeep = 8;

    private readonly int columns;
    private readonly int[] rows,
        parents,
        gates;
    private readonly SparseRows differences,
        changedBy;

    // The columns, their negatives, and then the needs in the tree's order.
    private readonly Lanes[] work;

    private NeedTree(CoverMatrix matrix, int[] rows, int[] parents, int[][] changes)
    {
        (columns, this.rows, this.parents) = (matrix.Facilities.Length, rows, parents);
        gates = Array.ConvertAll(matrix.Needs, need => need.Gate);
        differences = new([.. changes.Select((own, at) => parents[at] < 0 ? own : [.. own, (2 * columns) + parents[at]])]);
        changedBy = new(IndexLists.Transpose(changes, 2 * columns));
        work = new Lanes[(2 * columns) + rows.Length];
    }

    /// <summary>How many terms one product is worth.</summary>
    public long Size => differences.Size + ((long)Upkeep * rows.Length);

    /// <summary>Null if it would save little.</summary>
    public static NeedTree? Of(CoverMatrix matrix)
    {
        (int count, int columns) = (matrix.Needs.Length, matrix.Facilities.Length);
        if (matrix.Size < 3L * Upkeep * count)
            return null;

        // Sorting by columns in a random order halves the map again and again, so that neighbours end up close.
        int[][] shuffled = [.. matrix.NeedsOf];
        new Random(1).Shuffle(shuffled);
        int[][] keys = IndexLists.Transpose(shuffled, count);
        int[] rows = [.. Enumerable.Range(0, count)],
            parents = new int[count],
            markedBy = new int[columns];
        Array.Sort(rows, (one, other) => keys[one].AsSpan().SequenceCompareTo(keys[other]) is not 0 and int order ? order : one - other);
        var changes = new int[count][];
        for (int at = 0; at < count; at++)
        {
            int[] own = matrix.Needs[rows[at]].Columns;
            foreach (int column in own)
                markedBy[column] = at + 1;
            (parents[at], int fewest) = (-1, own.Length - 1);
            for (int earlier = at - 1; earlier >= Math.Max(at - Tried, at / Run * Run); earlier--)
            {
                int[] other = matrix.Needs[rows[earlier]].Columns;
                if (Math.Abs(own.Length - other.Length) >= fewest)
                    continue;
                int differing = own.Length + other.Length;
                foreach (int column in other)
                    differing -= markedBy[column] == at + 1 ? 2 : 0;
                if (differing < fewest)
                    (parents[at], fewest) = (earlier, differing);
            }

            changes[at] = Changes(parents[at] < 0 ? [] : matrix.Needs[rows[parents[at]]].Columns, own, columns);
        }

        return new NeedTree(matrix, rows, parents, changes) is var tree && 1.3 * tree.Size < matrix.Size ? tree : null;
    }

    /// <summary>For each need, the sum of its variables.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumRows(Lanes[] shares, Lanes[] sums)
    {
        for (int column = 0; column < columns; column++)
            (work[column], work[columns + column]) = (shares[column], -shares[column]);

        // A need's parent comes before it, so its sum is ready in time.
        differences.Sum(work, work.AsSpan(2 * columns));
        fixed (
            Lanes* own = &work[2 * columns],
                missed = &shares[columns],
                sum = sums
        )
        {
            for (int at = 0; at < rows.Length; at++)
                sum[rows[at]] = own[at];
            for (int row = 0; row < gates.Length; row++)
                sum[row] += gates[row] < 0 ? missed[row] : missed[row] + missed[gates[row]];
        }
    }

    /// <summary>For each variable, the sum of its needs' prices.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void SumColumns(Lanes[] prices, Lanes[] sums)
    {
        prices.AsSpan(0, gates.Length).CopyTo(sums.AsSpan(columns));
        fixed (
            Lanes* below = &work[2 * columns],
                missed = &sums[columns],
                price = prices
        )
        {
            for (int row = 0; row < gates.Length; row++)
            {
                if (gates[row] >= 0)
                    missed[gates[row]] += price[row];
            }

            // A change holds for a need and all below it.
            for (int at = 0; at < rows.Length; at++)
                below[at] = price[rows[at]];
            for (int at = rows.Length - 1; at >= 0; at--)
            {
                if (parents[at] >= 0)
                    below[parents[at]] += below[at];
            }
        }

        changedBy.Sum(work.AsSpan(2 * columns), work);
        for (int column = 0; column < columns; column++)
            sums[column] = work[column] - work[columns + column];
    }

    // The columns that are added, and past all columns those that are taken away. Both lists rise.
    private static int[] Changes(int[] from, int[] to, int columns)
    {
        List<int> changes = [];
        for (int i = 0, j = 0; i < from.Length || j < to.Length;)
        {
            int order =
                i == from.Length ? 1
                : j == to.Length ? -1
                : from[i].CompareTo(to[j]);
            if (order != 0)
                changes.Add(order < 0 ? columns + from[i] : to[j]);
            (i, j) = (order <= 0 ? i + 1 : i, order >= 0 ? j + 1 : j);
        }

        return [.. changes];
    }
}
