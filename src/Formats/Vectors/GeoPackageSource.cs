using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Siting.Formats.Rasters;
using Siting.Geo;
using SQLitePCL;

namespace Siting.Formats.Vectors;

internal static class GeoPackageSource
{
    /// <summary>A table's or a column's name as SQL, whatever it holds.</summary>
    public static string Quoted(string name) => $"\"{name.Replace("\"", "\"\"", StringComparison.Ordinal)}\"";

    public static SqliteConnection Open(string path, SqliteOpenMode mode) => Connect(Path.GetFullPath(path), mode);

    /// <param name="needsShapes">Otherwise none is read, and a table that has none will do.</param>
    public static VectorFile Read(string path, string? layer, bool needsShapes)
    {
        if (!FileStart.Of(path).AsSpan().StartsWith("SQLite format 3"u8))
            throw new InputException(path, "it does not start like a GeoPackage.", "Copy or export it again.");
        try
        {
            using SqliteConnection database = Open(path, SqliteOpenMode.ReadOnly);
            return Read(database, path, layer, needsShapes);
        }
        catch (SqliteException error) when (error.SqliteErrorCode is raw.SQLITE_CANTOPEN or raw.SQLITE_READONLY)
        {
            // To read a file that a GIS has edited, SQLite writes an index beside it, which a read-only folder does not allow.
            using SqliteConnection database = Connect(
                $"file:{Uri.EscapeDataString(Path.GetFullPath(path))}?immutable=1",
                SqliteOpenMode.ReadOnly
            );
            VectorFile file = Read(database, path, layer, needsShapes);
            if (Sidecars.PendingEdits(path) is { } edits)
                file.Warnings.Add(
                    $"{edits} holds edits that cannot be read in a read-only folder, and are left out. Close the file in the GIS, or copy both elsewhere."
                );
            return file;
        }
        catch (SqliteException error) when (error.SqliteErrorCode is raw.SQLITE_BUSY or raw.SQLITE_LOCKED)
        {
            throw new InputException(path, "another program is writing to it.", "Save the edits there, or close it.");
        }
    }

    private static SqliteConnection Connect(string source, SqliteOpenMode mode)
    {
        var connection = new SqliteConnection(
            new SqliteConnectionStringBuilder
            {
                DataSource = source,
                Mode = mode,
                Pooling = false,
            }.ToString()
        );
        connection.Open();
        return connection;
    }

    private static VectorFile Read(SqliteConnection database, string path, string? layer, bool needsShapes)
    {
        // One that holds only rasters or plain tables need not have this list.
        object[][] layers = Query(database, "SELECT 1 FROM sqlite_master WHERE name = 'gpkg_geometry_columns'").Any()
            ? [.. Query(database, "SELECT table_name, column_name, srs_id FROM gpkg_geometry_columns")]
            : [];
        if (!needsShapes && layers is [])
            layers = [.. Query(database, "SELECT table_name, '', 0 FROM gpkg_contents WHERE data_type IN ('attributes', 'aspatial')")];
        if (
            Array.FindAll(layers, row => layer is null || layer.Equals(row[0] as string, StringComparison.OrdinalIgnoreCase))
            is not [var chosen]
        )
            throw new InputException(
                path,
                $"its layers are {string.Join(", ", layers.Select(row => TextFile.Quote($"{row[0]}")).DefaultIfEmpty("none"))}.",
                "Export one to a file of its own. A site's layer or boundary can also name it with table = \"...\"."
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
                            at == Limits.Features ? throw VectorFile.TooMany(path)
                                : needsShapes ? faults.Try(() => ShapeOf(row[shape], reader, path, at + 1))
                                : null,
                            [.. row.Where((_, column) => column != shape).Select(VectorFile.Text)],
                            at + 1
                        )
                )
                .ToArray()
        );
        return new VectorFile(
            path,
            [.. columns.Where((_, column) => column != shape)],
            features,
            needsShapes ? CrsOf(database, (long)chosen[2], path) : null
        );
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
                $"Convert it: {GdalCommands.ToGeoPackage(path, "-nlt CONVERT_TO_LINEAR ")}"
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
