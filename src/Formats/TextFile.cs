using System.Text;

namespace Siting.Formats;

/// <summary>Reads text as editors and spreadsheets save it: UTF-8, -16 or -32, with or without a mark, or else Windows-1252.</summary>
internal static class TextFile
{
    /// <exception cref="InputException">It is missing, locked or too long.</exception>
    public static string Read(string path, int mostBytes = Limits.TextBytes) => InputException.Reading(path, () =>
        {
            using FileStream file = FileStart.Open(path);
            if (file.Length > mostBytes)
                throw new InputException(
                    path,
                    $"it has {file.Length / 1e6:N0} MB, and the limit for such a file is {mostBytes / 1e6:N0} MB.",
                    "Check that it is the right file. Clip it to the study area, or save a grid as GeoTIFF."
                );
            Limits.CheckMemory(path, 3 * file.Length);
            byte[] bytes = GC.AllocateUninitializedArray<byte>((int)file.Length);
            file.ReadExactly(bytes);
            return Decode(bytes);
        });

    /// <summary>A user's text, cut short and without control characters, for a message.</summary>
    public static string Quote(ReadOnlySpan<char> text) => $"\"{Printable(text.Length > 40 ? $"{text[..40]}..." : text.ToString())}\"";

    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));

    public static string Decode(ReadOnlySpan<byte> bytes)
    {
        Encoding encoding = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode,
            _ => Encoding.UTF8,
        };
        while (bytes.StartsWith(encoding.Preamble))
            bytes = bytes[encoding.Preamble.Length..];
        if (encoding is UTF8Encoding && !System.Text.Unicode.Utf8.IsValid(bytes))
            encoding = CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

        // DOS programs end a file with Ctrl-Z.
        return encoding.GetString(bytes).TrimEnd('\u001A');
    }
}
