using static System.FormattableString;

namespace Siting.Geo.Systems;

/// <summary>Rewrites ISO 19162 well-known text in the first version, which GeoTIFF citations and GeoPackage definitions hold.</summary>
internal static class Wkt2
{
    private const double Degree = Math.PI / 180;

    /// <summary>The horizontal part of a system in either version. Null if it has none.</summary>
    public static string? ToFirstVersion(WktNode root, string shift = "") =>
        root.Keyword switch
        {
            "PROJCS" or "GEOGCS" or "LOCAL_CS" => root.Text,
            "COMPOUNDCRS" or "COMPD_CS" when root.Children is [var horizontal, ..] => ToFirstVersion(horizontal, shift),
            "BOUNDCRS" when root.Child("SOURCECRS")?.Children is [var source, ..] => ToFirstVersion(source, ShiftOf(root)),
            "GEOGCRS" or "GEODCRS" or "GEOGRAPHICCRS" or "GEODETICCRS" => Geographic(root, shift),
            "PROJCRS" or "PROJECTEDCRS" => Projected(root, shift),
            "ENGCRS" or "ENGINEERINGCRS" => Invariant($"LOCAL_CS[\"{root.Name}\",UNIT[\"unit\",{UnitOf(root) ?? 1}]]"),
            _ => null,
        };

    /// <summary>Metres or radians. A system gives its unit once, or on each axis.</summary>
    public static double? UnitOf(WktNode node) =>
        node.Child("LENGTHUNIT", "ANGLEUNIT", "UNIT")?.Number(1) ?? (node.Child("AXIS") is { } axis ? UnitOf(axis) : null);

    private static string? Geographic(WktNode system, string shift)
    {
        if (
            system.Child("DATUM", "ENSEMBLE", "GEODETICDATUM", "TRF") is not { } datum
            || datum.Child("ELLIPSOID", "SPHEROID") is not { } shape
        )
            return null;
        WktNode? meridian = system.Child("PRIMEM", "PRIMEMERIDIAN");
        double longitude = meridian is null ? 0 : meridian.Number(1) * InDegrees(meridian);
        return Invariant($"GEOGCS[\"{system.Name}\",DATUM[\"{datum.Name.Replace(" ensemble", "", StringComparison.Ordinal)}\",")
            + Invariant($"SPHEROID[\"{shape.Name}\",{shape.Number(1) * (UnitOf(shape) ?? 1)},{shape.Number(2)}]{shift}],")
            + Invariant(
                $"PRIMEM[\"{meridian?.Name ?? "Greenwich"}\",{longitude}],UNIT[\"angle\",{UnitOf(system) ?? Degree}]{AuthorityOf(system)}]"
            );
    }

    private static string? Projected(WktNode system, string shift)
    {
        if (
            system.Child("BASEGEOGCRS", "BASEGEODCRS") is not { } basis
            || Geographic(basis, shift) is not { } lonLat
            || system.Child("CONVERSION") is not { } conversion
            || conversion.Child("METHOD", "PROJECTION") is not { } method
        )
            return null;
        double unit = UnitOf(system) ?? 1;
        string Parameter(WktNode term)
        {
            double factor =
                term.Child("LENGTHUNIT") is { } length ? length.Number(1) / unit
                : term.Child("ANGLEUNIT") is null ? 1
                : InDegrees(term);
            return Invariant($",PARAMETER[\"{OlderName(term.Name)}\",{term.Number(1) * factor:G15}]");
        }

        string parameters = string.Concat(conversion.Children.Where(child => child.Keyword == "PARAMETER").Select(Parameter));
        string axes = string.Concat(
            system
                .Children.Where(child => child is { Keyword: "AXIS", Values.Count: > 1 })
                .Take(2)
                .Select(axis => $",AXIS[\"{axis.Name}\",{axis.Values[1].ToUpperInvariant()}]")
        );
        return Invariant(
            $"PROJCS[\"{system.Name}\",{lonLat},PROJECTION[\"{OlderName(method.Name)}\"]{parameters},UNIT[\"unit\",{unit}]{axes}{AuthorityOf(system)}]"
        );
    }

    private static string OlderName(string name) =>
        WktNode.Fold(name) switch
        {
            "lambertconicconformal2sp" => "Lambert_Conformal_Conic_2SP",
            "lambertconicconformal1sp" => "Lambert_Conformal_Conic_1SP",
            "albersequalarea" => "Albers_Conic_Equal_Area",
            "hotineobliquemercatorvarianta" => "Hotine_Oblique_Mercator",
            "hotineobliquemercatorvariantb" => "Hotine_Oblique_Mercator_Azimuth_Center",
            "latitudeofnaturalorigin" or "latitudeoffalseorigin" => "latitude_of_origin",
            "longitudeofnaturalorigin" or "longitudeoffalseorigin" => "central_meridian",
            "latitudeofprojectioncentre" => "latitude_of_center",
            "longitudeofprojectioncentre" => "longitude_of_center",
            "latitudeof1ststandardparallel" => "standard_parallel_1",
            "latitudeof2ndstandardparallel" => "standard_parallel_2",
            "scalefactoratnaturalorigin" or "scalefactoroninitialline" or "scalefactoratprojectioncentre" => "scale_factor",
            "eastingatfalseorigin" or "eastingatprojectioncentre" => "false_easting",
            "northingatfalseorigin" or "northingatprojectioncentre" => "false_northing",
            "azimuthofinitialline" or "azimuthatprojectioncentre" => "azimuth",
            "anglefromrectifiedtoskewgrid" => "rectified_grid_angle",
            _ => name.Replace(' ', '_'),
        };

    private static double InDegrees(WktNode angle) => Math.Round((UnitOf(angle) ?? Degree) / Degree, 12);

    private static string AuthorityOf(WktNode system) =>
        system.Child("ID") is { Values: [var authority, var code, ..] } ? $",AUTHORITY[\"{authority}\",\"{code}\"]" : "";

    // An abridged transformation gives the scale as a ratio, and the first version in parts per million.
    private static string ShiftOf(WktNode bound)
    {
        WktNode? change = bound.Child("ABRIDGEDTRANSFORMATION");
        string method = WktNode.Fold(change?.Child("METHOD")?.Name ?? "");
        double[] terms = [.. change?.Children.Where(child => child.Keyword == "PARAMETER").Select(term => term.Number(1)) ?? []];
        int turn = method.StartsWith("coordinateframe", StringComparison.Ordinal) ? -1 : 1;
        bool isHelmert =
            turn < 0
            || method.StartsWith("positionvector", StringComparison.Ordinal)
            || method.StartsWith("geocentric", StringComparison.Ordinal);
        return (isHelmert ? terms : []) switch
        {
            [var x, var y, var z] => Invariant($",TOWGS84[{x},{y},{z},0,0,0,0]"),
            [var x, var y, var z, var aboutX, var aboutY, var aboutZ, var scale] => Invariant(
                $",TOWGS84[{x},{y},{z},{turn * aboutX},{turn * aboutY},{turn * aboutZ},{Math.Round((scale - 1) * 1e6, 8)}]"
            ),
            _ => "",
        };
    }
}
