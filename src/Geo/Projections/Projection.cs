namespace Siting.Geo.Projections;

internal delegate (double X, double Y) Mapping(double x, double y);

/// <summary>
/// From radians east of the central meridian and north of the equator, to metres east and north of the origin, and back.
/// What lies off the map is NaN.
/// </summary>
internal sealed record Projection(Mapping Forward, Mapping Inverse)
{
    public const double Pole = Math.PI / 2;
    public static readonly (double, double) Nowhere = (double.NaN, double.NaN);

    /// <summary>Meridians are upright and evenly spaced, so the map repeats beyond its edges.</summary>
    public bool IsCylindrical { get; init; }

    /// <summary>Finds the inverse by Newton's method.</summary>
    /// <param name="guess">A rough inverse.</param>
    public static Projection Solved(Mapping forward, Mapping guess) => new(forward, (x, y) =>
        {
            const double Nudge = 1e-7,
                LongestStep = 0.3;
            (double lon, double lat) = guess(x, y);
            for (int round = 0; round < 50; round++)
            {
                (double atX, double atY) = forward(lon, lat);
                if (double.Hypot(x - atX, y - atY) < 1e-5)
                    return Math.Abs(lon) <= Math.PI + Nudge ? (lon, lat) : Nowhere;
                double inward = lat > 0 ? -Nudge : Nudge;
                ((double eastX, double eastY), (double northX, double northY)) = (forward(lon + Nudge, lat), forward(lon, lat + inward));
                (double a, double b, double c, double d) = (
                    (eastX - atX) / Nudge,
                    (northX - atX) / inward,
                    (eastY - atY) / Nudge,
                    (northY - atY) / inward
                );
                (double east, double north) = ((d * (x - atX)) - (b * (y - atY)), (a * (y - atY)) - (c * (x - atX)));
                lon += Math.Clamp(east / ((a * d) - (b * c)), -LongestStep, LongestStep);
                lat = Math.Clamp(lat + Math.Clamp(north / ((a * d) - (b * c)), -LongestStep, LongestStep), -Pole, Pole);
            }

            return Nowhere;
        });

    /// <summary>Where a rising function takes a value between -limit and limit, by the Illinois method. NaN if nowhere.</summary>
    public static double Root(Func<double, double> rising, double value, double limit)
    {
        (double old, double last) = (-limit, limit);
        (double atOld, double atLast) = (rising(old) - value, rising(last) - value);
        if (!(atOld <= 1e-12 && atLast >= -1e-12))
            return double.NaN;
        for (int round = 0; round < 100 && Math.Abs(atLast) > 1e-15 && Math.Abs(last - old) > 1e-14; round++)
        {
            double next = last - (atLast * (last - old) / (atLast - atOld)),
                atNext = rising(next) - value;
            (old, atOld) = atNext * atLast < 0 ? (last, atLast) : (old, atOld / 2);
            (last, atLast) = (next, atNext);
        }

        return last;
    }
}
