using System.Text;

namespace Siting.Formats;

/// <summary>Reads text as editors and spreadsheets save it: UTF-8 or UTF-16, with or without a mark, or else Windows-1252.</summary>
public static class TextFile
{
    public static string Read(string path)
    {
        byte[] bytes = InputException.Reading(path, () => File.ReadAllBytes(path));
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ when System.Text.Unicode.Utf8.IsValid(bytes) => Encoding.UTF8,
            _ => CodePagesEncodingProvider.Instance.GetEncoding(1252)!,
        };
        return encoding.GetString(bytes).TrimStart('\uFEFF');
    }

    /// <summary>A user's text, cut short and without control characters, for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) => $"\"{Printable(text.Length > 40 ? $"{text[..40]}..." : text.ToString())}\"";

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
