using System.Text.RegularExpressions;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Siting.Formats.Toml;

/// <summary>
/// Changes single keys of a valid TOML text, and leaves its comments, order and spacing as they are. A path names tables and keys,
/// and the items of a list by their numbers from 0.
/// </summary>
internal sealed partial class TomlEditor(string text)
{
    /// <summary>Starts each line of a rule that is switched off.</summary>
    private const string OffMark = "# off: ";

    private enum Form
    {
        Header,
        Line,
        Inline,
    }

    public string Text { get; private set; } = text;

    public static string Quoted(string text) =>
        $"\"{string.Concat(text.Select(letter => letter is '"' or '\\' || char.IsControl(letter) ? $"\\u{(int)letter:X4}" : $"{letter}"))}\"";

    public static string WithAllOn(string text) => MarkedStart().Replace(text, "");

    public static bool IsOff(string line) => line.StartsWith(OffMark, StringComparison.Ordinal);

    /// <summary>Whether a rule that is switched off has this name as a value.</summary>
    public bool IsQuotedWhereOff(string name) => Text.Split('\n').Any(line => IsOff(line) && line.Split('"', '\'').Contains(name));

    /// <summary>From 1. Null if there is no such key.</summary>
    public int? LineOf(string[] path) => Find(path) is { } entry ? Text.AsSpan(0, entry.Start).Count('\n') + 1 : null;

    /// <param name="literal">As TOML writes the value. A new key follows the last of its table, which must have one.</param>
    public void Set(string[] path, string literal)
    {
        if (Find(path) is { } entry)
        {
            Replace(entry.ValueStart, entry.End, literal);
            return;
        }

        int depth = path.Length - 1;
        Entry last = Entries()
            .Last(each => each.Form != Form.Header && each.Depth <= depth && each.Path.Length > depth && each.IsUnder(path[..depth]));
        string pair = $"{string.Join('.', path[last.Depth..])} = {literal}";
        if (last.Form == Form.Inline)
            Replace(last.End, last.End, $", {pair}");
        else
            Replace(LineEnd(last.End), LineEnd(last.End), (Text.Contains("\r\n", StringComparison.Ordinal) ? "\r\n" : "\n") + pair);
    }

    public void Remove(string[] path)
    {
        if (Find(path) is not { } entry)
            return;
        if (entry.Form == Form.Inline)
            RemoveInline(entry);
        else
            Replace(LineStart(entry.Start), Text.IndexOf('\n', entry.End) is >= 0 and int end ? end + 1 : Text.Length, "");
    }

    /// <summary>Turns a key or a table into comments. One that shares its line is removed. Either way no other key changes its line.</summary>
    public void SwitchOff(string[] path)
    {
        if (Find(path) is { Form: Form.Inline } inline)
        {
            RemoveInline(inline);
            return;
        }

        IEnumerable<int> starts = Entries()
            .Where(entry => entry.IsUnder(path))
            .SelectMany(entry =>
                Enumerable.Range(entry.Start, entry.End - entry.Start).Where(at => at == entry.Start || Text[at - 1] == '\n')
            )
            .Select(LineStart);
        foreach (int start in starts.Distinct().OrderDescending().ToArray())
            Replace(start, start, OffMark);
    }

    [GeneratedRegex($"^{OffMark}", RegexOptions.Multiline)]
    private static partial Regex MarkedStart();

    private static IEnumerable<Entry> Walk(KeyValueSyntax pair, string[] table, Form form) =>
        Walk(pair.Value!, [.. table, .. TomlReader.Names(pair.Key!)], table.Length, pair.Key!.Span.Start.Offset, form);

    private static IEnumerable<Entry> Walk(ValueSyntax value, string[] path, int depth, int start, Form form)
    {
        IEnumerable<Entry> inner = value switch
        {
            InlineTableSyntax table => table.Items.SelectMany(item => Walk(item.KeyValue!, path, Form.Inline)),
            ArraySyntax list => list.Items.SelectMany(
                (item, at) => Walk(item.Value!, [.. path, $"{at}"], path.Length, item.Value!.Span.Start.Offset, Form.Inline)
            ),
            _ => [],
        };
        return inner.Prepend(new Entry(path, depth, form, start, value.Span.Start.Offset, value.Span.End.Offset + 1));
    }

    private Entry? Find(string[] path) => Entries().Find(entry => entry.Path.SequenceEqual(path));

    private List<Entry> Entries()
    {
        DocumentSyntax document = SyntaxParser.Parse(TomlSlips.WithPathsSlashed(Text), "", validate: false);
        List<Entry> entries = [.. document.KeyValues.SelectMany(pair => Walk(pair, [], Form.Line))];
        Dictionary<string, int> lastOfList = [];
        foreach (TableSyntaxBase table in document.Tables)
        {
            (string[] names, string[] path) = (TomlReader.Names(table.Name!), []);
            foreach ((int at, string name) in names.Index())
            {
                string list = string.Join('\n', path = [.. path, name]);
                if (table is TableArraySyntax && at == names.Length - 1)
                    lastOfList[list] = lastOfList.GetValueOrDefault(list, -1) + 1;
                if (lastOfList.TryGetValue(list, out int item))
                    path = [.. path, $"{item}"];
            }

            int start = table.Name!.Span.Start.Offset;
            entries.Add(new Entry(path, 0, Form.Header, start, start, start + 1));
            entries.AddRange(table.Items.SelectMany(pair => Walk(pair, path, Form.Line)));
        }

        return entries;
    }

    private void RemoveInline(Entry entry)
    {
        ReadOnlySpan<char> after = Text.AsSpan(entry.End).TrimStart(" \t"),
            before = Text.AsSpan(0, entry.Start).TrimEnd(" \t");
        (int start, int end) =
            after is [',', .. var rest] ? (entry.Start, Text.Length - rest.TrimStart(" \t").Length)
            : before is [.., ','] ? (before.Length - 1, entry.End)
            : (entry.Start, entry.End);
        Replace(start, end, string.Concat(Text[start..end].Where(letter => letter is '\r' or '\n')));
    }

    private int LineStart(int at) => Text.AsSpan(0, at).LastIndexOf('\n') + 1;

    private int LineEnd(int at) => Text.IndexOfAny(['\r', '\n'], at) is >= 0 and int end ? end : Text.Length;

    private void Replace(int start, int end, string with) => Text = string.Concat(Text.AsSpan(0, start), with, Text.AsSpan(end));

    /// <param name="Depth">How many steps of its path are those of the table that it is written in.</param>
    private sealed record Entry(string[] Path, int Depth, Form Form, int Start, int ValueStart, int End)
    {
        public bool IsUnder(string[] path) => Path.AsSpan().StartsWith(path);
    }
}
