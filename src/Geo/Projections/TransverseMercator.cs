using System.Numerics;

namespace Siting.Geo.Projections;

/// <summary>
/// By Krüger's series, which holds to a millimetre 3,000 km from the central meridian. ProjNET's shorter one is metres off
/// where a country stretches one zone over its whole width.
/// </summary>
internal static class TransverseMercator
{
    public static Projection On(Ellipsoid figure, double originLat, double scale)
    {
        double n = figure.Flattening / (2 - figure.Flattening),
            n2 = n * n,
            n3 = n2 * n,
            n4 = n3 * n;
        double radius = scale * figure.Axis / (1 + n) * (1 + (n2 / 4) + (n4 / 64)),
            origin = scale * figure.MeridianArc(originLat);
        double[] there =

            [
                (n / 2) - (2 * n2 / 3) + (5 * n3 / 16) + (41 * n4 / 180),
                (13 * n2 / 48) - (3 * n3 / 5) + (557 * n4 / 1440),
                (61 * n3 / 240) - (103 * n4 / 140),
                49561 * n4 / 161280,
            ],
            back =

            [
                (n / 2) - (2 * n2 / 3) + (37 * n3 / 96) - (n4 / 360),
                (n2 / 48) + (n3 / 15) - (437 * n4 / 1440),
                (17 * n3 / 480) - (37 * n4 / 840),
                4397 * n4 / 161280,
            ];
        return new Projection(
            (lon, lat) =>
            {
                (double rise, (double sine, double cosine)) = (Math.Sinh(figure.Isometric(lat)), Math.SinCos(lon));
                (double north, double east) = (Math.Atan2(rise, cosine), Math.Asinh(sine / double.Hypot(rise, cosine)));
                (double northward, double eastward) = Series(there, north, east);
                return (radius * (east + eastward), (radius * (north + northward)) - origin);
            },
            (x, y) =>
            {
                (double north, double east) = ((y + origin) / radius, x / radius);
                if (Math.Abs(north) > Math.PI || Math.Abs(east) > 2)
                    return Projection.Nowhere;
                (double northward, double eastward) = Series(back, north, east);
                ((double sine, double cosine), double aside) = (Math.SinCos(north - northward), Math.Sinh(east - eastward));
                return (Math.Atan2(aside, cosine), figure.FromIsometric(Math.Asinh(sine / double.Hypot(aside, cosine))));
            }
        );
    }

    // The sum of each term times the sine of 2, 4, 6 and 8 times a complex angle, by Clenshaw's recurrence.
    private static (double Real, double Imaginary) Series(double[] terms, double real, double imaginary)
    {
        ((double sine, double cosine), double sinh, double cosh) = (
            Math.SinCos(2 * real),
            Math.Sinh(2 * imaginary),
            Math.Cosh(2 * imaginary)
        );
        Complex twiceCosine = new(2 * cosine * cosh, -2 * sine * sinh),
            last = 0,
            before = 0;
        for (int at = terms.Length - 1; at >= 0; at--)
            (last, before) = ((twiceCosine * last) - before + terms[at], last);
        Complex sum = last * new Complex(sine * cosh, cosine * sinh);
        return (sum.Real, sum.Imaginary);
    }
}
