namespace Siting.SearchCore.Linear;

/// <summary>Sparse matrices of 0 and 1, as a list of indexes for each row.</summary>
internal static class IndexLists
{
    /// <summary>For each index below the count, the lists that hold it, rising.</summary>
    public static int[][] Transpose(int[][] lists, int count)
    {
        var lengths = new int[count];
        foreach (int[] list in lists)
        {
            foreach (int index in list)
                lengths[index]++;
        }

        int[][] holders = Array.ConvertAll(lengths, length => length == 0 ? [] : new int[length]);
        for (int list = lists.Length - 1; list >= 0; list--)
        {
            foreach (int index in lists[list])
                holders[index][--lengths[index]] = list;
        }

        return holders;
    }
}
