using System.Text.RegularExpressions;

namespace Siting.Formats.Toml;

/// <summary>What people type into a problem file that TOML does not allow.</summary>
internal static partial class TomlSlips
{
    /// <summary>
    /// Doubles the backslashes of a path that was pasted from Windows. TOML would refuse most of them, and turn the one in
    /// "data\towns.csv" into a tab.
    /// </summary>
    public static string WithPathsEscaped(string text) =>
        QuotedPath()
            .Replace(text, path => ProperEscape().Replace(path.Value, "").Contains('\\') ? path.Value.Replace(@"\", @"\\") : path.Value);

    /// <summary>Makes such paths valid, and leaves every letter at its place.</summary>
    public static string WithPathsSlashed(string text) => QuotedPath().Replace(text, path => path.Value.Replace('\\', '/'));

    /// <summary>The likely cause of a syntax error on a line, and its cure. Null if it is none of the usual ones.</summary>
    public static (string Cause, string Cure)? Explain(string line) =>
        line.Split('#')[0] switch
        {
            { Length: > 1000 } => null,
            var code when code.TrimStart() is ['+' or '-', ..] and [_, not (>= '0' and <= '9'), ..] => (
                $"this line starts with {code.TrimStart()[0]}.",
                "If that marks a change, leave the sign out, or delete a line that is marked -."
            ),
            var code when code.Any("“”„‘’«»".Contains) => (
                "this line has a word processor's curly quotes.",
                "Type them again as \" in a text editor."
            ),
            var code when code.AsSpan().ContainsAny("\u00A0\u202F\u200B\u3000\uFEFF") => (
                "this line has an invisible character, such as a no-break space.",
                "Type it again in a text editor."
            ),
            var code when NumberWithComma().Match(code) is { Success: true } number => (
                $"{number.Groups["number"].Value} has a comma.",
                "Write decimals with a point, as in 0.5, and thousands without a separator."
            ),
            var code when BareText().Match(code) is { Success: true } bare => (
                $"{TextFile.Quote(bare.Groups["text"].Value)} is not in quotes.",
                "Put text in quotes. Write true and false in small letters, and numbers without a unit."
            ),
            _ => null,
        };

    /// <summary>The same for a table's header that an earlier line has too.</summary>
    public static (string Cause, string Cure)? ExplainRepeat(string[] lines, int line, IKeyGuide keys)
    {
        static string TableOf(string text) => Header().Match(text).Groups["name"].Value;
        string table = TableOf(lines.ElementAtOrDefault(line) ?? "");
        if (table == "" || !lines.Take(line).Any(earlier => TableOf(earlier) == table))
            return null;
        return (
            $"[{table}] is written more than once.",
            keys.IsList(table) ? $"Write [[{table}]], with two brackets, above each one." : $"Put all its keys under one [{table}]."
        );
    }

    [GeneratedRegex(@"^\s*\[\[?\s*(?<name>[A-Za-z0-9_.]{1,40})\s*\]\]?\s*(#|$)")]
    private static partial Regex Header();

    [GeneratedRegex("""(?<==[ \t]{0,40})"[^"\n]{1,1000}\.[A-Za-z]{2,7}"(?=[ \t]*($|[,}#\r]))""", RegexOptions.Multiline)]
    private static partial Regex QuotedPath();

    [GeneratedRegex(@"\\(\\|u[0-9A-Fa-f]{4})")]
    private static partial Regex ProperEscape();

    [GeneratedRegex(@"=\s*(?<number>[-+]?[0-9.]{1,20},[0-9][0-9.,]{0,20})\s*($|[,}]|\s\w)")]
    private static partial Regex NumberWithComma();

    [GeneratedRegex("""^[^="']+=\s*(?!(true|false|inf|nan|[-+0-9._eE]+)\s*$)(?<text>[^\s="'\[{][^"']*?)\s*$""")]
    private static partial Regex BareText();
}
