using System.Buffers.Binary;
using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Dbf;
using Siting.Formats.Rasters;

namespace Siting.Formats.Vectors;

/// <summary>Only the .shp is needed. Without the .dbf there are no attributes, and without the .prj no CRS.</summary>
internal static class ShapefileSource
{
    public static VectorFile Read(string path)
    {
        List<Geometry?> shapes = ShapeRecords.Read(path);
        (string[] fields, Feature[] features) = Sidecars.Find(path, "dbf") is { } attributes
            ? InputException.Reading(attributes, () => ReadAttributes(attributes, path, shapes))
            : ([], [.. shapes.Select((shape, at) => new Feature(shape, [], at + 1))]);
        return new VectorFile(path, fields, features, Sidecars.ReadCrs(path));
    }

    private static (string[] Fields, Feature[] Features) ReadAttributes(string path, string shapePath, List<Geometry?> shapes)
    {
        using var content = new MemoryStream();
        using (FileStream file = FileStart.Open(path))
            file.CopyTo(content);
        ReadOnlySpan<byte> bytes = content.GetBuffer().AsSpan(0, (int)content.Length);
        (long rows, int start, int rowBytes) =
            bytes.Length < 32
                ? (0, 32, 0)
                : (
                    BinaryPrimitives.ReadUInt32LittleEndian(bytes[4..]),
                    BinaryPrimitives.ReadUInt16LittleEndian(bytes[8..]),
                    BinaryPrimitives.ReadUInt16LittleEndian(bytes[10..])
                );
        if (start + (rows * rowBytes) is var end && end > bytes.Length)
            throw new InputException(
                path,
                $"the file is cut off: it has {bytes.Length:N0} bytes and needs {end:N0}.",
                "Copy or export it again."
            );
        if (rows != shapes.Count)
            throw new InputException(
                path,
                $"it has {rows:N0} rows, and {shapePath} has {shapes.Count:N0} shapes.",
                "They do not belong together: copy or export both again."
            );

        // By the .cpg file, else by the table's own mark, else UTF-8 if its rows are that, else Windows-1252.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Encoding? encoding = NamedEncoding(shapePath)
            ?? (
                bytes[29] is not (0 or 0x57) ? null
                : System.Text.Unicode.Utf8.IsValid(bytes[start..]) ? Encoding.UTF8
                : Encoding.GetEncoding(1252)
            );
        content.Position = 0;
        int row = 0;
        try
        {
            using var table = new DbfReader(content, encoding);
            List<Feature> features = [];
            for (row = 1; row <= rows && table.Read(out bool isDeleted); row++)
            {
                if (!isDeleted)
                    features.Add(new Feature(shapes[row - 1], [.. table.Fields.Select(field => VectorFile.Text(field.Value))], row));
            }

            return row > rows ? ([.. table.Fields.Select(field => field.Name)], [.. features]) : throw new EndOfStreamException();
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InputException(
                path,
                $"{(row == 0 ? "its list of fields" : $"row {row}")} cannot be read.",
                $"Copy it again. If a GIS opens it, convert it: ogr2ogr features.gpkg \"{shapePath}\""
            );
        }
    }

    // A name that is not known, such as "System", says nothing.
    private static Encoding? NamedEncoding(string path)
    {
        if (Sidecars.Find(path, "cpg") is not { } named)
            return null;
        string name = TextFile.Read(named, Limits.NoteBytes).Trim().ToUpperInvariant().Split(' ')[^1];
        try
        {
            return name.StartsWith("8859", StringComparison.Ordinal) ? Encoding.GetEncoding($"iso-8859-{name[4..].TrimStart('-', '_')}")
                : int.TryParse(name.StartsWith("CP", StringComparison.Ordinal) ? name[2..] : name, out int page)
                    ? Encoding.GetEncoding(page)
                : Encoding.GetEncoding(name == "UTF8" ? "utf-8" : name);
        }
        catch (Exception error) when (error is ArgumentException or NotSupportedException)
        {
            return null;
        }
    }
}
