namespace Siting.Geo.Roads;

/// <summary>From the end of a line to another road that it does not meet.</summary>
/// <param name="Speed">Of that line.</param>
internal readonly record struct Gap(int End, RoadPoint Other, bool IsDeadEnd, double Speed);

/// <summary>Finds the ends of lines that almost meet another road.</summary>
internal sealed class Gaps(RoadNetwork network, Ruler ruler)
{
    // A road that is this many times the widest gap away along the roads is joined to the end already.
    private const double Detour = 3;
    private const int MostWalked = 500;
    private readonly Incidence around = new(network);
    private readonly SegmentIndex index = new(network, _ => true);

    /// <summary>One gap to each road within some metres of each end, so that four ends at a crossing all join.</summary>
    public Gap[] Find(IEnumerable<int> ends, double metres, CancellationToken stop) =>
        [
            .. ends.Distinct()
                .Where(end => !around[end].IsEmpty)
                .AsParallel()
                .AsOrdered()
                .WithCancellation(stop)
                .SelectMany(end => At(end, metres)),
        ];

    /// <summary>Adds a two-way segment over each.</summary>
    /// <param name="cost">Of some metres at a speed.</param>
    public RoadNetwork Close(Gap[] gaps, Func<double, double, double> cost)
    {
        (RoadNetwork split, int[] others) = network.SplitAt([.. gaps.Select(gap => gap.Other)], ruler);
        Segment Over(Gap gap, int other) =>
            cost(ruler.Metres(split.At(gap.End), split.At(other)), gap.Speed) is var each
                ? new(gap.End, other, each, each, gap.Speed)
                : default;
        return (split with { Segments = [.. split.Segments, .. gaps.Zip(others, Over)] }).WithoutDoubles();
    }

    private List<Gap> At(int end, double metres)
    {
        List<RoadPoint> near = index.Within(network.At(end), ruler.UnitAt(network.At(end)), metres + 1e-6);
        List<Gap> gaps = [];
        if (near.Count == around[end].Length)
            return gaps;
        HashSet<int> joined = [];
        Walk([(end, 0)], Detour * metres, joined);
        foreach (RoadPoint point in near.OrderBy(point => point.Metres))
        {
            if (!joined.Add(point.Segment))
                continue;
            Segment met = network.Segments[point.Segment];
            double length = Length(met);
            gaps.Add(new Gap(end, point, around[end].Length == 1, network.Segments[around[end][0]].Speed));
            Walk([(met.From, point.Share * length), (met.To, (1 - point.Share) * length)], Detour * metres, joined);
        }

        return gaps;
    }

    private double Length(Segment segment) => ruler.Metres(network.At(segment.From), network.At(segment.To));

    private void Walk((int Vertex, double Metres)[] starts, double reach, HashSet<int> joined)
    {
        var open = new PriorityQueue<int, double>(starts);
        for (int steps = 0; steps < MostWalked && open.TryDequeue(out int vertex, out double metres) && metres <= reach; steps++)
        {
            foreach (int segment in around[vertex])
            {
                if (joined.Add(segment))
                    open.Enqueue(network.Segments[segment].OtherEnd(vertex), metres + Length(network.Segments[segment]));
            }
        }
    }
}
