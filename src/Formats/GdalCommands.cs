using NetTopologySuite.Geometries;
using Siting.Geo;

namespace Siting.Formats;

/// <summary>Every command that a message suggests. A test runs each. A message ends with its command, so that it can be copied.</summary>
internal static class GdalCommands
{
    public static string ToGeoTiff(string path) => $"gdal_translate {Quote(path)} layer.tif";

    public static string Recompress(string path, string options = "") =>
        $"gdal_translate {options}-co COMPRESS=DEFLATE {Quote(path)} plain.tif";

    public static string DeclareNoData(string path, double marker) => $"gdal_translate -a_nodata {marker} {Quote(path)} declared.tif";

    public static string DeclareDegrees(string path) => $"gdal_translate -a_srs EPSG:4326 {Quote(path)} degrees.tif";

    public static string Straighten(string path) => $"gdalwarp {Quote(path)} north-up.tif";

    public static string ShowRange(string path) => $"gdalinfo -mm {Quote(path)}";

    public static string ShowSystem() => "gdalsrsinfo -o wkt1 EPSG:32633";

    public static string ToGeoPackage(string path, string options = "") => $"ogr2ogr {options}features.gpkg {Quote(path)}";

    public static string TableToPoints(string path) =>
        ToGeoPackage(path, "-oo \"X_POSSIBLE_NAMES=lon*,lng,x,east*\" -oo \"Y_POSSIBLE_NAMES=lat*,y,north*\" ");

    public static string Reproject(string path, Crs system, bool isRaster) =>
        isRaster ? $"gdalwarp -t_srs {Name(system)} {Quote(path)} reprojected.tif" : ToGeoPackage(path, $"-t_srs {Name(system)} ");

    /// <param name="own">The raster's system.</param>
    public static string Resample(string path, Crs? own, Grid onto) =>
        $"gdalwarp {(onto.IsKnownToDiffer(own) ? $"-t_srs {Name(onto.Crs!)} " : "")}{onto.WarpArguments()} {Quote(path)} resampled.tif";

    /// <summary>Onto a grid that is true to scale over a study: its UTM zone, or an equal-area map if it is too wide for that.</summary>
    public static string ToTrueScale(string path, Grid study)
    {
        const double WidestForAZone = 600_000,
            Polar = 80;
        Envelope extent = study.Extent();
        (double lon, double lat) = study.Crs?.Locate(extent) ?? default;
        lon = Math.IEEERemainder(lon, 360);
        double side = double.Parse($"{Math.Sqrt(study.Cell?.Area ?? 900):G2}", null);
        string system =
            study.Cell?.Width * study.Columns > WidestForAZone || Math.Abs(lat) > Polar
                ? $"\"+proj=laea +lat_0={lat:0} +lon_0={lon:0} +datum=WGS84\""
                : $"EPSG:{(lat < 0 ? 32701 : 32601) + Math.Min(59, (int)((lon + 180) / 6))}";
        return $"gdalwarp -t_srs {system} -tr {side} {side} -ot Float32 -dstnodata nan {Quote(path)} true-scale.tif";
    }

    private static string Name(Crs system) => system.Code ?? Quote(system.ToWkt() ?? system.Name);

    // Inside double quotes, a Unix shell still runs what follows $ or `. A leading dash would make an option.
    private static string Quote(string text)
    {
        text = TextFile.Printable(text.StartsWith('-') ? $"./{text}" : text);
        return OperatingSystem.IsWindows() || !text.AsSpan().ContainsAny("$`\"\\!")
            ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\""
            : $"'{text.Replace("'", "'\\''", StringComparison.Ordinal)}'";
    }
}
