using System.Globalization;
using System.Text.RegularExpressions;

namespace Siting.Formats.Tables;

/// <summary>What the kind of file says of the point in 1.234.</summary>
internal enum PointIs
{
    /// <summary>Each column has one type, so only a column of text that shows a decimal comma means otherwise.</summary>
    Decimal,

    /// <summary>Unless other numbers show a decimal comma.</summary>
    UsuallyDecimal,

    /// <summary>Spreadsheets of every region write tabs, so 1.234 beside 310 and no decimals anywhere may be a thousand.</summary>
    DecimalIfAllAlike,

    /// <summary>Where semicolons separate, or in a workbook's text, it may well be a thousand.</summary>
    Unknown,
}

/// <summary>
/// Reads numbers with either decimal mark and with thousands separators. A value such as 1,234 could be either, so it
/// goes by the other numbers in its column, or else in its table, and is refused when they do not tell.
/// </summary>
/// <param name="cells">All that may hold numbers, read afresh each time.</param>
internal sealed partial class Numbers(PointIs point, Func<IEnumerable<(int Column, string Text)>> cells)
{
    private const int EnoughProofs = 1000,
        MostColumnsApart = 12,
        WholeTable = -1;
    private readonly Dictionary<int, char[]> provedMarks = [];
    private HashSet<int>? columnsWithWholes;

    /// <summary>NaN for what is not a number, or is ambiguous.</summary>
    public (double Value, bool IsAmbiguous) Parse(string cell, int column)
    {
        (double value, _, char? doubtful) = Read(cell);
        if (doubtful is null)
            return (value, false);

        // Each look costs a pass over the file, which a matrix cannot afford for every column.
        char[] own = provedMarks.Count < MostColumnsApart || provedMarks.ContainsKey(column) ? MarksIn(column) : [];
        return (own.Length > 0 || point == PointIs.Decimal ? own : MarksIn(WholeTable)) switch
        {
            [var mark] => (mark == doubtful ? value : Math.Round(value * 1000), false),
            [] when point == PointIs.DecimalIfAllAlike && HasWholes(column) => (double.NaN, true),
            _ when (doubtful, point, own) is ('.', not PointIs.Unknown, []) => (value, false),
            _ => (double.NaN, true),
        };
    }

    // Mark is the decimal mark that the cell proves. Doubtful is a separator that could be either; it is read as a decimal mark.
    private static (double Value, char? Mark, char? Doubtful) Read(string cell)
    {
        cell = cell.Replace('\u2212', '-');
        char? mark =
            cell.Contains(',') ? ','
            : cell.Contains('.') ? '.'
            : null;
        bool isDoubtful = mark is not null && Doubtful().IsMatch(cell);
        if (TryParse(cell, out double value))
            return isDoubtful ? (value, null, mark) : (value, mark, null);
        if (Grouped().Match(cell) is not { Success: true } grouped)
            return (double.NaN, null, null);
        string separator = grouped.Groups["separator"].Value;
        return TryParse(cell.Replace(separator, ""), out value)
            ? (
                value,
                separator switch
                {
                    "," => '.',
                    "." => ',',
                    _ => mark,
                },
                null
            )
            : (double.NaN, null, null);
    }

    private static bool TryParse(string cell, out double value) =>
        double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out value) && double.IsFinite(value);

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}[.,][0-9]{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex(
        @"^[-+]?[1-9]\d{0,2}(?<separator>[.,' \u00A0\u2009\u202F\u2019])\d{3}(\k<separator>\d{3})*((?!\k<separator>)[.,]\d+)?$"
    )]
    private static partial Regex Grouped();

    [GeneratedRegex("^[-+]?[1-9][0-9]{0,2}$")]
    private static partial Regex SmallWhole();

    private bool HasWholes(int column) =>
        (columnsWithWholes ??= [.. cells().Where(cell => SmallWhole().IsMatch(cell.Text)).Select(cell => cell.Column)]).Contains(column);

    private char[] MarksIn(int column)
    {
        if (!provedMarks.TryGetValue(column, out char[]? marks))
        {
            IEnumerable<char> proofs = cells()
                .Where(cell => column == WholeTable || cell.Column == column)
                .Select(cell => Read(cell.Text).Mark)
                .OfType<char>();
            provedMarks[column] = marks = [.. proofs.Take(EnoughProofs).Distinct()];
        }

        return marks;
    }
}
