using Microsoft.Data.Sqlite;
using NetTopologySuite.IO;
using Siting.Suitability;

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
        FileStart.Of(path);
        using SqliteConnection database = Open(path, SqliteOpenMode.ReadOnly);
        object[][] layers = Query(
            database,
            "SELECT table_name, column_name, organization, organization_coordsys_id, definition FROM gpkg_geometry_columns LEFT JOIN gpkg_spatial_ref_sys USING (srs_id)"
        ).Rows;
        if (
            Array.FindAll(layers, row => layer is null || layer.Equals(row[0] as string, StringComparison.OrdinalIgnoreCase))
            is not [var chosen]
        )
            throw new InputException(
                path,
                $"its layers are {string.Join(", ", layers.Select(row => TextFile.Quote($"{row[0]}")).DefaultIfEmpty("none"))}.",
                "Name one with table = \"...\", or export it to a file of its own."
            );

        (string[] columns, object[][] rows) = Query(database, $"SELECT * FROM {Quoted((string)chosen[0])}");
        int shape = Array.FindIndex(columns, column => column.Equals((string)chosen[1], StringComparison.OrdinalIgnoreCase));
        var reader = new GeoPackageGeoReader();
        Feature[] features =
        [
            .. rows.Select(
                (row, at) =>
                    new Feature(
                        row[shape] is byte[] blob ? reader.Read(blob) : null,
                        [.. row.Where((_, column) => column != shape).Select(VectorFile.Text)],
                        at + 1
                    )
            ),
        ];
        Crs? byCode =
            "EPSG".Equals(chosen[2] as string, StringComparison.OrdinalIgnoreCase) && chosen[3] is long code and > 0 and < short.MaxValue
                ? Crs.FromEpsg((ushort)code)
                : null;
        Crs? byText =
            chosen[4] is string { Length: < 30_000 } wkt
            && wkt.Contains("CS[", StringComparison.Ordinal)
            && !wkt.Contains("Undefined", StringComparison.Ordinal)
                ? Crs.FromWkt(wkt)
                : null;
        return new VectorFile(
            path,
            [.. columns.Where((_, column) => column != shape)],
            features,
            byCode is { IsKnown: true } ? byCode : byText ?? byCode
        );
    }

    private static (string[] Columns, object[][] Rows) Query(SqliteConnection database, string sql)
    {
        using var command = new SqliteCommand(sql, database);
        using SqliteDataReader reader = command.ExecuteReader();
        List<object[]> rows = [];
        while (reader.Read())
        {
            rows.Add(new object[reader.FieldCount]);
            reader.GetValues(rows[^1]);
        }

        return ([.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)], [.. rows]);
    }
}
