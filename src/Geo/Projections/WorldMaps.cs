using static System.Math;

namespace Siting.Geo.Projections;

/// <summary>Projections of the whole world. As in PROJ, those defined for a sphere take the ellipsoid's axis as their radius.</summary>
internal static class WorldMaps
{
    /// <summary>A straight parallel: the length of a radian along it, and its height, both in radii.</summary>
    private delegate (double Width, double Y) Parallel(double lat);

    public static Projection? Find(string method, ProjectionParameters terms, Ellipsoid figure)
    {
        (double radius, double first) = (figure.Axis, terms.Parallel1 ?? 0);
        double Trueness(double standard) => figure.ParallelRadius(standard) / radius;
        Projection Cylinder(double width, Func<double, double> y, double? own = null) =>
            Straight(own ?? radius, lat => (width, y(lat))) with
            {
                IsCylindrical = true,
            };
        Projection EqualArea(double standard) => Cylinder(Trueness(standard), lat => figure.AreaBelow(lat) / Trueness(standard));
        return method switch
        {
            "mercator" or "mercator1sp" or "mercator2sp" or "mercatorvarianta" or "mercatorvariantb" => Mercator(
                figure,
                terms.Scale * Trueness(terms.Parallel1 ?? terms.Origin)
            ),
            "mercatorauxiliarysphere" or "popularvisualisationpseudomercator" or "mercator1spspherical" => Mercator(
                new(radius, 0),
                Cos(first)
            ),
            "cylindricalequalarea" or "lambertcylindricalequalarea" => EqualArea(first),
            "lambertcylindricalequalareaspherical" when figure.E2 == 0 => EqualArea(first),
            "behrmann" => EqualArea(terms.Parallel1 ?? PI / 6),
            "equirectangular" or "platecarree" or "equidistantcylindrical" or "equidistantcylindricalspherical" => Cylinder(
                Cos(first),
                lat => lat - terms.Origin
            ),
            "millercylindrical" => Cylinder(1, lat => 1.25 * Asinh(Tan(0.8 * lat)), figure.AuthalicRadius),
            "gallstereographic" => Cylinder(Sqrt(0.5), lat => (1 + Sqrt(0.5)) * Tan(lat / 2)),
            "patterson" => Cylinder(1, lat => lat * Even(lat, 1.0148, 0, 0.23185, -0.14499, 0.02406)),
            "compactmiller" => Cylinder(1, lat => lat * Even(lat, 0.9902, 0.1604, -0.03054)),
            "sinusoidal" => Straight(radius, lat => (Trueness(lat), figure.MeridianArc(lat) / radius)),
            "equalearth" => Straight(figure.AuthalicRadius, lat => EqualEarth(figure.AreaBelow(lat) / figure.AreaBelow(Projection.Pole))),
            "interruptedgoodehomolosine" => Goode(radius),
            "aitoff" => Curved(radius, Aitoff),
            "winkeltripel" => Curved(radius, (lon, lat) =>
                Aitoff(lon, lat) is var (x, y) ? ((x + (lon * Cos(terms.Parallel1 ?? Acos(2 / PI)))) / 2, (y + lat) / 2) : default
            ),
            "wagnervii" => Curved(radius, Wagner7),
            _ => OnASphere(method, first) is { } parallel ? Straight(radius, parallel) : null,
        };
    }

    private static Parallel? OnASphere(string method, double standard) =>
        method switch
        {
            "mollweide" => lat => Elliptic(lat, PI / 2),
            "wagneriv" => lat => Elliptic(lat, PI / 3),
            "wagnerv" => lat => Elliptic(lat, 0.90977, 1.65014, 3.00896),
            "eckerti" => lat => (Sqrt(8 / (3 * PI)) * (1 - (Abs(lat) / PI)), Sqrt(8 / (3 * PI)) * lat),
            "eckertii" => lat =>
                Sqrt(4 - (3 * Sin(Abs(lat)))) is var root
                    ? (2 * root / Sqrt(6 * PI), CopySign(Sqrt(2 * PI / 3) * (2 - root), lat))
                    : default,
            "eckertiii" => lat => EckertOval(Asin(2 * lat / PI)),
            "eckertiv" => lat => EckertOval(Angle(at => at + (Sin(at) * (Cos(at) + 2)), lat)),
            "eckertv" => EckertSine,
            "eckertvi" => lat => EckertSine(Angle(at => at + Sin(at), lat)),
            "winkeli" => lat => ((Cos(standard) + Cos(lat)) / 2, lat),
            "winkelii" => lat =>
                Elliptic(lat, 1, 1, PI) is var (width, y) ? ((width + Cos(standard)) / 2, (PI / 4 * y) + (lat / 2)) : default,
            "quarticauthalic" => lat => (Cos(lat) / Cos(lat / 2), 2 * Sin(lat / 2)),
            "flatpolarquartic" => lat => FlatPolarQuartic(Angle(at => Sin(at / 2) + Sin(at), lat)),
            "crasterparabolic" => lat => (Sqrt(3 / PI) * ((2 * Cos(2 * lat / 3)) - 1), Sqrt(3 * PI) * Sin(lat / 3)),
            "times" => lat => (0.74482 - (0.34588 * Pow(Sin(PI / 4 * Tan(lat / 2)), 2)), 1.70711 * Tan(lat / 2)),
            "naturalearth" => lat =>
                (
                    Even(lat, 0.8707, -0.131979, -0.013791, 0, 0, 0.003971, -0.001529),
                    lat * Even(lat, 1.007226, 0.015085, 0, -0.044475, 0.028874, -0.005916)
                ),
            "naturalearthii" => lat =>
                (
                    Even(lat, 0.84719, -0.13063, 0, 0, 0, 0, -0.04515, 0.05494, -0.02326, 0.00331),
                    lat * Even(lat, 1.01183, 0, 0, 0, -0.02625, 0.01926, -0.00396)
                ),
            _ => null,
        };

