using System.Text.Json;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Formats.Tables;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Studies.Layers;
using Siting.Studies.Plans;

namespace Siting.Studies.Site;

/// <summary>Reads a user's own sites: a table of rows and columns, a polygon for each site, or a raster with one value for each site.</summary>
internal static class SitePlans
{
    private const int MostSites = 1000;

    /// <param name="count">The sites of one plan. A polygon or value in that many pieces is a plan, and others are taken so many at a time.</param>
    public static IEnumerable<JsonElement> Read(string path, Grid grid, int count, Action<string> warn)
    {
        IEnumerable<IEnumerable<(int Row, int Column)>> drawn =
            Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv" or ".xlsx" ? [FromTable(path)]
            : VectorFile.IsOne(path) ? FromPolygons(path, grid, warn)
            : FromRaster(path, grid);
        static JsonArray List(IEnumerable<(int Row, int Column)> cells) =>
            new([.. cells.Select(cell => new JsonArray(cell.Row, cell.Column))]);
        IEnumerable<(int Row, int Column)>[] all = [.. drawn];
        return count == 1 || all.Length == 1 || all.All(cells => ShapeCheck.Pieces(cells).Count >= count)
            ? all.Select(cells => PlanFile.Element(new JsonObject { ["cells"] = List(cells) }))
            : all.Chunk(count).Select(sites => PlanFile.Element(new JsonObject { ["parts"] = new JsonArray([.. sites.Select(List)]) }));
    }

    private static List<(int Row, int Column)> FromTable(string path)
    {
        Table table = Table.Read(path, heading => Table.Fold(heading) is "row" or "column" or "col");
        if ((table.Find("row"), table.Find("column", "col")) is not ({ } rows, { } columns))
            throw table.Error(table.Header, "there are no row and column columns.", "Head them so, and count from 0 at the top left.");
        int Whole(Row row, int column) =>
            table.Amount(row, column) is <= int.MaxValue and var number && double.IsInteger(number)
                ? (int)number
                : throw table.Wrong(row, column, "It must be a whole number.");
        return Faults.Collect(faults =>
            table.Rows(faults).Select(row => faults.Try(() => (Whole(row, rows), Whole(row, columns)))).ToList()
        );
    }

    private static IEnumerable<IEnumerable<(int Row, int Column)>> FromPolygons(string path, Grid grid, Action<string> warn)
    {
        if (grid.Placement is null)
            throw new PlanException("the problem's rasters are not georeferenced, so a polygon has no place on them.");

        foreach (NetTopologySuite.Geometries.Geometry shape in Alignment.Shapes(VectorFile.Read(path), StudyArea.Of(grid), warn))
        {
            (int, int)[] cells = [.. Rasteriser.CellsIn(shape, grid).Select(cell => Math.DivRem(cell, grid.Columns))];
            yield return cells.Length > 0 ? cells : throw new PlanException("a polygon covers the centre of no cell of the grid.");
        }
    }

    private static IEnumerable<IEnumerable<(int Row, int Column)>> FromRaster(string path, Grid grid)
    {
        (Grid own, double[] values) = Raster.Read(path);
        if (grid.Mismatch(own.Beside(grid)) is { } mismatch)
            throw new InputException(
                path,
                $"it does not line up with the problem's grid: {mismatch}.",
                $"Resample it: {GdalCommands.Resample(path, own.Crs, grid)}"
            );
        IGrouping<double, int>[] sites =
        [
            .. Enumerable
                .Range(0, values.Length)
                .Where(cell => values[cell] is not (0 or double.NaN))
                .GroupBy(cell => values[cell])
                .OrderBy(site => site.Key),
        ];
        return sites.Length is > 0 and <= MostSites
            ? sites.Select(site => site.Select(cell => (cell / grid.Columns, cell % grid.Columns)))
            : throw new InputException(
                path,
                $"it has {sites.Length:N0} different values besides 0 and nodata.",
                "Give each site's cells one value, and all others 0."
            );
    }
}
