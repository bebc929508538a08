using System.Numerics;
using static System.Math;

namespace Siting.Geo.Projections;

/// <summary>National, polar and conic projections that ProjNET lacks, from IOGP Guidance Note 7-2 and Snyder's working manual.</summary>
internal static class RegionalMaps
{
    public static Projection? Find(string method, ProjectionParameters terms, Ellipsoid figure)
    {
        (double origin, double first) = (terms.Origin, terms.Parallel1 ?? terms.Origin);
        Projection Around(Mapping forward) => Projection.Solved(forward, (x, y) => FromCentre(origin, x / figure.Axis, y / figure.Axis));
        return method switch
        {
            "polarstereographic"
            or "polarstereographicvarianta"
            or "polarstereographicvariantb"
            or "stereographicnorthpole"
            or "stereographicsouthpole" => Polar(figure, first, terms.Scale),
            "stereographic" when Projection.Pole - Abs(origin) < 1e-9 => Polar(figure, origin, terms.Scale),
            "stereographic" => Around(Stereographic(figure, origin, terms.Scale)),
            "azimuthalequidistant" or "modifiedazimuthalequidistant" or "guamprojection" => Around(
                (lon, lat) => Geodesic(figure, origin, lon, lat)
            ),
            "colombiaurban" or "igacplanocartesiano" => Around(ColombiaUrban(figure, origin, terms.Height)),
            "labordeobliquemercator" => Around(Laborde(figure, origin, terms.Scale, terms.Azimuth ?? 0)),
            "newzealandmapgrid" => Around(NewZealand(figure, origin)),
            "equidistantconic" => EquidistantConic(figure, origin, first, terms.Parallel2 ?? first),
            "bonne" => Bonne(figure, first),
            _ => null,
        };
    }

    // The place at a distance and bearing on a unit sphere.
    private static (double Lon, double Lat) FromCentre(double origin, double x, double y)
    {
        (double away, double bearing) = (Min(3, double.Hypot(x, y)), Atan2(x, y));
        return (
            Atan2(Sin(away) * Sin(bearing), (Cos(origin) * Cos(away)) - (Sin(origin) * Sin(away) * Cos(bearing))),
            Asin(Clamp((Sin(origin) * Cos(away)) + (Cos(origin) * Sin(away) * Cos(bearing)), -1, 1))
        );
    }

    /// <param name="standard">The parallel that has this scale, or the pole.</param>
    private static Projection Polar(Ellipsoid figure, double standard, double scale)
    {
        (double side, double near) = (standard < 0 ? -1 : 1, Min(Abs(standard), Projection.Pole - 1e-6));
        double equator = scale * figure.ParallelRadius(near) * Exp(figure.Isometric(near));
        return new Projection(
            (lon, lat) =>
                equator * Exp(-figure.Isometric(side * lat)) is var radius ? (radius * Sin(lon), -side * radius * Cos(lon)) : default,
            (x, y) => (Atan2(x, -side * y), side * figure.FromIsometric(Log(equator / double.Hypot(x, y))))
        );
    }

    private static Mapping Stereographic(Ellipsoid figure, double origin, double scale)
    {
        (double Sine, double Cosine) Conformal(double lat) => SinCos(Atan(Sinh(figure.Isometric(lat))));
        (double sine0, double cosine0) = Conformal(origin);
        return (lon, lat) =>
        {
            (double sine, double cosine) = Conformal(lat);
            double size = 2 * scale * figure.ParallelRadius(origin) / (cosine0 * (1 + (sine0 * sine) + (cosine0 * cosine * Cos(lon))));
            return (size * cosine * Sin(lon), size * ((cosine0 * sine) - (sine0 * cosine * Cos(lon))));
        };
    }

    // The length and the bearing of the shortest way from the centre, by Vincenty's method.
    private static (double X, double Y) Geodesic(Ellipsoid figure, double origin, double lon, double lat)
    {
        double f = figure.Flattening,
            turn = lon;
        ((double sine0, double cosine0), (double sine, double cosine)) = (
            SinCos(Atan((1 - f) * Tan(origin))),
            SinCos(Atan((1 - f) * Tan(lat)))
        );
        for (int round = 0; round < 100; round++)
        {
            (double east, double north) = (cosine * Sin(turn), (cosine0 * sine) - (sine0 * cosine * Cos(turn)));
            (double sinArc, double cosArc) = (double.Hypot(east, north), (sine0 * sine) + (cosine0 * cosine * Cos(turn)));
            if (sinArc == 0)
                return cosArc > 0 ? (0, 0) : Projection.Nowhere;
            double arc = Atan2(sinArc, cosArc),
                sinTilt = cosine0 * east / sinArc,
                cos2Tilt = 1 - (sinTilt * sinTilt);
            double middle = cos2Tilt < 1e-15 ? 0 : cosArc - (2 * sine0 * sine / cos2Tilt),
                bend = cosArc * ((2 * middle * middle) - 1);
            double c = f / 16 * cos2Tilt * (4 + (f * (4 - (3 * cos2Tilt)))),
                before = turn;
            turn = lon + ((1 - c) * f * sinTilt * (arc + (c * sinArc * (middle + (c * bend)))));
            if (Abs(turn - before) > 1e-14)
                continue;
            double root = Sqrt(1 + (cos2Tilt * figure.E2 / (1 - figure.E2))),
                k = (root - 1) / (root + 1),
                b = k * (1 - (3 * k * k / 8));
            double length = figure.Axis * (1 - f) * (1 + (k * k / 4)) / (1 - k) * (arc - (b * sinArc * (middle + (b / 4 * bend))));
            return (length * east / sinArc, length * north / sinArc);
        }

        return Projection.Nowhere;
    }

