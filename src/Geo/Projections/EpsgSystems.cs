namespace Siting.Geo.Projections;

/// <summary>The common systems that a file may name by their EPSG code alone.</summary>
internal static class EpsgSystems
{
    public static MapSystem Utm(Datum datum, int zone, bool isSouth = false) =>
        new(datum, Method.TransverseMercator, (6 * zone) - 183, 0, 0.9996, 500_000, isSouth ? 10_000_000 : 0);

    public static MapSystem? Find(int code)
    {
        static Datum On(int geographic) => Datum.FromEpsg(geographic)!;
        Datum modern = On(4258);
        return code switch
        {
            (>= 3824 and < 5000) or 6318 or 6668 or 7844 when Datum.FromEpsg(code) is { } datum => new MapSystem(datum, Method.LonLat),
            > 32600 and <= 32660 or > 32700 and <= 32760 => Utm(Datum.Wgs84, code % 100, code > 32700),
            > 26900 and <= 26923 or >= 25828 and <= 25838 => Utm(modern, code % 100),
            >= 28348 and <= 28358 or >= 7846 and <= 7859 => Utm(modern, code % 100, isSouth: true),
            >= 6330 and <= 6348 => Utm(modern, code - 6329),
            >= 31977 and <= 31985 => Utm(modern, code - 31960, isSouth: true),
            > 26700 and <= 26722 => Utm(On(4267), code % 100),
            >= 23028 and <= 23038 => Utm(On(4230), code % 100),
            >= 31466 and <= 31469 => new(On(4314), Method.TransverseMercator, 3 * (code - 31464), East: ((code - 31464) * 1e6) + 500_000),
            3857 => new(Datum.Wgs84, Method.WebMercator),
            27700 => new(On(4277), Method.TransverseMercator, -2, 49, 0.9996012717, 400_000, -100_000),
            2157 => new(modern, Method.TransverseMercator, -8, 53.5, 0.99982, 600_000, 750_000),
            2193 => new(modern, Method.TransverseMercator, 173, 0, 0.9996, 1_600_000, 10_000_000),
            2180 => new(modern, Method.TransverseMercator, 19, 0, 0.9993, 500_000, -5_300_000),
            3006 => Utm(modern, 33),
            3067 => Utm(modern, 35),
            3826 => new(modern, Method.TransverseMercator, 121, 0, 0.9999, 250_000),
            2154 => new(modern, Method.LambertConic, 3, 46.5, 1, 700_000, 6_600_000, (49, 44)),
            3358 or 32119 => new(modern, Method.LambertConic, -79, 33.75, 1, 609_601.22, 0, (36 + (10 / 60.0), 34 + (20 / 60.0))),
            3035 => new(modern, Method.LambertAzimuthal, 10, 52, 1, 4_321_000, 3_210_000),
            5070 => new(modern, Method.Albers, -96, 23, Parallels: (29.5, 45.5)),
            3577 => new(modern, Method.Albers, 132, 0, Parallels: (-18, -36)),
            28992 => new(On(4289), Method.ObliqueStereographic, 5.38763888888889, 52.1561605555556, 0.9999079, 155_000, 463_000),
            2056 or 21781 => new(
                On(4150),
                Method.SwissOblique,
                7.43958333333333,
                46.9524055555556,
                1,
                code == 2056 ? 2_600_000 : 600_000,
                code == 2056 ? 1_200_000 : 200_000
            ),
            _ => null,
        };
    }
}
