namespace Siting.Geo.Systems;

/// <summary>Where a system or a shift is meant to be used, in degrees. Its east is less than its west if it crosses 180.</summary>
internal sealed record LonLatBox(double West, double South, double East, double North)
{
    public double Size => Width * (North - South);

    private double Width => East < West ? East - West + 360 : East - West;

    public static LonLatBox Parse(string text)
    {
        double[] sides = Catalog.Numbers(text);
        return new(sides[0], sides[1], sides[2], sides[3]);
    }

    /// <summary>How far outside a place lies, in degrees of a great circle. 0 inside.</summary>
    public double DegreesTo((double Lon, double Lat) place)
    {
        double across = Math.Abs(Math.IEEERemainder(place.Lon - West - (Width / 2), 360)) - (Width / 2),
            up = Math.Max(South - place.Lat, place.Lat - North);
        return double.Hypot(Math.Max(0, across) * Math.Cos(double.DegreesToRadians(place.Lat)), Math.Max(0, up));
    }
}
