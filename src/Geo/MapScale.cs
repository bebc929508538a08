using NetTopologySuite.Geometries;
using Siting.Geo.Projections;
using Siting.Geo.Systems;

namespace Siting.Geo;

/// <summary>What a rectangle of the map is on the ground: a parallelogram, in metres.</summary>
/// <param name="Skew">The cosine of the angle between its sides.</param>
internal sealed record CellShape(double Width, double Height, double Area, double Skew = 0)
{
    public CellShape Times(double across, double down) =>
        new(Width * Math.Abs(across), Height * Math.Abs(down), Area * Math.Abs(across * down), Skew * Math.Sign(across * down));
}

/// <summary>How true to the ground a map is over an extent.</summary>
internal sealed class MapScale
{
    /// <summary>Within this share of true scale, in every direction and all over, a map's own metres count.</summary>
    private const double Tolerance = 0.005;
    private const int Steps = 6;

    public MapScale(Crs? crs, Envelope extent)
    {
        double unit = crs?.MetresPerUnit ?? 1;
        List<CellShape> samples = [];
        MapSystem? system = crs?.System;
        for (int at = 0; system is not null && at < (Steps + 1) * (Steps + 1); at++)
        {
            (int up, int across) = Math.DivRem(at, Steps + 1);
            if (At(system, extent.MinX + (extent.Width * across / Steps), extent.MinY + (extent.Height * up / Steps)) is { } shape)
                samples.Add(shape);
        }

        bool isGeographic = crs is { IsGeographic: true };
        IsUnknown = samples.Count == 0;
        if (IsUnknown || (!isGeographic && samples.TrueForAll(shape => IsTrue(shape, unit))))
        {
            Unit = isGeographic ? null : new CellShape(unit, unit, unit * unit);
            return;
        }

        System = system;
        Unit = new CellShape(
            samples.Average(one => one.Width),
            samples.Average(one => one.Height),
            samples.Average(one => one.Area),
            samples.Average(one => one.Skew)
        );
        AreaSpread = (samples.Max(one => one.Area) / samples.Min(one => one.Area)) - 1;
        SideSpread =
            Math.Max(
                samples.Max(one => one.Width) / samples.Min(one => one.Width),
                samples.Max(one => one.Height) / samples.Min(one => one.Height)
            ) - 1;
    }

    /// <summary>To measure the ground with. Null where the map's own metres count.</summary>
    public MapSystem? System { get; }

    /// <summary>The extent cannot be placed on the globe, so the map is taken at its word.</summary>
    public bool IsUnknown { get; }

    /// <summary>A square of one map unit, on average. Null for degrees that are on no globe.</summary>
    public CellShape? Unit { get; }

    /// <summary>By what share the largest cell's area exceeds the smallest's.</summary>
    public double AreaSpread { get; }

    /// <summary>The same for the lengths of their sides.</summary>
    public double SideSpread { get; }

    /// <summary>A square of one map unit at a point. Null off the map.</summary>
    public static CellShape? At(MapSystem system, double x, double y)
    {
        double step = system.HundredMetres;
        Vector3d across = (system.InSpace(x + step, y) - system.InSpace(x - step, y)) * (0.5 / step),
            up = (system.InSpace(x, y + step) - system.InSpace(x, y - step)) * (0.5 / step);
        (double box, double lean) = (across.Length * up.Length, across.Dot(up));
        return Math.Sqrt((box * box) - (lean * lean)) is > 0 and < double.PositiveInfinity and var area
            ? new CellShape(across.Length, up.Length, area, lean / box)
            : null;
    }

    // The axes of Tissot's ellipse are the greatest and the least scale in any direction.
    private static bool IsTrue(CellShape shape, double unit)
    {
        double squares = (shape.Width * shape.Width) + (shape.Height * shape.Height);
        (double sum, double difference) = (Math.Sqrt(squares + (2 * shape.Area)), Math.Sqrt(Math.Max(0, squares - (2 * shape.Area))));
        return 2 * unit / (sum + difference) >= 1 - Tolerance && 2 * unit / (sum - difference) <= 1 + Tolerance;
    }
}
