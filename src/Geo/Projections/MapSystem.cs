using System.Globalization;

namespace Siting.Geo.Projections;

/// <summary>The projections that can be computed, by their codes in GeoTIFF.</summary>
internal enum Method
{
    LonLat = 0,
    TransverseMercator = 1,
    LambertConic = 8,
    LambertAzimuthal = 10,
    Albers = 11,
    ObliqueStereographic = 16,
    WebMercator = 1024,
    SwissOblique = 9815,
}

/// <summary>What a CRS means, however it was spelled. Angles are in degrees, and the false origin in metres.</summary>
/// <param name="Parallels">The standard ones, of a conic projection.</param>
internal sealed record MapSystem(
    Datum Datum,
    Method Method,
    double Lon = 0,
    double Lat = 0,
    double Scale = 1,
    double East = 0,
    double North = 0,
    (double, double) Parallels = default,
    double MetresPerUnit = 1
)
{
    public static MapSystem LonLat { get; } = new(Datum.Wgs84, Method.LonLat);

    /// <summary>Null if it is not one that can be computed.</summary>
    public static MapSystem? Of(Crs crs) =>
        (crs.Epsg is { } code ? EpsgSystems.Find(code) : null) is { } known
            ? known with
            {
                MetresPerUnit = crs.MetresPerUnit ?? known.MetresPerUnit,
            }
        : (FromWkt(crs.Wkt) ?? FromKeys(crs)) is { IsSound: true } described ? described
        : null;

    private bool IsSound =>
        Datum.Axis is > 6e6 and < 7e6
        && Scale is > 0.5 and < 2
        && MetresPerUnit > 0
        && double.IsFinite(Lon + Lat + East + North + Parallels.Item1 + Parallels.Item2 + Datum.InverseFlattening);

    public bool Matches(MapSystem other) =>
        Datum.Matches(other.Datum)
        && Method == other.Method
        && (
            Method == Method.LonLat
            || (
                Math.Abs(Lon - other.Lon)
                    + Math.Abs(Lat - other.Lat)
                    + Math.Abs(Scale - other.Scale)
                    + Math.Abs(MetresPerUnit - other.MetresPerUnit)
                    < 1e-8
                && Math.Abs(Parallels.Item1 + Parallels.Item2 - other.Parallels.Item1 - other.Parallels.Item2)
                    + Math.Abs((Parallels.Item1 * Parallels.Item2) - (other.Parallels.Item1 * other.Parallels.Item2))
                    < 1e-6
                && Math.Abs(East - other.East) + Math.Abs(North - other.North) < 0.01
            )
        );

    /// <summary>In degrees or metres, whatever the system's unit, unless <paramref name="inOwnUnit"/>.</summary>
    public string ToWkt(bool inOwnUnit = false)
    {
        string shift = Datum.Shift is null
            ? ""
            : FormattableString.Invariant(
                $",TOWGS84[{string.Join(',', (Datum.Shift.Length > 0 ? Datum.Shift : new double[7]).Select(Plain))}]"
            );
        string lonLat = FormattableString.Invariant(
            $"GEOGCS[\"{Datum.Name}\",DATUM[\"{Datum.Name}\",SPHEROID[\"{Datum.Name}\",{Datum.Axis},{Datum.InverseFlattening}]{shift}],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]]"
        );
        (string, double)[] origin = [("latitude_of_origin", Lat), ("central_meridian", Lon)],
            centre = [("latitude_of_center", Lat), ("longitude_of_center", Lon)];
        (string, double)[] parallels = [("standard_parallel_1", Parallels.Item1), ("standard_parallel_2", Parallels.Item2)];
        (string name, (string, double)[] terms) = Method switch
        {
            Method.LambertConic => ("Lambert_Conformal_Conic_2SP", [.. origin, .. parallels]),
            Method.Albers => ("Albers_Conic_Equal_Area", [.. centre, .. parallels]),
            Method.LambertAzimuthal => ("Lambert_Azimuthal_Equal_Area", centre),
            Method.SwissOblique => (
                "Hotine_Oblique_Mercator",
                [.. centre, ("azimuth", 90), ("rectified_grid_angle", 90), ("scale_factor", Scale)]
            ),
            Method.WebMercator => ("Popular Visualisation Pseudo-Mercator", origin),
            _ => (
                Method == Method.TransverseMercator ? "Transverse_Mercator" : "Oblique_Stereographic",
                ((string, double)[])[.. origin, ("scale_factor", Scale)]
            ),
        };
        double unit = inOwnUnit ? MetresPerUnit : 1;
        string parameters = string.Concat(
            terms
                .Append(("false_easting", East / unit))
                .Append(("false_northing", North / unit))
                .Select(term => FormattableString.Invariant($",PARAMETER[\"{term.Item1}\",{Plain(term.Item2)}]"))
        );
        return Method == Method.LonLat
            ? lonLat
            : FormattableString.Invariant(
                $"PROJCS[\"{name}\",{lonLat},PROJECTION[\"{name}\"]{parameters},UNIT[\"{(unit == 1 ? "metre" : "unit")}\",{unit}]]"
            );
    }

    // ProjNET reads no exponents.
    private static string Plain(double number) =>
        number.ToString(number != 0 && Math.Abs(number) < 1e-4 ? "0.####################" : "R", CultureInfo.InvariantCulture);

    private static MapSystem? FromWkt(string? text)
    {
        WktNode? root = WktNode.Parse(text ?? "");
        root = root?.Child("PROJCS") ?? root;
        WktNode? lonLat = root?.Keyword == "GEOGCS" ? root : root?.Child("GEOGCS");
        if (lonLat?.Child("DATUM") is not { } named || named.Child("SPHEROID") is not { } spheroid)
            return null;
        if (
            lonLat.Child("PRIMEM")?.Number(1) is not (null or 0)
            || Math.Abs((lonLat.Child("UNIT")?.Number(1) ?? 0) - double.DegreesToRadians(1)) > 1e-9
        )
            return null;
        double[]? shift = named.Child("TOWGS84") is { Values.Count: 3 or 7 } given
            ? [.. Enumerable.Range(0, 7).Select(at => at < given.Values.Count ? given.Number(at) : 0)]
            : null;
        Datum datum = Datum.FromName(named.Name) ?? new Datum(named.Name, spheroid.Number(1), spheroid.Number(2), shift, 10);
        if (root == lonLat)
            return new MapSystem(datum, Method.LonLat);

        double? Term(params string[] names) =>
            root!.Children.Find(child => child.Keyword == "PARAMETER" && names.Contains(WktNode.Fold(child.Name)))?.Number(1);
        Method? method = WktNode.Fold(root!.Child("PROJECTION")?.Name ?? "") switch
        {
            "transversemercator" or "gausskruger" => Method.TransverseMercator,
            "lambertconformalconic" or "lambertconformalconic2sp" or "lambertconformalconic1sp" => Method.LambertConic,
            "albers" or "albersconicequalarea" => Method.Albers,
            "lambertazimuthalequalarea" => Method.LambertAzimuthal,
            "obliquestereographic" or "doublestereographic" => Method.ObliqueStereographic,
            "hotineobliquemercatorazimuthcenter" when Term("azimuth") == 90 => Method.SwissOblique,
            "mercatorauxiliarysphere" or "popularvisualisationpseudomercator" => Method.WebMercator,
            "mercator1sp" when root.Name.Contains("Pseudo", StringComparison.Ordinal) => Method.WebMercator,
            _ => null,
        };
        (double unit, double lat) = (root.Child("UNIT")?.Number(1) ?? 1, Term("latitudeoforigin", "latitudeofcenter") ?? 0);
        return method is null
            ? null
            : new MapSystem(
                datum,
                method.Value,
                Term("centralmeridian", "longitudeofcenter") ?? 0,
                lat,
                Term("scalefactor") ?? 1,
                unit * (Term("falseeasting") ?? 0),
                unit * (Term("falsenorthing") ?? 0),
                ParallelsOf(method.Value, Term("standardparallel1") ?? lat, Term("standardparallel2")),
                unit
            );
    }

    // The numbers are GeoTIFF's keys.
    private static MapSystem? FromKeys(Crs crs)
    {
        double? Term(params ushort[] keys) => keys.Select(crs.Number).FirstOrDefault(number => number is not null);
        Datum? datum = Datum.FromEpsg(crs.Value(2048))
            ?? Datum.FromEpsg(crs.Value(2050))
            ?? (
                Term(2057) is { } axis
                    ? new Datum(
                        $"datum {crs.Value(2050) ?? crs.Value(2048)}",
                        axis,
                        Term(2059) ?? axis / (axis - Term(2058) ?? double.NaN),
                        null
                    )
                    : null
            );
        if (datum is null || Term(2061) is not (null or 0))
            return null;
        if (crs.IsGeographic)
            return new MapSystem(datum, Method.LonLat);
        (double unit, double lat) = (crs.MetresPerUnit ?? 1, Term(3081, 3085, 3089) ?? 0);
        if (crs.Value(3074) is > 16000 and <= 16160 and var zone)
            return EpsgSystems.Utm(datum, zone % 100, isSouth: zone > 16100) with { MetresPerUnit = unit };
        Method method = crs.Value(3075) is 9 ? Method.LambertConic : (Method)(crs.Value(3075) ?? 0);
        return method == Method.LonLat || !Enum.IsDefined(method) || Term(3094) is not (null or 90)
            ? null
            : new MapSystem(
                datum,
                method,
                Term(3080, 3084, 3088) ?? 0,
                lat,
                Term(3092, 3093) ?? 1,
                unit * (Term(3082, 3086, 3090) ?? 0),
                unit * (Term(3083, 3087, 3091) ?? 0),
                ParallelsOf(method, Term(3078) ?? lat, Term(3079)),
                unit
            );
    }

    private static (double, double) ParallelsOf(Method method, double first, double? second) =>
        method is Method.LambertConic or Method.Albers ? (first, second ?? first) : default;
}
