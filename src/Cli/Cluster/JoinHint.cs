using System.CommandLine;
using Siting.Library.Hosting.Services;

namespace Siting.Cli.Cluster;

/// <summary>What a suggested command must end in to reach the same cluster. It never holds the token.</summary>
internal static class JoinHint
{
    public static string Of(ParseResult parsed) =>
        Of(parsed.GetValue<string?>("--join"), Environment.GetEnvironmentVariable(ClusterFlags.JoinVariable));

    /// <param name="given">With --join.</param>
    /// <param name="usual">The default from the environment.</param>
    public static string Of(string? given, string? usual) =>
        given switch
        {
            _ when usual is { Length: > 0 } && (given ?? usual) == usual => "",
            ['@', ..] => $" --join {Quoted(given)}",
            _ => " --join JOIN",
        };

    /// <summary>As one word of a command. PowerShell takes a bare @ for its own.</summary>
    public static string Quoted(string word) => OperatingSystem.IsWindows() ? $"\"{word}\"" : CommandWords.ForShell(word);
}
