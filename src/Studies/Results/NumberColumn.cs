using System.Text.RegularExpressions;

namespace Siting.Studies.Results;

/// <summary>Lines up the decimal points of a column that is set flush right.</summary>
internal static partial class NumberColumn
{
    /// <summary>As wide as a digit, and not dropped by a browser.</summary>
    public const char FigureSpace = '\u2007';

    // Larger numbers are rounded to this many, so further zeros would claim digits that are not known.
    private const int MostZeros = 2;

    /// <summary>Cells that are no numbers stay as they are.</summary>
    /// <param name="addsZeros">Otherwise only spaces fill the gap.</param>
    public static string[] Align(string[] cells, bool addsZeros)
    {
        Match[] numbers = [.. cells.Select(cell => Number().Match(cell))];
        int decimals = addsZeros
            ? Math.Min(MostZeros, numbers.Select(number => number.Groups["decimals"].Length).DefaultIfEmpty().Max())
            : 0;
        string Tail(Match number) =>
            (number.Groups["decimals"].Value.PadRight(decimals, '0') is { Length: > 0 } digits ? $".{digits}" : "")
            + number.Groups["mark"].Value;
        int longest = numbers.Where(number => number.Success).Select(number => Tail(number).Length).DefaultIfEmpty().Max();
        return
        [
            .. numbers.Zip(cells, (number, cell) =>
                number.Success ? number.Groups["whole"].Value + Tail(number).PadRight(longest, FigureSpace) : cell
            ),
        ];
    }

    [GeneratedRegex(@"^(?<whole>-?[0-9][0-9,]*)(\.(?<decimals>[0-9]+))?(?<mark>[%?]?)$")]
    private static partial Regex Number();
}
