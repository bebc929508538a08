using NetTopologySuite.Geometries;
using NetTopologySuite.Index.Strtree;
using Siting.Geo;

namespace Siting.Studies.Places;

/// <summary>Finds the targets that may lie within a radius of a place.</summary>
internal sealed class NearbyIndex
{
    private const int MostKept = 10_000_000;

    private readonly STRtree<int> tree = new();
    private readonly int upward;

    public NearbyIndex(PlaceSet targets)
    {
        double[] first = InSpace(targets, 0);
        upward = Enumerable.Range(0, 3).MaxBy(axis => Math.Abs(first[axis]));
        for (int target = 0; target < targets.Ids.Length; target++)
            tree.Insert(Around(OnPlane(targets, target), 0), target);
    }

    /// <summary>For each place, all targets within the radius and some that are not, rising. The function is for one thread.</summary>
    public Func<int, int[]> Near(PlaceSet places, double radius)
    {
        double reach = WholeCells.Beyond(radius),
            side = reach / 8;
        long kept = 0;

        // Places that are close together share one query.
        Dictionary<(double, double), (Envelope Area, int[] Targets)> bySquare = [];
        return place =>
        {
            (double X, double Y) at = OnPlane(places, place),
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

    private static double[] InSpace(PlaceSet places, int place)
    {
        (double lon, double lat) = (double.DegreesToRadians(places.X![place]), double.DegreesToRadians(places.Y![place]));
        const double Radius = Distances.EarthRadiusMetres;
        return [Radius * Math.Cos(lat) * Math.Cos(lon), Radius * Math.Cos(lat) * Math.Sin(lon), Radius * Math.Sin(lat)];
    }

    // On a sphere, places are indexed by two of their three coordinates in space. Neither differs by more than the
    // distance over the surface, and there is no seam at the date line or the poles.
    private (double X, double Y) OnPlane(PlaceSet places, int place)
    {
        if (!places.IsLonLat)
            return (places.X![place], places.Y![place]);
        double[] at = InSpace(places, place);
        return (at[(upward + 1) % 3], at[(upward + 2) % 3]);
    }
}
