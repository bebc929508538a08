using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Siting.Formats.Places;
using Siting.Formats.Rasters;
using Siting.Formats.Site.Layers;
using Siting.Formats.Tables;
using Siting.Formats.Vectors;
using Siting.Suitability;

namespace Siting.Formats;

/// <summary>Says how a raster, a vector file or a table is read.</summary>
public static class Inspection
{
    /// <param name="layer">Of a GeoPackage that has several.</param>
    /// <exception cref="InputException">It cannot be read.</exception>
    public static JsonObject Of(string path, int band, string? layer, Action<string> warn) =>
        VectorFile.IsOne(path) ? OfVectors(VectorFile.Read(path, layer), warn)
        : Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx" or ".xls"
        || (Path.GetExtension(path).ToLowerInvariant() is ".txt" && !AsciiGridReader.HasHeader(path))
            ? OfTable(path)
        : OfRaster(Raster.Read(path, band));

    private static JsonArray Numbers(params double[] values) => [.. values.Select(value => (JsonNode)value)];

    private static JsonObject OfRaster(Raster raster)
    {
        (Grid grid, int missing, double least, double most, double sum) = (
            raster.Grid,
            0,
            double.PositiveInfinity,
            double.NegativeInfinity,
            0
        );
        foreach (double value in raster.Values)
        {
            if (double.IsNaN(value))
                missing++;
            else
                (least, most, sum) = (Math.Min(least, value), Math.Max(most, value), sum + value);
        }

        return new()
        {
            ["kind"] = "raster",
            ["rows"] = grid.Rows,
            ["columns"] = grid.Columns,
            ["missing"] = missing,
            ["min"] = least <= most ? least : null,
            ["max"] = least <= most ? most : null,
            ["sum"] = sum,
            ["transform"] = grid.Placement is { } place ? Numbers(place.X, place.CellWidth, 0, place.Y, 0, place.CellHeight) : null,
            ["crs"] = grid.Crs?.Name.Trim('"'),
            ["cell_metres"] = grid.CellMetres is var (width, height) ? Numbers(width, height) : null,
        };
    }

    private static JsonObject OfVectors(VectorFile file, Action<string> warn)
    {
        file.Warnings.ForEach(warn);
        Envelope extent = WorkingGrid.Around(file.Features.Select(feature => feature.Shape!));
        return new()
        {
            ["kind"] = "vector",
            ["features"] = file.Features.Length,
            ["shapes"] = new JsonArray([
                .. file.Features.Select(feature => feature.Shape!.GeometryType).Distinct().Select(kind => (JsonNode)kind),
            ]),
            ["extent"] = Numbers(extent.MinX, extent.MinY, extent.MaxX, extent.MaxY),
            ["crs"] = file.Crs?.Name.Trim('"'),
            ["fields"] = new JsonArray([
                .. file.Fields.Select(
                    (name, at) => Column(name, [.. file.Features.Select(feature => feature.Values[at])], Selection.Number)
                ),
            ]),
        };
    }

    private static JsonObject OfTable(string path)
    {
        Table table = Table.Read(path, heading => PlaceTable.RolesOf(heading).Any() || Table.Fold(heading) is "from" or "to" or "distance");
        Row[] rows = [.. table.Rows];
        int? ids = Enumerable
            .Range(0, table.Header.Cells.Length)
            .Cast<int?>()
            .FirstOrDefault(at => PlaceTable.RolesOf(table.Header[at!.Value]).Contains("id"));
        if (ids is { } text)
            table.MarkAsText(text);
        return new()
        {
            ["kind"] = "table",
            ["dialect"] = table.Dialect,
            ["header_line"] = table.Header.Line,
            ["rows"] = rows.Length,
            ["fields"] = new JsonArray([
                .. table.Header.Cells.Select(
                    (name, at) => Column(name, [.. rows.Select(row => row[at])], cell => at == ids ? null : table.TryNumber(cell))
                ),
            ]),
        };
    }

    private static JsonObject Column(string name, string[] cells, Func<string, double?> parse)
    {
        double?[] numbers = [.. cells.Where(cell => cell != "").Select(parse)];
        bool isNumeric = numbers.Length > 0 && !numbers.Contains(null);
        return new()
        {
            ["name"] = name,
            ["type"] = isNumeric ? "number" : "text",
            ["serves_as"] = PlaceTable.RolesOf(name).ToArray() is [_, ..] roles ? string.Join(" or ", roles) : null,
            ["empty"] = cells.Length - numbers.Length,
            ["min"] = isNumeric ? numbers.Min() : null,
            ["max"] = isNumeric ? numbers.Max() : null,
        };
    }
}
