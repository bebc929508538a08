using System.Globalization;
using System.IO.Compression;
using System.Text;
using System.Text.RegularExpressions;
using ExcelDataReader;

namespace Siting.Formats.Tables;

/// <summary>The visible sheets of an .xlsx or .xls file.</summary>
internal static partial class Workbook
{
    public static bool Starts(ReadOnlySpan<byte> start) => IsZip(start) || start is [0xD0, 0xCF, 0x11, 0xE0, ..];

    public static List<Sheet> Read(string path) => InputException.Reading(path, () =>
        {
            Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
            using FileStream file = FileStart.Open(path);
            try
            {
                using var content = new MemoryStream();
                file.CopyTo(content);
                if (IsZip(content.GetBuffer()))
                    Prepare(content, path);
                content.Position = 0;
                using IExcelDataReader reader = ExcelReaderFactory.CreateReader(content);
                List<Sheet> sheets = [];
                do
                {
                    if (reader.VisibleState == "visible" && Rows(reader, path) is [_, ..] rows)
                        sheets.Add(new Sheet($"sheet {TextFile.Quote(reader.Name)} of a workbook", rows, PointIs.Unknown));
                } while (reader.NextResult());
                return sheets.ConvertAll(sheet => sheet with { IsOneOfSeveral = sheets.Count > 1 });
            }
            catch (Exception error) when (error is not (InputException or OutOfMemoryException))
            {
                throw new InputException(
                    path,
                    "this is damaged, locked with a password, or not an Excel workbook.",
                    "Save it again as .xlsx or CSV."
                );
            }
        });

    private static bool IsZip(ReadOnlySpan<byte> start) => start is [(byte)'P', (byte)'K', 3, 4, ..];

    // The library gives a formula that failed as an empty cell, which may mean unreachable or unlimited. So such cells become text.
    private static void Prepare(MemoryStream content, string path)
    {
        using var archive = new ZipArchive(content, ZipArchiveMode.Update, leaveOpen: true);
        if (archive.Entries.Sum(part => (double)part.Length) > Limits.TextBytes)
            throw new InputException(path, $"it unpacks to over {Limits.TextBytes / 1e6:N0} MB.", "Save the table alone, as CSV.");
        if (archive.Entries.Any(part => part.Length > 1032 * Math.Min(part.CompressedLength, content.Length)))
            throw new InvalidDataException();
        foreach (
            ZipArchiveEntry sheet in archive.Entries.Where(part =>
                part.FullName.Contains("worksheets/", StringComparison.OrdinalIgnoreCase)
            )
        )
        {
            using Stream part = sheet.Open();
            var xml = new byte[part.Length];
            part.ReadExactly(xml);
            if (HasWildRow(xml))
                throw new InvalidDataException();
            if (xml.AsSpan().IndexOf(" t=\"e\""u8) < 0)
                continue;
            part.SetLength(0);
            part.Write(Encoding.UTF8.GetBytes(Encoding.UTF8.GetString(xml).Replace(" t=\"e\"", " t=\"str\"", StringComparison.Ordinal)));
        }
    }

    // No sheet has ten million rows, and the library would step through every one before such a number.
    private static bool HasWildRow(ReadOnlySpan<byte> xml)
    {
        foreach (Range after in xml.Split(" r=\""u8))
        {
            if (xml[after].IndexOfAnyExceptInRange((byte)'0', (byte)'9') > 7)
                return true;
        }

        return false;
    }

    private static List<Row> Rows(IExcelDataReader reader, string path)
    {
        if (reader.RowCount > Limits.TableRows || (long)reader.RowCount * reader.FieldCount > Limits.WorkbookCells)
            throw new InputException(
                path,
                $"its sheet {TextFile.Quote(reader.Name)} spans {reader.RowCount:N0} rows and {reader.FieldCount:N0} columns.",
                $"The limit is {Limits.WorkbookCells:N0} cells. Clear stray cells far from the table, or save it as CSV."
            );
        List<Row> rows = [];
        var cells = new string[reader.FieldCount];
        var stored = new double?[reader.FieldCount];
        for (int line = 1; reader.Read(); line++)
        {
            for (int column = 0; column < cells.Length; column++)
                (cells[column], stored[column]) = (Text(reader, column), reader.GetValue(column) as double?);
            if (Array.Exists(cells, cell => cell != ""))
                rows.Add(new Row(line, [.. cells]) { Stored = [.. stored] });
        }

        return rows;
    }

    private static string Text(IExcelDataReader reader, int column) =>
        reader.GetValue(column) switch
        {
            double number
                when double.IsInteger(number) && reader.GetNumberFormatString(column) is { } format && LeadingZeros().IsMatch(format) =>
                number.ToString(format, CultureInfo.InvariantCulture),
            var value => Convert.ToString(value, CultureInfo.InvariantCulture)?.Trim() ?? "",
        };

    // Such a format shows the id 7 as 007, and other files then name it so.
    [GeneratedRegex("^0{2,}$")]
    private static partial Regex LeadingZeros();
}