    private static Mapping ColombiaUrban(Ellipsoid figure, double origin, double height) =>
        (lon, lat) =>
        {
            (double along, double normal) = (lon * figure.ParallelRadius(lat), figure.Normal(origin));
            return (
                (1 + (height / normal)) * along,
                (1 + (height / figure.Meridional((lat + origin) / 2)))
                    * ((figure.Meridional(origin) * (lat - origin)) + (Tan(origin) * along * along / (2 * normal)))
            );
        };

    private static Mapping Laborde(Ellipsoid figure, double origin, double scale, double azimuth)
    {
        double b = Sqrt(1 + (figure.E2 * Pow(Cos(origin), 4) / (1 - figure.E2))),
            centre = Asin(Sin(origin) / b);
        double radius = scale * Sqrt(figure.Normal(origin) * figure.Meridional(origin));
        Complex twist = new Complex(1 - Cos(2 * azimuth), Sin(2 * azimuth)) / 12;
        return (lon, lat) =>
        {
            (double sine, double cosine) = SinCos(
                Atan(Sinh(Asinh(Tan(centre)) + (b * (figure.Isometric(lat) - figure.Isometric(origin)))))
            );
            var plain = new Complex(Atan2(sine, cosine * Cos(b * lon)) - centre, Atanh(cosine * Sin(b * lon)));
            Complex at = radius * (plain + (twist * plain * plain * plain));
            return (at.Imaginary, at.Real);
        };
    }

    private static Mapping NewZealand(Ellipsoid figure, double origin)
    {
        Complex[] terms =
        [
            new(0.7557853228, 0),
            new(0.249204646, 0.003371507),
            new(-0.001541739, 0.04105856),
            new(-0.10162907, 0.01727609),
            new(-0.26623489, -0.36249218),
            new(-0.6870983, -1.1651967),
        ];
        return (lon, lat) =>
        {
            Complex plain = new(figure.Isometric(lat) - figure.Isometric(origin), lon),
                at = 0;
            for (int power = terms.Length - 1; power >= 0; power--)
                at = (at + terms[power]) * plain;
            return (figure.Axis * at.Imaginary, figure.Axis * at.Real);
        };
    }

    private static Projection EquidistantConic(Ellipsoid figure, double origin, double first, double second)
    {
        double cone =
            Abs(first - second) < 1e-10
                ? Sin(first)
                : (figure.ParallelRadius(first) - figure.ParallelRadius(second)) / (figure.MeridianArc(second) - figure.MeridianArc(first));
        return Arcs(figure, origin, (figure.ParallelRadius(first) / cone) + figure.MeridianArc(first), (_, _) => cone);
    }

    private static Projection Bonne(Ellipsoid figure, double standard) =>
        Arcs(figure, standard, (figure.Normal(standard) / Tan(standard)) + figure.MeridianArc(standard), (lat, radius) =>
            figure.ParallelRadius(lat) / radius
        );

    /// <summary>Parallels are arcs about one apex, at their true distances.</summary>
    /// <param name="apex">How far north of the equator it lies.</param>
    /// <param name="turn">About the apex for each radian of longitude, from a parallel's latitude and radius.</param>
    private static Projection Arcs(Ellipsoid figure, double origin, double apex, Func<double, double, double> turn)
    {
        (double above, double side) = (apex - figure.MeridianArc(origin), apex < 0 ? -1 : 1);
        return new Projection(
            (lon, lat) =>
            {
                double radius = apex - figure.MeridianArc(lat),
                    angle = lon * turn(lat, radius);
                return (radius * Sin(angle), above - (radius * Cos(angle)));
            },
            (x, y) =>
            {
                double radius = side * double.Hypot(x, above - y);
                double lat = Projection.Root(at => figure.MeridianArc(at) / figure.Axis, (apex - radius) / figure.Axis, Projection.Pole);
                double lon = Atan2(side * x, side * (above - y)) / turn(lat, radius);
                return Abs(lon) <= PI + 1e-9 ? (lon, lat) : Projection.Nowhere;
            }
        );
    }
}
