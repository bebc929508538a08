using System.Globalization;
using System.Text.RegularExpressions;

namespace Siting.Formats.Toml;

/// <summary>One table of a problem file. Each getter returns null for a missing key, and names the line of a wrong value.</summary>
internal sealed partial class Section
{
    private readonly Dictionary<string, (object Value, int Line)> entries = [];
    private readonly HashSet<string> refused = [];
    private readonly string name;
    private readonly int line;
    private int depth;
    private Section? top;

    internal Section(TomlSource source, string name, int line) => (Source, this.name, this.line) = (source, name, line);

    public TomlSource Source { get; }

    public string File => Source.Path;

    public IEnumerable<string> Keys => entries.Keys;

    private string Heading => Source.Keys.IsList(name) ? $"[[{name}]]" : $"[{TextFile.Printable(name)}]";

    public bool Has(string key) => entries.ContainsKey(key);

    /// <summary>The file and line of a key, or of this table if the key is missing.</summary>
    public string PlaceOf(string key) => $"{File}:{(entries.TryGetValue(key, out (object Value, int Line) entry) ? entry.Line : line)}";

    public InputException Error(string key, string cause, string cure) => new(PlaceOf(key), cause, cure);

    public InputException Missing(string key, string example) => Error(key, $"{FullName(key)} is missing.", $"Add it, as in: {example}");

    public InputException Wrong(string key, string expected) =>
        Error(
            key,
            $"{FullName(key)} is {Show(entries[key].Value)}.",
            $"It must be {expected}.{(entries[key].Value is string text && DecimalComma().IsMatch(text) ? " Write decimals with a point, not a comma." : "")}"
        );

    /// <summary>Notes any other key as a mistake, since a misspelt rule would silently give the answer to another question.</summary>
    public void Allow(params string[] known)
    {
        foreach (InputException unknown in Unknown(known))
            Source.Faults.Add(unknown);
    }

    /// <summary>A message for each other key, once.</summary>
    public IEnumerable<InputException> Unknown(params string[] known) =>
        entries
            .Keys.Except(known)
            .Where(refused.Add)
            .Select(unknown =>
                Error(
                    unknown,
                    $"unknown key {TextFile.Quote(unknown)}{(name == "" ? "" : $" in {Heading}")}.",
                    (
                        (unknown is ['-', ..] ? "If the - marks a line to delete, delete it." : null)
                        ?? Source.Keys.HomeOf(top ?? this, name, unknown)
                        ?? $"Did you mean \"{Spelling.Nearest(unknown, known)}\"?"
                    ) + $" The keys here are {string.Join(", ", known)}."
                )
            );

    public string? Text(string key) =>
        Raw(key) switch
        {
            null => null,
            string { Length: > 0 } text => text,
            _ => throw Wrong(key, "text in quotes"),
        };

    public string? Choice(string key, params string[] choices) =>
        Raw(key) switch
        {
            null => null,
            string text when choices.Contains(text) => text,
            _ => throw Wrong(key, string.Join(" or ", choices.Select(choice => $"\"{choice}\""))),
        };

