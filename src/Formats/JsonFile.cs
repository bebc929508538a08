using System.Text.Json;
using System.Text.RegularExpressions;

namespace Siting.Formats;

internal static partial class JsonFile
{
    /// <summary>Takes comments and trailing commas, which people add by hand.</summary>
    /// <exception cref="InputException">It is no JSON. The message shows where.</exception>
    public static JsonDocument Parse(string path)
    {
        // A name that was cut in the middle of an emoji parses, and then fails wherever it is read.
        string text = Escape().Replace(TextFile.Read(path), escape => escape.Groups["half"].Success ? @"\uFFFD" : escape.Value);
        try
        {
            return JsonDocument.Parse(
                text,
                new JsonDocumentOptions
                {
                    AllowTrailingCommas = true,
                    CommentHandling = JsonCommentHandling.Skip,
                    MaxDepth = Limits.Nesting,
                }
            );
        }
        catch (JsonException error)
        {
            int line = (int)(error.LineNumber ?? 0),
                start = 0;
            for (int passed = 0; passed < line; passed++)
                start = text.IndexOf('\n', start) + 1;
            ReadOnlySpan<char> rest = text.AsSpan((int)Math.Min(start + (error.BytePositionInLine ?? 0), text.Length)).Trim();
            throw rest.IsEmpty
                ? new InputException($"{path}:{line + 1}", "this is not valid JSON: it ends too soon.", "It may be cut off: copy it again.")
                : new InputException(
                    $"{path}:{line + 1}",
                    $"this is not valid JSON at {TextFile.Quote(rest)}.",
                    $"It must be one object, nested at most {Limits.Nesting} deep, with text in straight double quotes and decimals with a point."
                );
        }
    }

    [GeneratedRegex(@"\\(\\|ud[89ab]..\\ud[c-f]..|(?<half>ud[89a-f]..))", RegexOptions.IgnoreCase)]
    private static partial Regex Escape();
}
