using System.Text.RegularExpressions;

namespace Siting.Formats.Tables;

/// <summary>A row of units, types, tags or a census's labels under a header. It must never be a row of data with words where its numbers should be.</summary>
internal static partial class Subheader
{
    /// <param name="below">Some of the rows after it.</param>
    public static bool IsOne(Row row, Row[] below)
    {
        // The CF conventions give a count the unit 1.
        if (below is [] || row.Cells.Any(cell => IsNumber(cell) && (cell, row[0]) is not ("1", "")))
            return false;
        if (row.Cells.All(cell => cell == "" || (cell[0] == '#' && Tag().IsMatch(cell))))
            return row.Filled > 1 || !below[0].Cells.Any(cell => cell.StartsWith('#'));

        // It has a unit above a column of numbers. Or it names no place, and has words above nothing but such columns.
        (int Column, string Text)[] aboveNumbers =
        [
            .. row.Cells.Index().Where(cell => cell.Item != "" && below.Any(other => IsNumber(other[cell.Index]))),
        ];
        return aboveNumbers.Any(cell => cell.Column > 0 && IsUnit(cell.Text.Trim('(', ')', '[', ']').Split(" (")[0]))
            || (
                aboveNumbers.Length > 0
                && (
                    Table.Fold(row[0]) is "unit" or "units" or "geography" or "string"
                    || (row[0] == "" && !row.Cells.Contains("1") && aboveNumbers.Length == row.Filled && below[0][0] != "")
                )
            );
    }

    private static bool IsNumber(string cell) =>
        cell.TrimStart('-', '+', '.', '\u2212') is [>= '0' and <= '9', ..] rest
        && !rest.Any(letter => char.IsLetter(letter) && letter is not ('e' or 'E'));

    // A capital letter by itself is a census's mark for a number that is withheld.
    private static bool IsUnit(string cell) =>
        cell is not [>= 'A' and <= 'Z']
        && (cell is ['°', ..] or "%" or "€" or "$" or "£" || Unit.Named(cell) is not null || OtherUnit().IsMatch(Table.Fold(cell)));

    [GeneratedRegex(
        "^((decimal)?deg(rees?)?(east|north|e|n)?|dd|number|count|pers(ons?)?|people|residents|inh(abitants)?|households|(t|kg|tonnes|tons|m3|k?(eur|usd|gbp|chf))((per|p)?(yr|year|a|day|d))?|ha|km2)$"
    )]
    private static partial Regex OtherUnit();

    // As in the Humanitarian Exchange Language: #population+total
    [GeneratedRegex(@"^#[a-z][a-z0-9_]*(\s*\+\w+)*$")]
    private static partial Regex Tag();
}
