namespace Siting.Geo.Roads;

/// <summary>
/// Dial's queue: a ring of buckets of one width, which is some times quicker than a heap. It hands out the cheapest bucket's
/// vertices in the order that they came. Costs beyond the ring wait in a heap. No cost may be below the bucket in hand.
/// </summary>
internal sealed class BucketQueue(double width)
{
    private const int Buckets = 1024;
    private readonly double perCost = 1 / width;
    private readonly (int Vertex, double Cost)[][] ring = [.. Enumerable.Range(0, Buckets).Select(_ => new (int, double)[16])];
    private readonly int[] counts = new int[Buckets];
    private readonly PriorityQueue<int, double> later = new();
    private double origin,
        soonestLater = double.PositiveInfinity;
    private long current;
    private int taken,
        waiting;

    /// <summary>Readies an empty queue for costs from 0.</summary>
    public void Rewind() => (origin, current) = (0, 0);

    public void Add(int vertex, double cost)
    {
        double bucket = (cost - origin) * perCost;
        if (bucket >= current + Buckets)
        {
            later.Enqueue(vertex, cost);
            soonestLater = Math.Min(soonestLater, cost);
            return;
        }

        int slot = (int)(Math.Max(current, double.ConvertToIntegerNative<long>(bucket)) & (Buckets - 1));
        if (counts[slot] == ring[slot].Length)
            Array.Resize(ref ring[slot], 2 * counts[slot]);
        ring[slot][counts[slot]++] = (vertex, cost);
        waiting++;
    }

    public bool TryTake(out int vertex, out double cost)
    {
        while (taken == counts[current & (Buckets - 1)])
        {
            if (!Advance())
            {
                (vertex, cost) = (0, 0);
                return false;
            }
        }

        (vertex, cost) = ring[current & (Buckets - 1)][taken++];
        waiting--;
        return true;
    }

    private bool Advance()
    {
        counts[current++ & (Buckets - 1)] = taken = 0;
        if (waiting == 0 && later.Count == 0)
            return false;
        if (waiting == 0)
            (origin, current) = (soonestLater, 0);
        while ((soonestLater - origin) * perCost < current + Buckets)
        {
            Add(later.Dequeue(), soonestLater);
            soonestLater = later.TryPeek(out _, out double next) ? next : double.PositiveInfinity;
        }

        return true;
    }
}
