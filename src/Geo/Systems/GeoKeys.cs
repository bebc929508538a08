using static System.FormattableString;

namespace Siting.Geo.Systems;

/// <summary>Writes as WKT the system that a GeoTIFF spells out in keys. The numbers are those of the GeoTIFF standard.</summary>
internal static class GeoKeys
{
    private const int UserDefined = 32767;

    /// <summary>Null if the keys are too few.</summary>
    public static string? ToWkt(Crs crs)
    {
        if (Globe(crs) is not { } globe)
            return null;
        if (crs.IsGeographic)
            return globe;
        double unit = crs.MetresPerUnit ?? 1,
            degrees = (WktNode.Parse(globe)?.Child("UNIT")?.Number(1) ?? double.NaN) / double.DegreesToRadians(1);
        if (MethodOf(crs.Value(3075)) is not { } method)
            return Catalog.Having("projection", crs.Value(3074)) is { } model && Wkt2.ToFirstVersion(model) is { } like
                ? Rebuilt(WktNode.Parse(like)!, "unnamed", globe, unit)
                : null;
        string Term(string name, double each, params ushort[] keys) =>
            keys.Select(crs.Number).FirstOrDefault(number => number is not null) is { } value
                ? Invariant($",PARAMETER[\"{name}\",{value / each:G15}]")
                : "";
        bool hasCentre = crs.Value(3075) is 3 or 4 or 10 or 11 or 12 or 13 or 9815;
        string terms = string.Concat(
            Term(hasCentre ? "latitude_of_center" : "latitude_of_origin", degrees, 3081, 3085, 3089),
            Term(hasCentre ? "longitude_of_center" : "central_meridian", degrees, 3095, 3080, 3084, 3088),
            Term("standard_parallel_1", degrees, 3078),
            Term("standard_parallel_2", degrees, 3079),
            Term("azimuth", degrees, 3094),
            Term("rectified_grid_angle", degrees, 3096),
            Term("scale_factor", 1, 3092, 3093),
            Term("false_easting", 1, 3082, 3086, 3090),
            Term("false_northing", 1, 3083, 3087, 3091)
        );
        method = method == "Mercator_1SP" && crs.Number(3078) is not null ? "Mercator_2SP" : method;
        return Invariant($"PROJCS[\"{Title(crs)}\",{globe},PROJECTION[\"{method}\"]{terms},UNIT[\"{UnitName(unit)}\",{unit}]]");
    }

    /// <summary>A projected system's projection, on a globe and in a unit that may be others than its own.</summary>
    public static string Rebuilt(WktNode system, string name, string globe, double unit)
    {
        double change = (system.Child("UNIT")?.Number(1) ?? 1) / unit;
        IEnumerable<string> kept = system
            .Children.Where(child => child.Keyword is "PROJECTION" or "PARAMETER")
            .Select(child =>
                child.Name.StartsWith("false_", StringComparison.OrdinalIgnoreCase)
                    ? Invariant($"PARAMETER[\"{child.Name}\",{child.Number(1) * change}]")
                    : child.Text
            );
        string axes = string.Concat(
            system.Children.Where(child => child.Keyword is "AXIS" or "EXTENSION").Select(child => $",{child.Text}")
        );
        return Invariant($"PROJCS[\"{name}\",{globe},{string.Join(',', kept)},UNIT[\"{UnitName(unit)}\",{unit}]{axes}]");
    }

    private static string UnitName(double metres) => metres == 1 ? "metre" : "unit";

    private static string Title(Crs crs) =>
        crs.Texts.Split('|')[0].Replace("PCS Name = ", "", StringComparison.Ordinal) is { Length: > 0 and < 200 } title
        && !title.Contains('"')
            ? title
            : "unnamed";

    private static string? Globe(Crs crs)
    {
        if (crs.Value(2048) is > 0 and < UserDefined and var code && Catalog.System($"EPSG:{code}") is var (known, _))
            return Wkt2.ToFirstVersion(known);
        double[] shape = crs.Number(2057) is { } axis
            ? [axis, crs.Number(2059) ?? (crs.Number(2058) is { } minor && minor != axis ? axis / (axis - minor) : 0)]
            : Catalog.Figures("ellipsoid", crs.Value(2056));
        WktNode? model = Catalog.Having("datum", crs.Value(2050));
        string shift = crs.Series(2062) is { Length: 3 or 7 } given
            ? $",TOWGS84[{string.Join(',', given.Select(term => Invariant($"{term}")))}]"
            : "";

        // GDAL names a datum that has no code in the citation.
        string name = crs.Texts.Split('|')
            .FirstOrDefault(part => part.StartsWith("Datum = ", StringComparison.Ordinal) && !part.Contains('"'))
            ?[8..]
            ?? "unknown";
        string? datum = model?.Child("DATUM")?.Text
            ?? (shape is [var major, var inverse] ? Invariant($"DATUM[\"{name}\",SPHEROID[\"unknown\",{major},{inverse}]{shift}]") : null);
        double radians =
            crs.Value(2054) is null or 9102 or 9122 ? double.DegreesToRadians(1)
            : Catalog.Figures("unit", crs.Value(2054)) is [var size] ? size
            : crs.Number(2055) ?? double.NaN;
        double? meridian = crs.Number(2061)
            ?? model?.Child("PRIMEM")?.Number(1)
            ?? (crs.Value(2051) is null or 8901 or UserDefined ? 0 : null);
        return datum is null || meridian is null
            ? null
            : Invariant(
                $"GEOGCS[\"{model?.Name ?? name}\",{datum},PRIMEM[\"{(meridian == 0 ? "Greenwich" : "unnamed")}\",{meridian}],UNIT[\"angle\",{radians}]]"
            );
    }

    private static string? MethodOf(int? code) =>
        code switch
        {
            1 => "Transverse_Mercator",
            3 => "Hotine_Oblique_Mercator",
            4 => "Laborde_Oblique_Mercator",
            7 => "Mercator_1SP",
            8 => "Lambert_Conformal_Conic_2SP",
            9 => "Lambert_Conformal_Conic_1SP",
            10 => "Lambert_Azimuthal_Equal_Area",
            11 => "Albers_Conic_Equal_Area",
            12 => "Azimuthal_Equidistant",
            13 => "Equidistant_Conic",
            14 => "Stereographic",
            15 => "Polar_Stereographic",
            16 => "Oblique_Stereographic",
            17 => "Equirectangular",
            18 => "Cassini_Soldner",
            19 => "Gnomonic",
            20 => "Miller_Cylindrical",
            21 => "Orthographic",
            22 => "Polyconic",
            23 => "Robinson",
            24 => "Sinusoidal",
            25 => "VanDerGrinten",
            26 => "New_Zealand_Map_Grid",
            27 => "Transverse_Mercator_South_Orientated",
            28 => "Cylindrical_Equal_Area",
            9815 => "Hotine_Oblique_Mercator_Azimuth_Center",
            _ => null,
        };
}
