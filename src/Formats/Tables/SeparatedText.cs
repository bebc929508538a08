using System.Globalization;
using System.Text.RegularExpressions;
using CsvHelper;
using CsvHelper.Configuration;

namespace Siting.Formats.Tables;

/// <summary>CSV and its dialects.</summary>
internal static partial class SeparatedText
{
    private static readonly (char Separator, string Name, PointIs Point)[] Separators =
    [
        (',', "commas", PointIs.UsuallyDecimal),
        (';', "semicolons", PointIs.Unknown),
        ('\t', "tabs", PointIs.DecimalIfAllAlike),
        ('|', "bars", PointIs.DecimalIfAllAlike),
    ];

    public static IEnumerable<Sheet> Readings(string path)
    {
        string text = TextFile.Read(path);
        if (text.Contains('\0'))
            throw new InputException(path, "this is not a table.", "Save it as CSV or .xlsx.");
        foreach (ReadOnlySpan<char> line in text.AsSpan().EnumerateLines())
        {
            if (line.Length > Limits.LineLetters)
                throw new InputException(
                    path,
                    $"a line has over {Limits.LineLetters:N0} characters.",
                    "Check that it is a table, with a row on each line."
                );
        }

        return Separators
            .Select(one => new Sheet($"text separated by {one.Name}", Parse(path, text, one.Separator), one.Point))
            .Append(new Sheet("text separated by spaces", SplitAtSpaces(text), PointIs.DecimalIfAllAlike) { IsLastResort = true });
    }

    private static IEnumerable<Row> Parse(string path, string text, char separator)
    {
        var settings = new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            Delimiter = $"{separator}",
            IgnoreBlankLines = false,
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
        };
        using var parser = new CsvParser(new StringReader(text), settings);
        for (int line = 1; parser.Read(); line = parser.RawRow + 1)
        {
            string[] cells = parser.Record!;

            // A stray quote swallows the rows after it, which would otherwise go missing without a word.
            if (
                parser.RawRow > line
                && (parser.RawRecord.Count('"') % 2 == 1 || cells.Any(cell => HoldsRows(cell, separator, cells.Length)))
            )
                throw new InputException($"{path}:{line}", "a quote is opened and not closed on this row.", "Close it, or remove it.");
            for (int at = 0; at < cells.Length; at++)
                cells[at] = Tidy(cells[at]);
            yield return new Row(line, cells)
            {
                HasQuotedRowNumber = cells[0] is [>= '0' and <= '9', ..] && parser.RawRecord.StartsWith('"'),
            };
        }
    }

    private static bool HoldsRows(string cell, char separator, int columns) =>
        columns > 1
        && cell.AsSpan().Trim().ContainsAny('\n', '\r')
        && cell.Count(separator) >= columns - 1
        && cell.Split(separator).Any(part => part is [>= '0' and <= '9', ..]);

    private static IEnumerable<Row> SplitAtSpaces(string text)
    {
        using var lines = new StringReader(text);
        for (int number = 1; lines.ReadLine() is { } line; number++)
            yield return new Row(number, [.. Word().Matches(line).Select(word => Tidy(word.Groups["cell"].Value))])
            {
                HasQuotedRowNumber = line is ['"', >= '0' and <= '9', ..],
            };
    }

    // ="007" is how exports keep a spreadsheet from taking an id for a number.
    private static string Tidy(string cell) =>
        cell.Trim().Trim('\u200B', '\uFEFF') switch
        {
            ['=', '"', .. var inner, '"'] => inner,
            var plain => plain,
        };

    [GeneratedRegex(
        """
            "(?<cell>[^"]*)"|(?<cell>\S+)
            """
    )]
    private static partial Regex Word();
}
