using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// The latest cuts that earned a price, by the names of their needs, for all threads of a search. Trying one again costs
/// far less than finding it.
/// </summary>
internal sealed class CutPool
{
    private const int Capacity = 5000;

    private readonly Lock guard = new();
    private readonly Queue<int[]> oldestFirst = [];
    private readonly HashSet<int[]> held = new(ArrayEquality<int>.Comparer);

    public bool IsEmpty
    {
        get
        {
            lock (guard)
                return held.Count == 0;
        }
    }

    public int[][] Snapshot()
    {
        lock (guard)
            return [.. oldestFirst];
    }

    public void Keep(Iterate iterate, int firstCut)
    {
        for (int cut = firstCut; cut < iterate.Cuts.Length; cut++)
        {
            if (iterate.PriceOfCut(cut) > 0)
                Keep(iterate.Cuts[cut].NamesIn(iterate.Matrix));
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