    public double? Number(string key, double least = double.MinValue) =>
        Raw(key) switch
        {
            null => null,
            double number when Math.Abs(number) <= Limits.Setting && number >= least => number,
            double number when double.IsFinite(number) && number >= least => throw Wrong(key, $"of a size up to {Limits.Setting:0e0}"),
            string text when double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out _) => throw Wrong(
                key,
                "a number, without quotes"
            ),
            string text when NumberWithUnit().IsMatch(text) => throw HasUnit(key),
            _ => throw Wrong(key, least == double.MinValue ? "a number" : $"a number, {least} or more"),
        };

    /// <summary>A number, or a length or a time such as "5 km".</summary>
    public Quantity? Quantity(string key, double least = double.MinValue) =>
        Raw(key) is string text && NumberWithUnit().IsMatch(text)
            ? Formats.Quantity.Parse(text) is { } given && given.Number >= least
                ? given
                : throw Wrong(
                    key,
                    $"a number{(least == 0 ? ", 0 or more," : ",")} or one with a unit in quotes: m, km, ft, yd, mi, s, min or h"
                )
            : Number(key, least) is { } number
                ? new Quantity(number)
                : null;

    /// <summary>The same, in the unit of the data that it is compared with.</summary>
    /// <param name="unit">Null if the data does not say.</param>
    /// <param name="cure">How to make the data say.</param>
    public double? Measure(string key, Unit? unit, double least = double.MinValue, string cure = "") =>
        Quantity(key, least) is { } given ? given.In(unit) ?? throw Unrelated(key, unit, cure) : null;

    public InputException Unrelated(string key, Unit? unit, string cure = "") =>
        Error(
            key,
            $"{FullName(key)} is {Show(entries[key].Value)}, but what it is compared with {(unit is null ? "has no known unit" : unit.IsTime ? "is a time" : "is a length")}.",
            (
                unit is null
                    ? $"Write a plain number in the data's own unit. {cure}"
                    : $"Give a {(unit.IsTime ? "time" : "length")}. {cure}"
            ).TrimEnd()
        );

    public bool? Flag(string key) =>
        Raw(key) switch
        {
            null => null,
            bool flag => flag,
            _ => throw Wrong(key, "true or false"),
        };

    public double[]? Numbers(string key) =>
        Raw(key) switch
        {
            null => null,
            List<object> { Count: > 0 } items when items.TrueForAll(item => item is double number && Math.Abs(number) <= Limits.Setting) =>
            [
                .. items.Cast<double>(),
            ],
            _ => throw Wrong(key, "a list of numbers, such as [1, 6]"),
        };

    public int? Whole(string key, int least) =>
        Raw(key) switch
        {
            null => null,
            string text when NumberWithUnit().IsMatch(text) => throw HasUnit(key),
            var value => AsWhole(value, least) ?? throw Wrong(key, $"a whole number, {least} or more"),
        };

    /// <summary>A share written as "10%", as 0.1.</summary>
    public decimal? Percentage(string key) =>
        Raw(key) switch
        {
            null => null,
            string text
                when text.Trim() is [.. var digits, '%']
                    && decimal.TryParse(digits.Trim(), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out decimal percent)
                    && percent <= 1_000_000 => percent / 100,
            _ => throw Wrong(key, "a percentage in quotes, such as \"10%\""),
        };

    /// <summary>An existing file, relative to the problem file.</summary>
    public string? Path(string key)
    {
        if (Text(key) is not { } written)
            return null;
        string folder = System.IO.Path.GetDirectoryName(File) ?? "";
        if (
            System.IO.Path.Combine(folder, written.TrimEnd('/')) is var database
            && database.EndsWith(".gdb", StringComparison.OrdinalIgnoreCase)
            && Directory.Exists(database)
        )
            throw Error(
                key,
                $"{FullName(key)} names a file geodatabase, which is not read.",
                $"Convert it: {GdalCommands.ToGeoPackage(database)}"
            );
        string path = Locate(folder, written)
            ?? throw Error(
                key,
                $"{FullName(key)} names {TextFile.Printable(System.IO.Path.Combine(folder, written))}, and there is no such file.",
                "Check the name. Paths are relative to the problem file."
            );
        Source.AddInput(path);
        return path;
    }

    public Section? Table(string key) =>
        Raw(key) switch
        {
            null => null,
            Section section => section,
            _ => throw Wrong(key, $"a table, written [{FullName(key)}]"),
        };

    public IReadOnlyList<Section> Tables(string key) =>
        Raw(key) switch
        {
            null => [],
            List<object> items when items.TrueForAll(item => item is Section) => [.. items.Cast<Section>()],
            _ => throw Wrong(key, $"a list of tables, each written [[{FullName(key)}]]"),
        };

    internal static int? AsWhole(object value, int least) =>
        value is double number && double.IsInteger(number) && number >= least && number <= int.MaxValue / 2 ? (int)number : null;

    internal object? Raw(string key) => entries.TryGetValue(key, out (object Value, int Line) entry) ? entry.Value : null;

    internal void Set(string key, object value, int atLine) => entries[key] = (value, atLine);

    internal Section NewChild(string key, int atLine) =>
        depth < Limits.Nesting
            ? new(Source, FullName(key), atLine) { depth = depth + 1, top = top ?? this }
            : throw new InputException(
                $"{File}:{atLine}",
                $"tables are nested over {Limits.Nesting} deep.",
                "No key needs more than three."
            );

    internal Section Descend(string key, int atLine)
    {
        if (!Has(key))
            Set(key, NewChild(key, atLine), atLine);
        return Raw(key) is List<object> and [.., Section last] ? last : Table(key)!;
    }

    internal Section Append(string key, int atLine)
    {
        if (Raw(key) is not List<object> items)
            Set(key, items = [], atLine);
        items.Add(NewChild(key, atLine));
        return (Section)items[^1];
    }

    [GeneratedRegex("[0-9],[0-9]")]
    private static partial Regex DecimalComma();

    [GeneratedRegex(@"^\s*[-+]?[0-9][0-9.,]{0,20}\s*[\p{L}%°]")]
    private static partial Regex NumberWithUnit();

    // Windows finds a file in any case and with either slash, so a study made there may name it so.
    private static string? Locate(string folder, string written)
    {
        string exact = System.IO.Path.Combine(folder, written),
            slashed = System.IO.Path.Combine(folder, written.Replace('\\', '/'));
        return Array.Find([exact, slashed], System.IO.File.Exists)
            ?? (InAnyCase(slashed) is { } alike && System.IO.File.Exists(alike) ? alike : null);
    }

    private static string? InAnyCase(string path)
    {
        const int LongestPath = 1000;
        if (path.Length > LongestPath)
            return null;
        if (path == "" || System.IO.Path.Exists(path))
            return path;
        if (
            System.IO.Path.GetDirectoryName(path) is not { } written
            || InAnyCase(written) is not { } parent
            || !Directory.Exists(parent is "" ? "." : parent)
        )
            return null;
        return
            Directory
                .EnumerateFileSystemEntries(parent is "" ? "." : parent, "*", new EnumerationOptions())
                .Select(entry => System.IO.Path.GetFileName(entry))
                .Where(entry => entry.Equals(System.IO.Path.GetFileName(path), StringComparison.OrdinalIgnoreCase))
                .ToArray()
                is [var only]
            ? System.IO.Path.Combine(parent, only)
            : null;
    }

    private static string Show(object value) =>
        value switch
        {
            string text => TextFile.Quote(text),
            double number => number.ToString(CultureInfo.InvariantCulture),
            bool flag => flag ? "true" : "false",
            List<object> items => $"[{string.Join(", ", items.Take(6).Select(Show))}]",
            Section => "a table",
            _ => "a date or time",
        };

    private InputException HasUnit(string key) =>
        Error(
            key,
            $"{FullName(key)} is {Show(entries[key].Value)}.",
            $"Write a plain number, without quotes or a unit{(Source.Keys.UnitOf(key) is { } unit ? $", in {unit}" : "")}."
        );

    private string FullName(string key) => name == "" ? key : $"{name}.{key}";
}
