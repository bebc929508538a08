using System.Globalization;
using System.Text.RegularExpressions;

namespace Siting.Formats.Tables;

/// <summary>
/// Reads numbers with either decimal mark and with thousands separators. A value such as 1,234 could be either, so it
/// goes by the other numbers in its table, and is refused when they do not tell.
/// </summary>
internal sealed partial class Numbers(bool pointIsDecimal, Func<IEnumerable<string>> allCells)
{
    private readonly Lazy<char?> mark = new(() =>
        allCells().Select(cell => Read(cell).Mark).Where(mark => mark is not null).Distinct().Take(2).ToArray() is [var only] ? only : null
    );

    /// <summary>NaN for what is not a number, or is ambiguous.</summary>
    public (double Value, bool IsAmbiguous) Parse(string cell)
    {
        if (
            pointIsDecimal
            && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double plain)
            && double.IsFinite(plain)
            && !cell.Contains(',')
        )
            return (plain, false);
        (double value, _, char? doubtful) = Read(cell);
        return doubtful is null || doubtful == mark.Value ? (value, false)
            : mark.Value is null ? (double.NaN, true)
            : (Math.Round(value * 1000), false);
    }

    // Mark is the decimal mark that the cell proves. Doubtful is a separator that could be either; it is read as a decimal mark.
    private static (double Value, char? Mark, char? Doubtful) Read(string cell)
    {
        cell = cell.Replace('\u2212', '-');
        char? mark = cell.Contains(',') ? ','
            : cell.Contains('.') ? '.'
            : null,
            doubtful = null;
        if (mark is not null && Doubtful().IsMatch(cell))
        {
            (mark, doubtful) = (null, mark);
        }
        else if (cell.Length > 4 && Grouped().Match(cell) is { Success: true } grouped)
        {
            string separator = grouped.Groups["separator"].Value;
            cell = cell.Replace(separator, "");
            mark =
                separator == "," ? '.'
                : separator == "." ? ','
                : mark;
        }

        return
            double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            && double.IsFinite(value)
            ? (value, mark, doubtful)
            : (double.NaN, null, null);
    }

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}[.,]\d{3}$")]
    private static partial Regex Doubtful();

    [GeneratedRegex(@"^[-+]?[1-9]\d{0,2}(?<separator>[.,' \u00A0\u202F\u2019])\d{3}(\k<separator>\d{3})*((?!\k<separator>)[.,]\d+)?$")]
    private static partial Regex Grouped();
}
