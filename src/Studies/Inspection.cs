using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Rasters;
using Siting.Formats.Tables;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Studies.Layers;
using Siting.Studies.Places;

namespace Siting.Studies;

/// <summary>Says how a raster, a vector file or a table is read.</summary>
internal static class Inspection
{
    /// <param name="layer">Of a GeoPackage that has several.</param>
    /// <exception cref="InputException">It cannot be read.</exception>
    public static JsonObject Of(string path, int band, string? layer, Action<string> warn) =>
        VectorFile.IsOne(path) ? OfVectors(VectorFile.Read(path, layer), warn)
        : IsTable(path) ? Faults.Collect(faults => OfTable(path, faults, warn))
        : OfRaster(Raster.Read(path, band), path, warn);

    private static bool IsTable(string path) =>
        Path.GetExtension(path).ToLowerInvariant() switch
        {
            ".csv" or ".tsv" or ".tab" or ".xlsx" or ".xlsm" or ".xls" or ".ods" => true,
            ".txt" or ".dat" => !AsciiGridReader.HasHeader(path),
            _ => false,
        };

    private static JsonArray Numbers(params double[] values) => [.. values.Select(value => (JsonNode)value)];

    private static string? UnitOf(Crs? crs) =>
        crs is { IsGeographic: true }
            ? "degree"
            : crs?.MetresPerUnit switch
            {
                null => null,
                1 => "metre",
                0.3048 => "foot",
                > 0.3048006 and < 0.3048007 => "US survey foot",
                var metres => $"{metres} m",
            };

    private static JsonObject OfRaster(Raster raster, string path, Action<string> warn)
    {
        foreach (string doubt in raster.Doubts.Append(SystemDoubts.Of(path, raster.Grid)).OfType<string>())
            warn(doubt);
        (Grid grid, var cells) = (raster.Grid, new Statistics());
        foreach (double value in raster.Values)
            cells.Add(double.IsNaN(value), value);
        return new()
        {
            ["kind"] = "raster",
            ["rows"] = grid.Rows,
            ["columns"] = grid.Columns,
            ["bands"] = raster.Bands,
            ["nodata"] =
                raster.NoData is not { } marker ? null
                : double.IsFinite(marker) ? marker
                : (JsonNode)$"{marker}",
            ["missing"] = cells.Empty,
            ["min"] = cells.Least,
            ["max"] = cells.Most,
            ["sum"] = cells.Sum,
            ["transform"] = grid.Placement is { } place ? Numbers(place.X, place.CellWidth, 0, place.Y, 0, place.CellHeight) : null,
            ["crs"] = grid.Crs?.Name.Trim('"'),
            ["unit"] = UnitOf(grid.Crs),
            ["cell_metres"] = grid.Crs is not { IsGeographic: true } && grid.Cell is { } cell ? Numbers(cell.Width, cell.Height) : null,
        };
    }

    private static JsonObject OfVectors(VectorFile file, Action<string> warn)
    {
        file.Warnings.ForEach(warn);
        Envelope extent = file.Extent();
        JsonObject Field(string name, int at)
        {
            var values = new Statistics();
            foreach (Feature feature in file.Features)
                values.Add(feature.Values[at] == "", Selection.Number(feature.Values[at]));
            return values.Describe(name, CoordinateColumns.IsOne(name) ? [] : PlaceTable.RolesOf(name));
        }

        return new()
        {
            ["kind"] = "vector",
            ["features"] = file.Features.Length,
            ["shapes"] = new JsonArray([
                .. file.Features.Select(feature => feature.Shape!.GeometryType).Distinct().Select(kind => (JsonNode)kind),
            ]),
            ["extent"] = Numbers(extent.MinX, extent.MinY, extent.MaxX, extent.MaxY),
            ["crs"] = file.Crs?.Name.Trim('"'),
            ["unit"] = UnitOf(file.Crs),
            ["fields"] = new JsonArray([.. file.Fields.Select(Field)]),
        };
    }

    private static JsonObject OfTable(string path, Faults faults, Action<string> warn)
    {
        Table table = Table.Read(path, heading => PlaceTable.RolesOf(heading).Any() || TravelColumns.RoleOf(heading) is not null);
        string[] headings = table.Header.Cells;
        string?[] ofAList = Array.ConvertAll(headings, TravelColumns.RoleOf);
        bool isList = ofAList.Contains("from") && ofAList.Contains("to");
        string[][] roles =
        [
            .. headings.Select(
                (heading, at) => isList ? [.. new[] { ofAList[at] }.OfType<string>()] : PlaceTable.RolesOf(heading).ToArray()
            ),
        ];
        bool[] areIds = Array.ConvertAll(roles, some => some is ["id" or "from" or "to"]);
        foreach (int column in Enumerable.Range(0, headings.Length).Where(column => areIds[column]))
            table.MarkAsText(column);

        Statistics[] columns = Array.ConvertAll(headings, _ => new Statistics());
        int rows = 0;
        foreach (Row row in table.Rows(faults, Limits.TravelPairs))
        {
            rows++;
            for (int at = 0; at < Math.Min(columns.Length, row.Cells.Length); at++)
            {
                double? number = areIds[at] || row[at] == "" ? null : table.TryNumber(row, at);
                if (number is double.NaN && !columns[at].HasText)
                    warn(table.Wrong(row, at, "That could be a decimal or a thousands separator.").Message);
                columns[at].Add(row[at] == "", number);
            }
        }

        return new()
        {
            ["kind"] = "table",
            ["dialect"] = table.Dialect,
            ["header_line"] = table.Header.Line,
            ["rows"] = rows,
            ["fields"] = new JsonArray([.. columns.Select((column, at) => column.Describe(headings[at], roles[at], rows))]),
        };
    }

    /// <summary>What the cells of a column or a band add up to.</summary>
    private sealed class Statistics
    {
        private int filled;
        private double least = double.PositiveInfinity,
            most = double.NegativeInfinity;

        public int Empty { get; private set; }

        public bool HasText { get; private set; }

        public double Sum { get; private set; }

        public double? Least => IsNumeric ? least : null;

        public double? Most => IsNumeric ? most : null;

        private bool IsNumeric => filled > 0 && !HasText;

        public void Add(bool isEmpty, double? number)
        {
            if (isEmpty)
            {
                Empty++;
                return;
            }

            filled++;
            if (number is { } value and not double.NaN)
                (least, most, Sum) = (Math.Min(least, value), Math.Max(most, value), Sum + value);
            else
                HasText = true;
        }

        /// <param name="rows">Of a table, whose short rows lack their last cells.</param>
        public JsonObject Describe(string name, IEnumerable<string> roles, int? rows = null) =>
            new()
            {
                ["name"] = name,
                ["type"] = IsNumeric ? "number" : "text",
                ["serves_as"] = roles.Any() ? string.Join(" or ", roles) : null,
                ["empty"] = rows - filled ?? Empty,
                ["min"] = Least,
                ["max"] = Most,
            };
    }
}
