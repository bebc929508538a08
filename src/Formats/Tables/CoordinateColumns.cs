namespace Siting.Formats.Tables;

/// <summary>The headings under which tables give coordinates.</summary>
internal static class CoordinateColumns
{
    public static IReadOnlyDictionary<string, string[]> UsualNames { get; } =
        new Dictionary<string, string[]>
        {
            ["x"] = ["x", "easting", "east", "x_coord", "point_x", "coord_x", "x_m", "x_km", "x_ft", "x_coordinate"],
            ["y"] = ["y", "northing", "north", "y_coord", "point_y", "coord_y", "y_m", "y_km", "y_ft", "y_coordinate"],
            ["lon"] = ["lon", "longitude", "long", "lng", "lon_dd", "long_dd", "intptlon", "intptlong"],
            ["lat"] = ["lat", "latitude", "lat_dd", "intptlat"],
        };

    public static bool IsOne(string heading) => UsualNames.Values.Any(names => names.Any(name => Table.Fold(name) == Table.Fold(heading)));
}
