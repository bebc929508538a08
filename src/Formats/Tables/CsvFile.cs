using System.Globalization;
using System.Text;
using CsvHelper;

namespace Siting.Formats.Tables;

internal static class CsvFile
{
    /// <summary>Writes UTF-8 with a mark, which is how spreadsheets recognise it. Null is an empty cell.</summary>
    public static void Write(string path, IEnumerable<string> header, IEnumerable<object?[]> rows)
    {
        using var csv = new CsvWriter(new StreamWriter(path, false, Encoding.UTF8), CultureInfo.InvariantCulture);
        foreach (IEnumerable<object?> row in rows.Prepend([.. header]))
        {
            foreach (object? cell in row)
                csv.WriteField(cell is string text ? AsText(text) : Convert.ToString(cell, CultureInfo.InvariantCulture));
            csv.NextRecord();
        }
    }

    /// <summary>Undoes what <see cref="Write"/> does to text that looks like a formula.</summary>
    public static string FromText(string cell) => cell is ['\'', .. var text] && AsText(text) == cell ? text : cell;

    // A spreadsheet runs a cell that starts like a formula, unless an apostrophe comes first.
    private static string AsText(string text) => text.TrimStart(' ') is ['=' or '+' or '-' or '@' or '\t' or '\r', ..] ? $"'{text}" : text;
}
