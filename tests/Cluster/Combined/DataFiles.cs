using System.Text;
using System.Text.Json;
using Siting.Tests.Support;

namespace Siting.Tests.Cluster.Combined;

/// <summary>Saves a problem's data, each file in a kind that is drawn for it. GDAL writes all but the plain kinds.</summary>
/// <param name="isPlain">Saves every file in the plainest kind, whichever is drawn.</param>
internal sealed class DataFiles(Scratch files, Frame frame, Random kinds, bool isPlain)
{
    public const double CellMetres = 100;

    private string lastDrawn;

    public HashSet<string> KindsUsed { get; } = [];

    /// <summary>Each method returns the name of the file that it wrote, in quotes.</summary>
    public string Raster(string name, double[,] values, double cellMetres = CellMetres)
    {
        (int rows, int columns) = (values.GetLength(0), values.GetLength(1));
        IEnumerable<string> lines = values
            .Cast<double>()
            .Chunk(columns)
            .Select(row => string.Join(' ', row.Select(value => double.IsNaN(value) ? -9999 : value)));
        (double dx, double dy) = (cellMetres * frame.XPerMetre, cellMetres * frame.YPerMetre);
        files.Write(
            $"{name}.asc",
            $"ncols {columns}\nnrows {rows}\nxllcorner {frame.West}\nyllcorner {frame.South}\n"
                + $"{(dx == dy ? $"cellsize {dx}" : $"dx {dx:F18}\ndy {dy:F18}")}\nnodata_value -9999\n{string.Join('\n', lines)}\n"
        );
        if (frame.IsKnown)
            files.Write($"{name}.prj", $"EPSG:{frame.Epsg}");
        string[] options = Kind("ASCII grid", "GeoTIFF", "tiled 32-bit GeoTIFF", "BigTIFF") switch
        {
            "GeoTIFF" => ["-ot", "Float64"],
            "tiled 32-bit GeoTIFF" => ["-ot", "Float32", "-co", "TILED=YES", "-co", "COMPRESS=DEFLATE", "-co", "PREDICTOR=3"],
            "BigTIFF" => ["-ot", "Float64", "-co", "BIGTIFF=YES", "-co", "COMPRESS=LZW"],
            _ => null,
        };
        if (options is null)
            return $"'{name}.asc'";
        File.Delete(files[$"{name}.prj"]);
        Tools.Run("gdal_translate", ["-q", "-oo", "DATATYPE=Float64", .. options, .. Assigned, files[$"{name}.asc"], files[$"{name}.tif"]]);
        File.Delete(files[$"{name}.asc"]);
        return $"'{name}.tif'";
    }

    /// <param name="lines">The header, and then the rows, with commas.</param>
    public string Table(string name, IEnumerable<string> lines) => Table(name, lines, Kind("CSV", "European CSV", "UTF-16", "workbook"));

    /// <summary>A table whose second and third columns are coordinates.</summary>
    /// <param name="mayMove">It may be saved in another system than the study's.</param>
    public string Places(string name, IEnumerable<string> lines, bool mayMove)
    {
        string kind = Kind(["CSV", "European CSV", "UTF-16", "workbook", .. VectorKinds(mayMove)]);
        if (!VectorKinds(mayMove).Contains(kind))
            return Table(name, lines, kind);
        string[] axes = frame.Axes.Split(',');
        string[] reading = [$"X_POSSIBLE_NAMES={axes[0]}", $"Y_POSSIBLE_NAMES={axes[1]}", "KEEP_GEOM_COLUMNS=NO", "AUTODETECT_TYPE=YES"];
        return Convert(
            files.Write($"{name}.csv", string.Join('\n', lines)),
            kind,
            [.. reading.SelectMany(option => new[] { "-oo", option })]
        );
    }

    public string Shapes(string name, string type, IEnumerable<(object Coordinates, object Properties)> features)
    {
        var collection = new Dictionary<string, object> { ["type"] = "FeatureCollection" };
        if (frame.IsKnown)
            collection["crs"] = new { type = "name", properties = new { name = $"EPSG:{frame.Epsg}" } };
        collection["features"] = features.Select(feature => new
        {
            type = "Feature",
            properties = feature.Properties,
            geometry = new { type, coordinates = feature.Coordinates },
        });
        string path = files.Write($"{name}.geojson", JsonSerializer.Serialize(collection)),
            kind = Kind(["GeoJSON", .. VectorKinds(mayMove: true)]);
        if (kind != "GeoJSON")
            return Convert(path, kind, []);

        // GDAL's way to another datum and back moves a place by millimetres. So the plain twin holds what GDAL reads in that file.
        if (lastDrawn is "KML" or "GeoPackage in degrees")
        {
            Convert(path, "GeoPackage in degrees", []);
            Tools.Run("ogr2ogr", "-t_srs", $"EPSG:{frame.Epsg}", path, Path.ChangeExtension(path, "gpkg"));
        }

        return $"'{name}.geojson'";
    }

    private string[] Assigned => frame.IsKnown ? ["-a_srs", $"EPSG:{frame.Epsg}"] : [];

    private string[] VectorKinds(bool mayMove) =>
        !frame.IsKnown ? []
        : mayMove ? ["Shapefile", "zipped Shapefile", "GeoPackage", "KML", "GeoPackage in degrees"]
        : ["Shapefile", "zipped Shapefile", "GeoPackage"];

    private string Table(string name, IEnumerable<string> lines, string kind)
    {
        string text = string.Join('\n', lines) + "\n",
            path = files.Write($"{name}.csv", text);
        if (kind == "workbook")
            return Convert(path, kind, ["-oo", "AUTODETECT_TYPE=YES"]);
        if (kind == "European CSV")
            File.WriteAllText(path, text.Replace(',', ';').Replace('.', ',').Replace("\n", "\r\n"), Encoding.Latin1);
        if (kind == "UTF-16")
            File.WriteAllText(path, text.Replace(',', '\t'), Encoding.Unicode);
        return $"'{name}.csv'";
    }

    private string Convert(string source, string kind, string[] reading)
    {
        string[] toDegrees = ["-s_srs", $"EPSG:{frame.Epsg}", "-t_srs", "EPSG:4326"];
        (string Ending, string[] Options) target = kind switch
        {
            "workbook" => ("xlsx", []),
            "Shapefile" => ("shp", [.. Assigned, "-lco", "ENCODING=UTF-8"]),
            "zipped Shapefile" => ("shp.zip", [.. Assigned, "-lco", "ENCODING=UTF-8"]),
            "GeoPackage" => ("gpkg", Assigned),
            "KML" => ("kml", [.. toDegrees, "-f", "KML"]),
            _ => ("gpkg", toDegrees),
        };
        string path = Path.ChangeExtension(source, target.Ending);
        Tools.Run("ogr2ogr", [.. target.Options, .. reading, path, source]);
        File.Delete(source);
        return $"'{Path.GetFileName(path)}'";
    }

    private string Kind(params string[] choices)
    {
        KindsUsed.Add(lastDrawn = choices[kinds.Next(choices.Length)]);
        return isPlain ? choices[0] : lastDrawn;
    }
}
