using System.Numerics;

namespace Siting.Geo.Roads;

/// <summary>
/// Finds the points of a network that are near a place, by a packed R-tree. A library's tree would hold an object for each
/// segment and measure on the map, where this measures on the ground. Threads may share it.
/// </summary>
internal sealed class SegmentIndex
{
    private const int LeafSize = 8;
    private const double TieMetres = 1e-6;
    private readonly RoadNetwork network;
    private readonly int[] order;
    private readonly int leaves;

    // A binary heap of boxes: the children of n are 2n and 2n + 1.
    private readonly Box[] boxes;

    /// <param name="isIn">Which segments to hold.</param>
    public SegmentIndex(RoadNetwork network, Func<Segment, bool> isIn)
    {
        this.network = network;
        order = [.. Enumerable.Range(0, network.Segments.Length).Where(at => isIn(network.Segments[at]))];
        HilbertCurve.Sort(order, at => network.At(new RoadPoint(at, 0.5, 0)));
        leaves = (int)BitOperations.RoundUpToPowerOf2((uint)(order.Length / LeafSize) + 1);
        boxes = new Box[2 * leaves];
        Array.Fill(boxes, new Box(double.PositiveInfinity, double.PositiveInfinity, double.NegativeInfinity, double.NegativeInfinity));
        for (int at = 0; at < order.Length; at++)
        {
            ref Box leaf = ref boxes[leaves + (at / LeafSize)];
            leaf = leaf.With(Box.Of(network.At(network.Segments[order[at]].From))).With(Box.Of(network.At(network.Segments[order[at]].To)));
        }

        for (int node = leaves - 1; node > 0; node--)
            boxes[node] = boxes[2 * node].With(boxes[(2 * node) + 1]);
    }

    /// <summary>Of points that are equally near, the most western and then the most southern, so the order of a file does not matter.</summary>
    /// <param name="unit">A square of one map unit at the place.</param>
    /// <param name="likely">A segment that is probably near, which saves time.</param>
    public RoadPoint Nearest((double X, double Y) place, CellShape unit, int? likely = null)
    {
        var probe = new Probe(place.X, place.Y, unit);
        RoadPoint best = Foot(likely ?? order[0], probe);
        Seek(1, probe, ref best);
        return best;
    }

    /// <summary>The nearest point of each segment that comes within some metres of a place.</summary>
    public List<RoadPoint> Within((double X, double Y) place, CellShape unit, double metres)
    {
        List<RoadPoint> found = [];
        Collect(1, new Probe(place.X, place.Y, unit), metres, found);
        return found;
    }

    private ReadOnlySpan<int> Leaf(int node) =>
        order.AsSpan((node - leaves) * LeafSize, Math.Min(LeafSize, order.Length - ((node - leaves) * LeafSize)));

    private void Seek(int node, in Probe probe, ref RoadPoint best)
    {
        if (node >= leaves)
        {
            foreach (int segment in Leaf(node))
            {
                RoadPoint foot = Foot(segment, probe);
                if (
                    foot.Metres < best.Metres - TieMetres
                    || (foot.Metres <= best.Metres + TieMetres && network.At(foot).CompareTo(network.At(best)) < 0)
                )
                    best = foot;
            }

            return;
        }

        (double left, double right) = (probe.LeastTo(boxes[2 * node]), probe.LeastTo(boxes[(2 * node) + 1]));
        int nearer = left <= right ? 2 * node : (2 * node) + 1;
        if (Math.Min(left, right) <= best.Metres + TieMetres)
            Seek(nearer, probe, ref best);
        if (Math.Max(left, right) <= best.Metres + TieMetres)
            Seek(nearer ^ 1, probe, ref best);
    }

    private void Collect(int node, in Probe probe, double metres, List<RoadPoint> found)
    {
        if (!(probe.LeastTo(boxes[node]) <= metres))
            return;
        if (node < leaves)
        {
            Collect(2 * node, probe, metres, found);
            Collect((2 * node) + 1, probe, metres, found);
            return;
        }

        foreach (int segment in Leaf(node))
        {
            if (Foot(segment, probe) is var foot && foot.Metres <= metres)
                found.Add(foot);
        }
    }

    private RoadPoint Foot(int at, in Probe probe)
    {
        ref Segment segment = ref network.Segments[at];
        (double x, double y) = probe.OnTheGround(network.X[segment.From], network.Y[segment.From]);
        (double endX, double endY) = probe.OnTheGround(network.X[segment.To], network.Y[segment.To]);
        (double across, double up) = (endX - x, endY - y);
        double share = -((x * across) + (y * up)) / ((across * across) + (up * up));
        share = share > 0 ? Math.Min(share, 1) : 0;
        (x, y) = (x + (share * across), y + (share * up));
        return new RoadPoint(at, share, Math.Sqrt((x * x) + (y * y)));
    }

    private readonly record struct Box(double West, double South, double East, double North)
    {
        public static Box Of((double X, double Y) at) => new(at.X, at.Y, at.X, at.Y);

        public Box With(Box other) =>
            new(Math.Min(West, other.West), Math.Min(South, other.South), Math.Max(East, other.East), Math.Max(North, other.North));
    }

    /// <summary>A place, with the metres that the map stands for around it.</summary>
    private readonly struct Probe(double x, double y, CellShape unit)
    {
        private readonly double width = unit.Width,
            height = unit.Height,
            lean = unit.Height * unit.Skew,
            upright = unit.Height * Math.Sqrt(1 - (unit.Skew * unit.Skew)),
            squeeze = 1 - Math.Abs(unit.Skew);

        public (double X, double Y) OnTheGround(double atX, double atY) => ((width * (atX - x)) + (lean * (atY - y)), upright * (atY - y));

        // With sides a and b at an angle whose cosine is c, a² + b² + 2abc is at least (1 - |c|)(a² + b²).
        public double LeastTo(in Box box)
        {
            double across = width * double.MaxNative(0, double.MaxNative(box.West - x, x - box.East)),
                up = height * double.MaxNative(0, double.MaxNative(box.South - y, y - box.North));
            return Math.Sqrt(squeeze * ((across * across) + (up * up)));
        }
    }
}
