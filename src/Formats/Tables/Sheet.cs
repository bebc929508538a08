using System.Globalization;
using System.Text;
using CsvHelper;
using CsvHelper.Configuration;
using ExcelDataReader;
using Siting.Formats.Vectors;
using Siting.Suitability;

namespace Siting.Formats.Tables;

/// <summary>One way to read a file as rows of cells: with one separator, or one sheet of a workbook.</summary>
/// <param name="PointIsDecimal">So that 1.234 needs no further evidence. Where semicolons separate, it may be a thousand.</param>
internal sealed record Sheet(string Dialect, IEnumerable<Row> Rows, bool PointIsDecimal)
{
    private static readonly (string Separator, string Name)[] Separators =
    [
        (",", "commas"),
        (";", "semicolons"),
        ("\t", "tabs"),
        ("|", "bars"),
    ];

    /// <summary>Of a vector file's coordinates.</summary>
    public Crs? Crs { get; init; }

    public static IEnumerable<Sheet> Readings(string path)
    {
        if (VectorFile.IsOne(path))
            return [FeatureSheet.Read(path)];
        if (FileStart.Of(path) is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, 0x11, 0xE0, ..])
            return Workbook(path);
        string text = TextFile.Read(path).TrimEnd('\u001A');
        if (text.Contains('\0'))
            throw new InputException(path, "this is not a table.", "Save it as CSV or .xlsx.");
        return Separators.Select(one => new Sheet($"text separated by {one.Name}", Parse(path, text, one.Separator), one.Separator != ";"));
    }

    /// <summary>The first rows, as far as they can be read in this way.</summary>
    public List<Row> Start(int count)
    {
        List<Row> rows = [];
        try
        {
            foreach (Row row in Rows.Take(count))
                rows.Add(row);
        }
        catch (InputException)
        {
            // With the wrong separator, quotes seem misplaced. With the right one, the reader meets this error again.
        }

        return rows;
    }

    private static IEnumerable<Row> Parse(string path, string text, string separator)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = separator,
            IgnoreBlankLines = false,
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
        };
        using var parser = new CsvParser(new StringReader(text), settings);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            // An open quote swallows the rows after it, which would otherwise go missing without a word.
            if (parser.RawRow > line && parser.RawRecord.Count('"') % 2 == 1)
                throw new InputException($"{path}:{line}", "a quote is opened and never closed.", "Close it, or remove it.");
            yield return new Row(line, [.. parser.Record!.Select(cell => cell.Trim().Trim('\u200B', '\uFEFF'))]);
        }
    }

    private static List<Sheet> Workbook(string path)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var file = new MemoryStream(InputException.Reading(path, () => File.ReadAllBytes(path)));
        try
        {
            using IExcelDataReader reader = ExcelReaderFactory.CreateReader(file);
            List<Sheet> sheets = [];
            do
            {
                List<Row> rows = [];
                while (reader.Read())
                    rows.Add(
                        new Row(rows.Count + 1, [.. Enumerable.Range(0, reader.FieldCount).Select(column => Text(reader.GetValue(column)))])
                    );
                if (reader.VisibleState == "visible")
                    sheets.Add(new Sheet($"sheet {TextFile.Quote(reader.Name)} of a workbook", rows, true));
            } while (reader.NextResult());
            return sheets;
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            throw new InputException(
                path,
                "this is damaged, locked with a password, or not an Excel workbook.",
                "Save it again as .xlsx or CSV."
            );
        }
    }

    private static string Text(object? cell) => Convert.ToString(cell, CultureInfo.InvariantCulture)?.Trim() ?? "";
}
