namespace Siting.Geo.Roads;

/// <summary>An order of places in which neighbours on the map are mostly neighbours.</summary>
internal static class HilbertCurve
{
    private const uint Last = ushort.MaxValue;

    public static void Sort(int[] items, Func<int, (double X, double Y)> placeOf)
    {
        var box = new NetTopologySuite.Geometries.Envelope();
        foreach ((double x, double y) in items.Select(placeOf))
            box.ExpandToInclude(x, y);
        double scale = Last / Math.Max(box.MaxExtent, double.Epsilon);
        var keys = new uint[items.Length];
        for (int at = 0; at < items.Length; at++)
        {
            (double x, double y) = placeOf(items[at]);
            keys[at] = (uint)
                NetTopologySuite.Shape.Fractal.HilbertCode.Encode(
                    16,
                    (int)Math.Min(Last, (x - box.MinX) * scale),
                    (int)Math.Min(Last, (y - box.MinY) * scale)
                );
        }

        Array.Sort(keys, items);
    }
}
