using System.Buffers.Binary;
using Microsoft.Data.Sqlite;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO;
using Siting.Geo;
using Siting.Geo.Systems;
using SQLitePCL;

namespace Siting.Formats.Vectors;

/// <summary>Writes GeoPackage 1.2. The three tables of its catalogue are laid out as the standard demands.</summary>
internal static class GeoPackageWriter
{
    private const int Undefined = -1,
        OwnSystem = 100_000,
        SystemInBlob = 4;
    private const string Catalogue = """
        PRAGMA application_id = 0x47504B47; PRAGMA user_version = 10200; PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; BEGIN;
        CREATE TABLE gpkg_spatial_ref_sys (srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
          organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
        CREATE TABLE gpkg_contents (table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
          description TEXT DEFAULT '', last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
          min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE, srs_id INTEGER REFERENCES gpkg_spatial_ref_sys(srs_id));
        CREATE TABLE gpkg_geometry_columns (table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents(table_name), column_name TEXT NOT NULL,
          geometry_type_name TEXT NOT NULL, srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys(srs_id), z TINYINT NOT NULL,
          m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
        """;

    public static void Write(string path, Crs? crs, FeatureLayer[] layers)
    {
        try
        {
            using SqliteConnection database = GeoPackageSource.Open(path, SqliteOpenMode.ReadWriteCreate);
            using (var create = new SqliteCommand(Catalogue, database))
                create.ExecuteNonQuery();
            string? code = crs?.Code,
                wkt = (Crs.FromCode(code ?? "") ?? crs)?.ToWkt();
            (string authority, int system) = code?.Split(':') is [var name, var number]
                ? (name, int.Parse(number, null))
                : ("NONE", wkt is null ? Undefined : OwnSystem);
            Insert(
                database,
                "gpkg_spatial_ref_sys",
                new object?[][]
                {
                    ["Undefined Cartesian", Undefined, "NONE", Undefined, "undefined", null],
                    ["Undefined geographic", 0, "NONE", 0, "undefined", null],
                    ["WGS 84", 4326, "EPSG", 4326, Crs.LonLat.ToWkt(), null],
                    [WktNode.Parse(wkt ?? "")?.Name ?? code, system, authority, system, wkt ?? "undefined", null],
                }.DistinctBy(row => row[1])
            );
            foreach (FeatureLayer layer in layers)
                WriteLayer(database, layer, system);
            if (Array.FindAll(layers, layer => layer.Style is not null) is [_, ..] styled)
                WriteStyles(database, styled);
            using var commit = new SqliteCommand("COMMIT", database);
            commit.ExecuteNonQuery();
        }
        catch (SqliteException error)
        {
            throw new IOException(error.Message, error);
        }
    }

    private static string Now() => $"{DateTime.UtcNow:yyyy-MM-ddTHH:mm:ss.fff}Z";

    // The table in which QGIS looks for a layer's default style.
    private static void WriteStyles(SqliteConnection database, FeatureLayer[] layers)
    {
        const string Styles = """
            CREATE TABLE layer_styles (id INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, f_table_catalog TEXT, f_table_schema TEXT, f_table_name TEXT,
              f_geometry_column TEXT, styleName TEXT, styleQML TEXT, styleSLD TEXT, useAsDefault BOOLEAN, description TEXT, owner TEXT, ui TEXT,
              update_time DATETIME);
            INSERT INTO gpkg_contents (table_name, data_type, identifier, srs_id) VALUES ('layer_styles', 'attributes', 'layer_styles', 0);
            """;
        using (var create = new SqliteCommand(Styles, database))
            create.ExecuteNonQuery();
        Insert(
            database,
            "layer_styles",
            layers.Select(
                object?[] (layer) => [null, "", "", layer.Name, "geom", layer.Name, layer.Style!.ToQml(), "", 1, "", "", null, Now()]
            )
        );
    }

    private static void WriteLayer(SqliteConnection database, FeatureLayer layer, int system)
    {
        string TypeOf(int field) =>
            layer.Rows.Select(row => row.Values[field]).FirstOrDefault(value => value is not null) switch
            {
                string => "TEXT",
                int => "INTEGER",
                _ => "REAL",
            };
        string columns = string.Concat(layer.Fields.Select((field, at) => $", {GeoPackageSource.Quoted(field)} {TypeOf(at)}"));
        using (
            var create = new SqliteCommand(
                $"CREATE TABLE {layer.Name} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {layer.Kind}{columns})",
                database
            )
        )
            create.ExecuteNonQuery();

        var (extent, writer) = (new Envelope(), new GeoPackageGeoWriter { HandleOrdinates = Ordinates.XY });
        Insert(
            database,
            layer.Name,
            layer.Rows.Select(
                object?[] (row) =>
                {
                    extent.ExpandToInclude(row.Shape.EnvelopeInternal);
                    byte[] blob = writer.Write(row.Shape);

                    // The library takes the system from the shape, which other writers are reading.
                    BinaryPrimitives.WriteInt32LittleEndian(blob.AsSpan(SystemInBlob), system);
                    return [null, blob, .. row.Values];
                }
            )
        );
        object?[] corners = extent.IsNull ? new object?[4] : [extent.MinX, extent.MinY, extent.MaxX, extent.MaxY];
        Insert(
            database,
            "gpkg_contents",
            [
                [layer.Name, "features", layer.Name, "", Now(), .. corners, system],
            ]
        );
        Insert(
            database,
            "gpkg_geometry_columns",
            [
                [layer.Name, "geom", layer.Kind, system, 0, 0],
            ]
        );
    }

    // The driver binds by name and makes a reader for each row, which would be most of the time on a large layer.
    private static void Insert(SqliteConnection database, string table, IEnumerable<object?[]> rows)
    {
        void Check(int code) => SqliteException.ThrowExceptionForRC(code, database.Handle);
        sqlite3_stmt? insert = null;
        try
        {
            foreach (object?[] row in rows)
            {
                if (insert is null)
                    Check(
                        raw.sqlite3_prepare_v2(
                            database.Handle,
                            $"INSERT INTO {table} VALUES ({string.Join(", ", row.Select(_ => "?"))})",
                            out insert
                        )
                    );
                for (int at = 1; at <= row.Length; at++)
                    Check(
                        row[at - 1] switch
                        {
                            null => raw.sqlite3_bind_null(insert, at),
                            string text => raw.sqlite3_bind_text(insert, at, text),
                            byte[] blob => raw.sqlite3_bind_blob(insert, at, blob),
                            int whole => raw.sqlite3_bind_int(insert, at, whole),
                            var number => raw.sqlite3_bind_double(insert, at, Convert.ToDouble(number, null)),
                        }
                    );
                Check(raw.sqlite3_step(insert));
                Check(raw.sqlite3_reset(insert));
            }
        }
        finally
        {
            insert?.Dispose();
        }
    }
}