    private static Projection Straight(double radius, Parallel parallel) =>
        new(
            (lon, lat) => parallel(lat) is var (width, y) ? (radius * width * lon, radius * y) : default,
            (x, y) =>
            {
                double lat = Projection.Root(at => parallel(at).Y, y / radius, Projection.Pole);
                return (x / (radius * parallel(lat).Width), lat);
            }
        );

    private static Projection Curved(double radius, Mapping forward) =>
        Projection.Solved(
            (lon, lat) => forward(lon, lat) is var (x, y) ? (radius * x, radius * y) : default,
            (x, y) => (Clamp(x / radius, -3, 3), Clamp(y / radius, -1.2, 1.2))
        );

    private static Projection Mercator(Ellipsoid figure, double scale) =>
        new(
            (lon, lat) => (scale * figure.Axis * lon, scale * figure.Axis * figure.Isometric(lat)),
            (x, y) => (x / (scale * figure.Axis), figure.FromIsometric(y / (scale * figure.Axis)))
        )
        {
            IsCylindrical = true,
        };

    // Sinusoidal near the equator and Mollweide beyond, in two lobes to the north and four to the south.
    private static Projection Goode(double radius)
    {
        double seam = double.DegreesToRadians(40 + (44 / 60.0) + (11.8 / 3600)),
            drop = Elliptic(seam, PI / 2).Y - seam;
        Projection lobe = Straight(radius, lat => Abs(lat) < seam ? (Cos(lat), lat)
            : Elliptic(lat, PI / 2) is var (width, y) ? (width, y - CopySign(drop, lat))
            : default);
        static double Middle(double lon, double lat) =>
            double.DegreesToRadians(
                (lat >= 0, double.RadiansToDegrees(lon)) switch
                {
                    (true, <= -40) => -100,
                    (true, _) => 30,
                    (_, <= -100) => -160,
                    (_, <= -20) => -60,
                    (_, <= 80) => 20,
                    _ => 140,
                }
            );
        return new Projection(
            (lon, lat) =>
                Middle(lon, lat) is var middle && lobe.Forward(lon - middle, lat) is var (x, y) ? (x + (radius * middle), y) : default,
            (x, y) =>
                Middle(x / radius, y) is var middle
                && lobe.Inverse(x - (radius * middle), y) is var (lon, lat)
                && Middle(lon + middle, lat) == middle
                    ? (lon + middle, lat)
                    : Projection.Nowhere
        );
    }

    // An equal-area map puts a parallel where the share of its own area below it is the sine of the latitude.
    private static double Angle(Func<double, double> area, double lat) => Projection.Root(area, area(PI / 2) * Sin(lat), PI / 2);

    private static (double Width, double Y) Elliptic(double lat, double atPole)
    {
        double area = (2 * atPole) + Sin(2 * atPole),
            size = Sqrt(2 * PI * Sin(atPole) / area);
        return Elliptic(lat, 2 * size / PI, size / Sin(atPole), area);
    }

    private static (double Width, double Y) Elliptic(double lat, double width, double height, double area)
    {
        double angle = Projection.Root(at => (2 * at) + Sin(2 * at), area * Sin(lat), PI / 2);
        return (width * Cos(angle), height * Sin(angle));
    }

    private static (double Width, double Y) EckertOval(double angle) =>
        (2 * (1 + Cos(angle)) / Sqrt(PI * (4 + PI)), 2 * Sqrt(PI / (4 + PI)) * Sin(angle));

    private static (double Width, double Y) EckertSine(double angle) => ((1 + Cos(angle)) / Sqrt(2 + PI), 2 * angle / Sqrt(2 + PI));

    private static (double Width, double Y) FlatPolarQuartic(double angle)
    {
        double height = 2 * Sqrt(3 / (2 + Sqrt(2)));
        return (height / 6 * (1 + (2 * Cos(angle) / Cos(angle / 2))), height * Sin(angle / 2));
    }

    private static (double Width, double Y) EqualEarth(double sine)
    {
        const double A1 = 1.340264,
            A2 = -0.081106,
            A3 = 0.000893,
            A4 = 0.003796;
        double angle = Asin(Sqrt(3) / 2 * sine);
        return (2 * Cos(angle) / (Sqrt(3) * Even(angle, A1, 3 * A2, 0, 7 * A3, 9 * A4)), angle * Even(angle, A1, A2, 0, A3, A4));
    }

    private static (double X, double Y) Aitoff(double lon, double lat)
    {
        (double east, double north) = (Cos(lat) * Sin(lon / 2), Sin(lat));
        double sine = double.Hypot(east, north),
            stretch = sine == 0 ? 1 : Atan2(sine, Cos(lat) * Cos(lon / 2)) / sine;
        return (2 * east * stretch, north * stretch);
    }

    private static (double X, double Y) Wagner7(double lon, double lat)
    {
        double sine = Sin(double.DegreesToRadians(65)) * Sin(lat),
            cosine = Sqrt(1 - (sine * sine)),
            stretch = Sqrt(2 / (1 + (cosine * Cos(lon / 3))));
        return (2.66723 * cosine * Sin(lon / 3) * stretch, 1.24104 * sine * stretch);
    }

    // A polynomial in the square of a number.
    private static double Even(double number, params ReadOnlySpan<double> terms)
    {
        double sum = 0;
        for (int power = terms.Length - 1; power >= 0; power--)
            sum = (sum * number * number) + terms[power];
        return sum;
    }
}
