using System.Globalization;
using System.Text.RegularExpressions;

namespace Siting.Formats.Rasters;

/// <summary>A number as raster programs write it, with either decimal mark and no thousands separator.</summary>
internal static partial class CellText
{
    /// <summary>NaN for the words that mean no data, and null for anything else that is no number.</summary>
    public static double? Parse(ReadOnlySpan<char> word)
    {
        if (word.ContainsAny(',', '\u2212'))
            word = word.ToString().Replace(',', '.').Replace('\u2212', '-');
        return double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value
            : NoData().IsMatch(word) ? double.NaN
            : null;
    }

    public static double? Parse(string word) => Parse(word.AsSpan());

    /// <summary>Degrees as GRASS writes them, such as 45:30:15N.</summary>
    public static double? ParseAngle(string word) =>
        Angle().Match(word) is { Success: true } angle
            ? (word[^1] is 'S' or 'W' or 's' or 'w' ? -1 : 1)
                * angle.Groups["part"].Captures.Select((part, at) => Parse(part.Value) / Math.Pow(60, at)).Sum()
            : null;

    [GeneratedRegex(@"^\s*[-+]?(\*|null|na|nan(\(ind\))?|inf|1\.#(inf|qnan|ind)0*)\s*$", RegexOptions.IgnoreCase)]
    private static partial Regex NoData();

    [GeneratedRegex(@"^(?<part>[0-9]+(\.[0-9]+)?)(:(?<part>[0-9]+(\.[0-9]+)?)){0,2}[NSEW]$", RegexOptions.IgnoreCase)]
    private static partial Regex Angle();
}
