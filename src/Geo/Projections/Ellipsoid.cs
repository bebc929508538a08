namespace Siting.Geo.Projections;

/// <summary>A place in space, in metres from the Earth's centre; or any three numbers that are interpolated together.</summary>
internal readonly record struct Vector3d(double X, double Y, double Z)
{
    public bool IsFinite => double.IsFinite(X + Y + Z);

    public double Length => Math.Sqrt(Dot(this));

    public static Vector3d operator +(Vector3d one, Vector3d other) => new(one.X + other.X, one.Y + other.Y, one.Z + other.Z);

    public static Vector3d operator -(Vector3d one, Vector3d other) => new(one.X - other.X, one.Y - other.Y, one.Z - other.Z);

    public static Vector3d operator *(Vector3d one, double by) => new(one.X * by, one.Y * by, one.Z * by);

    public double Dot(Vector3d other) => (X * other.X) + (Y * other.Y) + (Z * other.Z);
}

/// <summary>The figure of the Earth. Angles are in radians.</summary>
/// <param name="InverseFlattening">0 for a sphere.</param>
internal sealed record Ellipsoid(double Axis, double InverseFlattening)
{
    public const double MeanRadius = 6_371_008.8;

    public static Ellipsoid Wgs84 { get; } = new(6_378_137, 298.257223563);

    public double Flattening => InverseFlattening == 0 ? 0 : 1 / InverseFlattening;

    /// <summary>The square of the eccentricity.</summary>
    public double E2 => Flattening * (2 - Flattening);

    /// <summary>Of the sphere with the same area.</summary>
    public double AuthalicRadius => Axis * Math.Sqrt(AreaBelow(Math.PI / 2));

    /// <summary>The way over the ground between two places on it, from the straight line. It holds to 0.001% up to 1,500 km, and 0.2% up to 12,000 km.</summary>
    public static double Arc(double chord)
    {
        // For short ways, the series' first terms are exact to a double's last digits and much quicker.
        double sine = chord / (2 * MeanRadius);
        return sine < 0.004
            ? chord * (1 + (sine * sine * ((1 / 6.0) + (0.075 * sine * sine))))
            : 2 * MeanRadius * Math.Asin(Math.Min(1, sine));
    }

    /// <summary>The radius of curvature across the meridian.</summary>
    public double Normal(double lat) => Axis / Math.Sqrt(1 - (E2 * Math.Sin(lat) * Math.Sin(lat)));

    /// <summary>The radius of curvature along the meridian.</summary>
    public double Meridional(double lat) => Math.Pow(Normal(lat), 3) * (1 - E2) / (Axis * Axis);

    public double ParallelRadius(double lat) => Normal(lat) * Math.Cos(lat);

    public double Isometric(double lat) => Math.Asinh(Math.Tan(lat)) - (Math.Sqrt(E2) * Math.Atanh(Math.Sqrt(E2) * Math.Sin(lat)));

    /// <summary>The inverse of <see cref="Isometric"/>. Krüger's series holds to a few micrometres.</summary>
    public double FromIsometric(double isometric)
    {
        double lat = Math.Atan(Math.Sinh(isometric)),
            n = Flattening / (2 - Flattening);
        (double sine, double cosine) = Math.SinCos(2 * lat);
        double first = n * (2 - (n * ((2 / 3.0) + (n * (2 - (116 / 45.0 * n)))))),
            second = n * n * ((7 / 3.0) - (n * (1.6 + (227 / 45.0 * n)))),
            third = n * n * n * ((56 / 15.0) - (136 / 35.0 * n)),
            fourth = 4279 / 630.0 * n * n * n * n;
        return lat + (sine * (first - third + (cosine * ((2 * second) - (4 * fourth) + (cosine * ((4 * third) + (8 * fourth * cosine)))))));
    }

    /// <summary>The area from the equator up to a latitude, for each radian of longitude, in squares of the axis.</summary>
    public double AreaBelow(double lat)
    {
        (double sine, double e) = (Math.Sin(lat), Math.Sqrt(E2));
        return e == 0 ? sine : (1 - E2) / 2 * ((sine / (1 - (E2 * sine * sine))) + (Math.Atanh(e * sine) / e));
    }

    /// <summary>The length of the meridian from the equator, by Helmert's series.</summary>
    public double MeridianArc(double lat)
    {
        double n = Flattening / (2 - Flattening);
        return Axis
            / (1 + n)
            * (
                ((1 + (n * n / 4) + (Math.Pow(n, 4) / 64)) * lat)
                - (1.5 * (n - (n * n * n / 8)) * Math.Sin(2 * lat))
                + (15.0 / 16 * ((n * n) - (Math.Pow(n, 4) / 4)) * Math.Sin(4 * lat))
                - (35.0 / 48 * n * n * n * Math.Sin(6 * lat))
            );
    }

    public Vector3d InSpace(double lon, double lat)
    {
        ((double sine, double cosine), (double east, double ahead)) = (Math.SinCos(lat), Math.SinCos(lon));
        double normal = Axis / Math.Sqrt(1 - (E2 * sine * sine));
        return new(normal * cosine * ahead, normal * cosine * east, normal * (1 - E2) * sine);
    }

    /// <summary>The place below a point near the ground, by Bowring's formula.</summary>
    public (double Lon, double Lat) Below(Vector3d point)
    {
        (double outward, double minor) = (double.Hypot(point.X, point.Y), Axis * (1 - Flattening));
        (double sine, double cosine) = Math.SinCos(Math.Atan2(point.Z * Axis, outward * minor));
        return (
            Math.Atan2(point.Y, point.X),
            Math.Atan2(point.Z + (E2 / (1 - E2) * minor * sine * sine * sine), outward - (E2 * Axis * cosine * cosine * cosine))
        );
    }
}
