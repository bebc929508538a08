using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Siting.Geo;

namespace Siting.Studies.Places;

/// <summary>Finds the targets that may lie within a radius of a place, on a plane.</summary>
internal sealed class NearbyIndex
{
    private const int MostKept = 10_000_000;

    private readonly STRtree<int> tree = new();
    private readonly Func<int, (double X, double Y)> placeOf;

    public NearbyIndex(Func<int, (double X, double Y)> placeOf, IEnumerable<(double X, double Y)> targets)
    {
        this.placeOf = placeOf;
        foreach ((int target, (double, double) at) in targets.Index())
            tree.Insert(Around(at, 0), target);
    }

    /// <summary>For each place, all targets within the radius and some that are not, rising. The function is for one thread.</summary>
    public Func<int, int[]> Near(double radius)
    {
        double reach = WholeCells.Beyond(radius),
            side = reach / 8;
        long kept = 0;

        // Places that are close together share one query.
        Dictionary<(double, double), (Envelope Area, int[] Targets)> bySquare = [];
        return place =>
        {
            (double X, double Y) at = placeOf(place),
                square = (Math.Floor(at.X / side), Math.Floor(at.Y / side));
            if (bySquare.TryGetValue(square, out (Envelope Area, int[] Targets) known) && known.Area.Covers(Around(at, reach)))
                return known.Targets;
            Envelope area = Around(at, reach + side);
            int[] targets = [.. tree.Query(area)];
            Array.Sort(targets);
            if ((kept += targets.Length + 32) <= MostKept)
                bySquare[square] = (area, targets);
            return targets;
        };
    }

    private static Envelope Around((double X, double Y) at, double by) => new(at.X - by, at.X + by, at.Y - by, at.Y + by);
}
