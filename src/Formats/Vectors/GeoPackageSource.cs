using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Siting.Formats.Rasters;
using Siting.Geo;

namespace Siting.Formats.Vectors;

internal static class GeoPackageSource
{
    /// <summary>A table's or a column's name as SQL, whatever it holds.</summary>
    public static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static SqliteConnection Open(string path, SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = Path.GetFullPath(path),
                Mode = mode,
                Pooling = false,
            }.ToString()
        );
        connection.Open();
        return connection;
    }

    public static VectorFile Read(string path, string? layer)
    {
        if (!FileStart.Of(path).AsSpan().StartsWith("SQLite format 3"u8))
            throw new InputException(path, "it does not start like a GeoPackage.", "Copy or export it again.");
        using SqliteConnection database = Open(path, SqliteOpenMode.ReadOnly);

        // One that holds only rasters or plain tables need not have this list.
        object[][] layers = Query(database, "SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'").Any()
            ? [.. Query(database, "SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns")]
            : [];
        if (
            Array.FindAll(layers, row => layer is null || layer.Equals(row[0] as string, StringComparison.OrdinalIgnoreCase))
            is not [var chosen]
        )
            throw new InputException(
                path,
                $"its layers are {string.Join(", ", layers.Select(row => TextFile.Quote($"{row[0]}")).DefaultIfEmpty("none"))}.",
                "Name one with table = \"...\", or export it to a file of its own."
            );

        string table = Quoted((string)chosen[0]);
        string[] columns = ColumnsOf(database, table);
        int shape = Array.FindIndex(columns, column => column.Equals((string)chosen[1], StringComparison.OrdinalIgnoreCase));
        var reader = new WKBReader { IsStrict = false };
        Feature[] features = Faults.Collect(faults =>
            Query(database, $"SELECT * FROM {table}")
                .Select(
                    (row, at) =>
                        new Feature(
                            at == Limits.Features
                                ? throw VectorFile.TooMany(path)
                                : faults.Try(() => ShapeOf(row[shape], reader, path, at + 1)),
                            [.. row.Where((_, column) => column != shape).Select(VectorFile.Text)],
                            at + 1
                        )
                )
                .ToArray()
        );
        return new VectorFile(path, [.. columns.Where((_, column) => column != shape)], features, CrsOf(database, (long)chosen[2], path));
    }

    private static Geometry? ShapeOf(object cell, WKBReader reader, string path, int number)
    {
        try
        {
            return cell is DBNull ? null : GeometryBlob.Read((byte[])cell, reader);
        }
        catch (NotSupportedException)
        {
            throw new InputException(
                path,
                "it has curves or surfaces, which are not read.",
                $"Convert it: ogr2ogr -nlt CONVERT_TO_LINEAR features.gpkg \"{path}\""
            );
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InputException(path, $"the shape of feature {number} is damaged.", "Mend or remove it in a GIS.");
        }
    }

    // The ids 0 and -1 mean undefined. A system that WKT 1 cannot express is in the column of an extension.
    private static Crs? CrsOf(SqliteConnection database, long id, string path)
    {
        string later = ColumnsOf(database, "gpkg_spatial_ref_sys").Contains("definition_12_063") ? "definition_12_063" : "NULL";
        if (
            id is 0 or -1
            || Query(
                    database,
                    $"SELECT organization, organization_coordsys_id, definition, {later} FROM gpkg_spatial_ref_sys WHERE srs_id = {id}"
                )
                .FirstOrDefault()
                is not { } system
        )
            return null;
        Crs? byCode = CrsText.Parse($"{system[0]}:{system[1]}");
        string? text = system[2..].OfType<string>().FirstOrDefault(wkt => !wkt.Contains("undefined", StringComparison.OrdinalIgnoreCase));
        return byCode is { IsKnown: true } ? byCode : Sidecars.ParseCrs(text, path) ?? byCode;
    }

    private static string[] ColumnsOf(SqliteConnection database, string table)
    {
        using var command = new SqliteCommand($"SELECT * FROM {table} LIMIT 0", database);
        using SqliteDataReader reader = command.ExecuteReader();
        return [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];
    }

    private static IEnumerable<object[]> Query(SqliteConnection database, string sql)
    {
        using var command = new SqliteCommand(sql, database);
        using SqliteDataReader reader = command.ExecuteReader();
        while (reader.Read())
        {
            var row = new object[reader.FieldCount];
            reader.GetValues(row);
            yield return row;
        }
    }
}
