using Tomlyn.Parsing;
using Tomlyn.Syntax;

namespace Siting.Formats.Problems;

/// <summary>Turns Tomlyn's syntax tree into sections that remember the line of every key.</summary>
internal static class TomlReader
{
    public static Section Read(ProblemSource source)
    {
        (string path, string text) = source;
        DocumentSyntax document = SyntaxParser.Parse(text.ReplaceLineEndings("\n"), path, validate: true);
        if (document.HasErrors)
        {
            DiagnosticMessage first = document.Diagnostics.First(message => message.Kind == DiagnosticMessageKind.Error);
            string cause = TextFile.Printable(first.Message.Length > 160 ? first.Message[..160] : first.Message).TrimEnd('.', ' ');
            throw new InputException(
                $"{path}:{first.Span.Start.Line + 1}",
                $"this is not valid TOML ({cause}).",
                "Write each key once, as key = value, with text in quotes, decimals with a point, and paths with / or in 'single quotes'."
            );
        }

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

    private static string[] Names(KeySyntax key) => [Name(key.Key), .. key.DotKeys.Select(dotted => Name(dotted.Key))];

    private static string Name(BareKeyOrStringValueSyntax? key) =>
        (key is BareKeySyntax bare ? bare.Key?.Text : (key as StringValueSyntax)?.Value) ?? "";
}
