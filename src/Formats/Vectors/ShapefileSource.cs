using System.Buffers.Binary;
using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Dbf;
using NetTopologySuite.IO.Esri.Shapefiles.Readers;
using NetTopologySuite.IO.Esri.Shp;
using NetTopologySuite.IO.Esri.Shp.Readers;
using Siting.Formats.Rasters;

namespace Siting.Formats.Vectors;

/// <summary>Only the .shp is needed. Without the .dbf there are no attributes, and without the .prj no CRS.</summary>
internal static class ShapefileSource
{
    public static VectorFile Read(string path)
    {
        using FileStream shapes = File.OpenRead(path);
        CheckRecords(shapes, path);
        using ShpReader reader = Shp.OpenRead(
            shapes,
            new ShapefileReaderOptions { GeometryBuilderMode = GeometryBuilderMode.IgnoreInvalidShapes }
        );
        List<Geometry?> geometries = [];
        while (reader.Read())
            geometries.Add(reader.Geometry);
        if (Sidecars.Find(path, "dbf") is not { } attributes)
            return new VectorFile(path, [], [.. geometries.Select((shape, at) => new Feature(shape, [], at + 1))], Sidecars.ReadCrs(path));

        using var table = new DbfReader(File.OpenRead(attributes), EncodingOf(path, attributes));
        if (table.RecordCount != geometries.Count)
            throw new InputException(
                attributes,
                $"it has {table.RecordCount:N0} rows, and {path} has {geometries.Count:N0} shapes.",
                "They do not belong together: copy or export both again."
            );
        List<Feature> features = [];
        for (int at = 0; table.Read(out bool isDeleted); at++)
        {
            if (!isDeleted)
                features.Add(new Feature(geometries[at], [.. table.Fields.Select(field => VectorFile.Text(field.Value))], at + 1));
        }

        return new VectorFile(path, [.. table.Fields.Select(field => field.Name)], [.. features], Sidecars.ReadCrs(path));
    }

    // The library trusts the lengths and counts, and would read a cut-off file as a shorter one.
    private static void CheckRecords(FileStream shapes, string path)
    {
        Span<byte> header = stackalloc byte[52];
        shapes.ReadExactly(header);
        long end = 2L * BinaryPrimitives.ReadInt32BigEndian(header[24..]);
        if (end > shapes.Length)
            throw new InputException(
                path,
                $"the file is cut off: it has {shapes.Length:N0} bytes and needs {end:N0}.",
                "Copy or export it again."
            );
        for (long at = 100, length; at < end; at += 8 + length)
        {
            header.Clear();
            RandomAccess.Read(shapes.SafeFileHandle, header, at);
            (length, int type) = (
                2L * BinaryPrimitives.ReadInt32BigEndian(header[4..]),
                BinaryPrimitives.ReadInt32LittleEndian(header[8..]) % 10
            );
            (long first, long second) = (
                BinaryPrimitives.ReadUInt32LittleEndian(header[44..]),
                BinaryPrimitives.ReadUInt32LittleEndian(header[48..])
            );
            if (
                length < 4
                || at + 8 + length > end
                || (
                    type == 8 ? 16 * first
                    : type is 3 or 5 ? (4 * first) + (16 * second)
                    : 0
                ) > length
            )
                throw new InvalidDataException($"bad record at byte {at}");
        }

        shapes.Position = 0;
    }

    // By the .cpg file, else by the table's own mark, else UTF-8 if its rows are that, else Windows-1252.
    private static Encoding? EncodingOf(string path, string attributes)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        if (
            Sidecars.Find(path, "cpg") is { } named
            && TextFile.Read(named).Trim().Replace("ANSI ", "", StringComparison.Ordinal) is { Length: > 0 } name
        )
        {
            return name.StartsWith("8859", StringComparison.Ordinal) ? Encoding.GetEncoding($"iso-8859-{name[4..].TrimStart('-')}")
                : int.TryParse(name, out int page) ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name.Equals("UTF8", StringComparison.OrdinalIgnoreCase) ? "utf-8" : name);
        }

        byte[] bytes = File.ReadAllBytes(attributes);
        return bytes[29] is not (0 or 0x57) ? null
            : System.Text.Unicode.Utf8.IsValid(bytes.AsSpan(BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8)))) ? Encoding.UTF8
            : Encoding.GetEncoding(1252);
    }
}
