namespace Siting.Transport;

internal static class LogText
{
    /// <summary>A user's text without control characters, which could forge a line of a log or steer a terminal.</summary>
    public static string Printable(string text) => string.Concat(text.Select(letter => char.IsControl(letter) ? ' ' : letter));
}
