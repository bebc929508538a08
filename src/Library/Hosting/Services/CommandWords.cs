using System.Text.RegularExpressions;

namespace Siting.Library.Hosting.Services;

/// <summary>Makes any text one word of a command, by each reader's own rules.</summary>
internal static partial class CommandWords
{
    public static string ForThisSystem(string word) => OperatingSystem.IsWindows() ? ForWindows(word) : ForShell(word);

    public static string ForShell(string word) => Plain().IsMatch(word) ? word : $"'{word.Replace("'", @"'\''")}'";

    /// <summary>Backslashes count double only before a quote, the closing one included.</summary>
    public static string ForWindows(string word) =>
        Plain().IsMatch(word) ? word : $"\"{BeforeAQuote().Replace(word, "$1$1$2").Replace("\"", "\\\"")}\"";

    /// <summary>Even in quotes, systemd expands % and $.</summary>
    public static string ForSystemd(string word)
    {
        static string Escaped(char letter) =>
            letter switch
            {
                '\\' or '"' => $"\\{letter}",
                '%' or '$' => $"{letter}{letter}",
                < ' ' => $"\\x{(int)letter:x2}",
                _ => $"{letter}",
            };
        return Plain().IsMatch(word) ? word : $"\"{string.Concat(word.Select(Escaped))}\"";
    }

    [GeneratedRegex(@"^[\w@./:=-]+\z")]
    private static partial Regex Plain();

    [GeneratedRegex(@"(\\+)(""|\z)")]
    private static partial Regex BeforeAQuote();
}
