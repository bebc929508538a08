using Tomlyn;
using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Siting.Formats.Toml;

/// <summary>Turns Tomlyn's syntax tree into sections that remember the line of every key.</summary>
internal static class TomlReader
{
    public static Section Read(TomlSource source)
    {
        DocumentSyntax document = Parse(source.Path, TomlSlips.WithPathsEscaped(source.Text.ReplaceLineEndings("\n")), source.Keys);
        var root = new Section(source, "", 1);
        foreach (KeyValueSyntax pair in document.KeyValues)
            Add(root, pair);
        foreach (TableSyntaxBase table in document.Tables)
        {
            string[] names = Names(table.Name!);
            int line = table.Span.Start.Line + 1;
            Section parent = names[..^1].Aggregate(root, (section, name) => section.Descend(name, line));
            Section section = table is TableArraySyntax ? parent.Append(names[^1], line) : parent.Descend(names[^1], line);
            foreach (KeyValueSyntax pair in table.Items)
                Add(section, pair);
        }

        return root;
    }

    private static DocumentSyntax Parse(string path, string text, IKeyGuide keys)
    {
        string[] lines = text.Split('\n');
        InputException Invalid(int line, string message)
        {
            (string cause, string cure) = TomlSlips.Explain(lines.ElementAtOrDefault(line) ?? "")
                ?? TomlSlips.ExplainRepeat(lines, line, keys)
                ?? (
                    $"this is not valid TOML ({TextFile.Printable(message.Length > 160 ? message[..160] : message).TrimEnd('.', ' ')}).",
                    "Write each key once, as key = value, with text in quotes, decimals with a point, and paths with / or in 'single quotes'."
                );
            return new InputException($"{path}:{line + 1}", cause, cure);
        }

        DocumentSyntax document;
        try
        {
            document = SyntaxParser.Parse(text, path, validate: true);
        }
        catch (TomlException error)
        {
            throw Invalid((error.Line ?? 1) - 1, error.Message);
        }

        // After its first error the parser may lose its way, so a later one counts only if its line shows a usual slip.
        var faults = new Faults();
        foreach (
            DiagnosticMessage error in document
                .Diagnostics.Where(message => message.Kind == DiagnosticMessageKind.Error)
                .OrderBy(message => message.Span.Start.Line)
                .DistinctBy(message => message.Span.Start.Line)
        )
        {
            int line = error.Span.Start.Line;
            if (!faults.Any || TomlSlips.Explain(lines.ElementAtOrDefault(line) ?? "") is not null)
                faults.Add(Invalid(line, error.Message));
        }

        faults.ThrowIfAny();
        return document;
    }

    private static void Add(Section section, KeyValueSyntax pair)
    {
        string[] names = Names(pair.Key!);
        int line = pair.Key!.Span.Start.Line + 1;
        section = names[..^1].Aggregate(section, (parent, name) => parent.Descend(name, line));
        section.Set(names[^1], Convert(pair.Value!, section, names[^1], line), line);
    }

    private static object Convert(ValueSyntax value, Section parent, string key, int line)
    {
        switch (value)
        {
            case ArraySyntax array:
                return array.Items.Select(item => Convert(item.Value!, parent, key, line)).ToList();
            case InlineTableSyntax table:
                Section section = parent.NewChild(key, line);
                foreach (InlineTableItemSyntax item in table.Items)
                    Add(section, item.KeyValue!);
                return section;
            default:
                return value switch
                {
                    StringValueSyntax text => text.Value ?? "",
                    IntegerValueSyntax whole => (double)whole.Value,
                    FloatValueSyntax number => number.Value,
                    BooleanValueSyntax flag => flag.Value,
                    _ => value,
                };
        }
    }

    public static string[] Names(KeySyntax key) => [Name(key.Key), .. key.DotKeys.Select(dotted => Name(dotted.Key))];

    private static string Name(BareKeyOrStringValueSyntax? key) =>
        (key is BareKeySyntax bare ? bare.Key?.Text : (key as StringValueSyntax)?.Value) ?? "";
}
