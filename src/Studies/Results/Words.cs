using System.Globalization;
using Siting.Formats;
using Siting.SearchCore.Engine;

namespace Siting.Studies.Results;

/// <summary>Numbers and tables for people to read.</summary>
internal static class Words
{
    public static string Number(double value) => Math.Abs(value) is >= 1e15 or (> 0 and < 1) ? $"{value:G4}" : $"{value + 0.0:#,0.##}";

    /// <summary>With every digit, for amounts that may differ by one step.</summary>
    public static string InFull(double value) =>
        Math.Abs(value) is < 1e28 and (0 or > 1e-12)
            ? $"{decimal.Parse($"{value:R}", NumberStyles.Float, CultureInfo.CurrentCulture):#,0.############################}"
            : $"{value}";

    /// <summary>Some is never shown as none, nor most as all.</summary>
    public static string Share(double part, double whole) =>
        (whole == 0 ? 0 : 100 * part / whole) switch
        {
            > 1e-9 and < 0.05 => "under 0.1%",
            >= 99.95 and < 100 - 1e-9 => "over 99.9%",
            var percent => $"{percent:0.0}%",
        };

    /// <summary>Rounded up, so that an open gap never reads as 0.</summary>
    public static string Gap(double gap) => $"{Math.Max(Math.Ceiling((decimal)gap * 10_000), Math.Sign(gap)) / 100:0.##}%";

    /// <summary>How a search ended that proved less than was asked.</summary>
    public static string Unfinished(SolveStatus status) =>
        status switch
        {
            SolveStatus.Stopped => "Stopped early",
            SolveStatus.Heuristic => "Found by a shortcut",
            _ => "Within the gap asked for",
        };

    /// <summary>How far an unfinished list or front has got.</summary>
    public static string Entries(Entries entries) =>
        $"{entries.Proved:N0} of {entries.Wanted ?? entries.Listed:N0} proved{(entries.Wanted is null ? ", more may exist" : "")}";

    /// <summary>Null unless the given count is proved and the rest of its curve is not.</summary>
    public static string? UnfinishedCurve(Outcome outcome, CurvePoint? given) =>
        given is { IsProved: true } && !outcome.IsComplete
            ? $"{Unfinished(outcome.Status)}: the plan for a count of {given.Count:N0} is proved optimal, but the curve is unfinished, with {Entries(outcome.Entries!)}."
            : null;

    public static string Count(long count, string noun) => $"{count:N0} {Plural(noun, count)}";

    public static string Plural(string noun, long count = 2) =>
        noun switch
        {
            _ when count == 1 => noun,
            [.., 'c' or 's', 'h'] or [.., 's' or 'x'] => $"{noun}es",
            [.., not ('a' or 'e' or 'o' or 'u'), 'y'] => $"{noun[..^1]}ies",
            _ => $"{noun}s",
        };

    /// <summary>To two digits, as one gives directions.</summary>
    public static string Length(double length, bool isInMetres) =>
        double.Parse($"{length:G2}", CultureInfo.CurrentCulture) is var rounded && !isInMetres ? $"{Number(rounded)} map units"
        : rounded < 1000 ? $"{Number(rounded)} m"
        : $"{Number(rounded / 1000)} km";

    /// <summary>To three digits or a whole number, for a figure that only gives an idea.</summary>
    public static string Roughly(double value) =>
        Number(Math.Abs(value) >= 100 ? Math.Round(value) : double.Parse($"{value:G3}", CultureInfo.CurrentCulture));

    /// <summary>Such as "a, b and c", or "a, b and 3 more".</summary>
    public static string List(IEnumerable<string> items, int most = int.MaxValue)
    {
        string[] all = [.. items.Select(TextFile.Printable)];
        string[] shown = all.Length - 1 > most ? [.. all[..most], $"{all.Length - most:N0} more"] : all;
        return shown is [.. var first and not [], var last] ? $"{string.Join(", ", first)} and {last}" : string.Concat(shown);
    }

    public static string Capital(string text) => text is [var first, .. var rest] ? char.ToUpperInvariant(first) + rest : text;

    public static string Duration(TimeSpan time) =>
        time.TotalSeconds < 100 ? $"{time.TotalSeconds:0.0} s"
        : time.TotalHours < 1 ? $"{time.Minutes} min {time.Seconds} s"
        : $"{(int)time.TotalHours} h {time.Minutes} min";

    internal static Line Field(string name, string value) => new($"  {name,-11}{value}", LineKind.Field, [name, value]);

    /// <summary>The first column is text and the others are numbers, but for a last one of text if asked.</summary>
    /// <param name="mixesUnits">Its rows are of different things, so a count must not get the decimals of a cost.</param>
    public static IEnumerable<Line> Table(string[] header, IEnumerable<string[]> body, bool endsInText = false, bool mixesUnits = false)
    {
        string[][] rows = [.. body.Prepend(header).Select(row => row.Select(TextFile.Printable).ToArray())];
        for (int column = 1; column < header.Length - (endsInText ? 1 : 0); column++)
        {
            foreach ((int at, string cell) in NumberColumn.Align([.. rows.Skip(1).Select(row => row[column])], !mixesUnits).Index())
                rows[at + 1][column] = cell;
        }

        int[] widths = [.. header.Select((_, column) => rows.Max(row => row[column].Length))];
        string Pad(string text, int column) =>
            endsInText && column == header.Length - 1 ? text
            : column == 0 ? text.PadRight(widths[0])
            : text.PadLeft(widths[column]);
        string Text(string[] row) => $"  {string.Join("  ", row.Select(Pad))}".Replace(NumberColumn.FigureSpace, ' ').TrimEnd();
        return rows.Select((row, at) => new Line(Text(row), at == 0 ? LineKind.Header : LineKind.Row, row));
    }
}
