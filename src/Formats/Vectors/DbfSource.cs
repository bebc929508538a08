using System.Buffers.Binary;
using System.Globalization;
using System.Text;
using NetTopologySuite.Geometries;
using NetTopologySuite.IO.Esri.Dbf;

namespace Siting.Formats.Vectors;

/// <summary>
/// A Shapefile's attributes. The library gives up on the whole table at one number that is too long, one name that is
/// repeated or one field too many. So it is asked only for the code page, and the fixed columns are cut here.
/// </summary>
internal static class DbfSource
{
    private const int EntryBytes = 32,
        NameBytes = 11,
        LengthAt = 16,
        EncodingAt = 29;
    private const byte EndOfFields = 0x0D;

    /// <param name="shapes">Those of its rows. Null for a table by itself.</param>
    public static VectorFile Read(FilePart table, FilePart? codePage, string forGdal, (string Name, List<Geometry?> Each)? shapes = null)
    {
        (string path, byte[] bytes) = table;
        (long rows, int start, int rowBytes) =
            bytes.Length < EntryBytes
                ? (0, EntryBytes, 0)
                : (
                    BinaryPrimitives.ReadUInt32LittleEndian(bytes.AsSpan(4)),
                    BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(8)),
                    BinaryPrimitives.ReadUInt16LittleEndian(bytes.AsSpan(10))
                );
        if (start + (rows * rowBytes) is var end && end > bytes.Length)
            throw new InputException(
                path,
                $"the file is cut off: it has {bytes.Length:N0} bytes and needs {end:N0}.",
                "Copy or export it again."
            );
        if (shapes is var (shapePath, all) && rows != all.Count)
            throw new InputException(
                path,
                $"it has {rows:N0} rows, and {shapePath} has {all.Count:N0} shapes.",
                "They do not belong together: copy or export both again."
            );
        if (rows > Limits.Features)
            throw VectorFile.TooMany(path);
        byte[][] entries =
        [
            .. bytes[EntryBytes..Math.Max(EntryBytes, start)]
                .Chunk(EntryBytes)
                .TakeWhile(entry => entry[0] != EndOfFields && entry.Length == EntryBytes),
        ];
        if (start < EntryBytes || 1 + entries.Sum(entry => entry[LengthAt]) > rowBytes)
            throw new InputException(
                path,
                "its list of fields cannot be read.",
                $"Copy it again. If a GIS opens it, convert it: {GdalCommands.ToGeoPackage(forGdal)}"
            );
        Limits.CheckMemory(path, rows * entries.Length * IntPtr.Size);

        // By the .cpg file, else by the table's own mark, else UTF-8 if its rows are that, else Windows-1252.
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        Encoding encoding = NamedEncoding(codePage)
            ?? (
                bytes[EncodingAt] is not (0 or 0x57) ? MarkedEncoding(bytes[EncodingAt])
                : System.Text.Unicode.Utf8.IsValid(bytes.AsSpan(start)) ? Encoding.UTF8
                : Encoding.GetEncoding(1252)
            );
        string Text(ReadOnlySpan<byte> field) =>
            encoding.GetString(field.IndexOf((byte)0) is >= 0 and int cut ? field[..cut] : field).Trim();
        List<Feature> features = [];
        for (int row = 0; row < rows; row++)
        {
            int at = start + (row * rowBytes);
            if (bytes[at++] == '*')
                continue;
            var values = new string[entries.Length];
            for (int field = 0; field < values.Length; at += entries[field++][LengthAt])
                values[field] = Typed(Text(bytes.AsSpan(at, entries[field][LengthAt])), (char)entries[field][NameBytes]);
            features.Add(new Feature(shapes?.Each[row], values, row + 1));
        }

        string[] names = Array.ConvertAll(entries, entry => Text(entry.AsSpan(0, NameBytes)));
        var file = new VectorFile(path, Numbered(names), [.. features], null);
        foreach (int twin in Enumerable.Range(0, names.Length).Where(field => file.Fields[field] != names[field]))
            file.Doubts[file.Field(names[twin])!.Value] =
                $"{path} has several fields named {TextFile.Quote(names[twin])}, and the first is used. Another goes by {TextFile.Quote(file.Fields[twin])}.";
        return file;
    }

    // The library gets a table with this mark and nothing in it.
    private static Encoding MarkedEncoding(byte mark)
    {
        byte[] empty = [3, 0, 1, 1, 0, 0, 0, 0, EntryBytes + 1, 0, 1, .. new byte[EntryBytes - 11], EndOfFields];
        empty[EncodingAt] = mark;
        using var reader = new DbfReader(new MemoryStream(empty));
        return reader.Encoding;
    }

    // Names are cut to ten letters, so two may come out alike.
    private static string[] Numbered(string[] names)
    {
        HashSet<string> all = new(names, StringComparer.OrdinalIgnoreCase),
            seen = [];
        return Array.ConvertAll(names, name =>
            seen.Add(name) ? name : Enumerable.Range(2, names.Length).Select(copy => $"{name}_{copy}").First(all.Add)
        );
    }

    private static string Typed(string text, char type) =>
        char.ToUpperInvariant(type) switch
        {
            'C' => text,
            'N' or 'F' => Number(text),
            'L' => text.ToUpperInvariant() is "T" or "Y" ? "true"
            : text.ToUpperInvariant() is "F" or "N" ? "false"
            : "",
            'D' => DateTime.TryParseExact(text, "yyyyMMdd", CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime date)
                ? VectorFile.Text(date)
                : "",
            _ => "",
        };

    // A long whole number keeps every digit, since it is mostly an id. Stars mark one that is unknown or did not fit.
    // What is no number at all stays text, to be refused where it is used.
    private static string Number(string text)
    {
        if (
            Int128.TryParse(
                text.Contains('.') && !text.AsSpan().ContainsAny('e', 'E') ? text.TrimEnd('0').TrimEnd('.') : text,
                NumberStyles.AllowLeadingSign,
                CultureInfo.InvariantCulture,
                out Int128 whole
            )
        )
            return whole.ToString(CultureInfo.InvariantCulture);
        return text.Contains('*') || text == "." ? ""
            : Rasters.CellText.Parse(text) is not { } number ? text
            : double.IsFinite(number) ? VectorFile.Text(number)
            : "";
    }

    // A name that is not known, such as "System", says nothing.
    private static Encoding? NamedEncoding(FilePart? codePage)
    {
        if (codePage?.Text.Trim().ToUpperInvariant().Split(' ')[^1] is not { } name)
            return null;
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
