namespace Siting.SearchCore.Cover;

/// <summary>
/// The latest cuts that earned a price, by the names of their needs, for all threads of a search. Trying one again costs
/// far less than finding it.
/// </summary>
internal sealed class CutPool
{
    private const int Capacity = 5000;

    private readonly Lock guard = new();
    private readonly Queue<int[]> oldestFirst = [];
    private readonly HashSet<int[]> held = new(SameMembers);

    public static IEqualityComparer<int[]> SameMembers { get; } =
        EqualityComparer<int[]>.Create(
            (x, y) => x.AsSpan().SequenceEqual(y),
            members => members.Aggregate(0, (hash, member) => (hash * 1_000_003) + member)
        );

    public int[][] Snapshot()
    {
        lock (guard)
            return [.. oldestFirst];
    }

    public void Keep(Estimate estimate, int firstCut)
    {
        for (int cut = firstCut; cut < estimate.Cuts.Length; cut++)
        {
            if (estimate.PriceOfCut(cut) > 0)
                Keep(Array.ConvertAll(estimate.Cuts[cut].Rows, row => estimate.Matrix.Needs[row].Name));
        }
    }

    private void Keep(int[] names)
    {
        lock (guard)
        {
            if (held.Add(names))
                oldestFirst.Enqueue(names);
            if (oldestFirst.Count > Capacity)
                held.Remove(oldestFirst.Dequeue());
        }
    }
}
