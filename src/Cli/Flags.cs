using System.CommandLine;
using System.Globalization;
using Siting.Library;

namespace Siting.Cli;

/// <summary>Options whose errors say what was given and what is wanted.</summary>
internal static class Flags
{
    public static Argument<string> Problem() => new("PROBLEM.toml") { Description = "The problem file." };

    public static Option<bool> Json() => new("--json") { Description = "Print one JSON document and nothing else." };

    public static Option<string?> Out() =>
        new("--out") { Description = "Folder for the results. Default: <problem name>-result, or none with --json.", HelpName = "DIR" };

    public static Option<int?> Threads(int least) =>
        Parsed<int>("--threads", "N", "Threads that search. Default: one for each core.", $"a whole number from {least} to 1024", text =>
            int.TryParse(text, CultureInfo.InvariantCulture, out int count) && count >= least && count <= 1024 ? count : null
        );

    public static Option<TimeSpan?> TimeLimit() =>
        Duration("--time-limit", "90s|10m|2h", "Stop after this long, with the best answer and its gap.");

    public static Option<TimeSpan?> Duration(string name, string placeholder, string description, int mostDays = 45) =>
        Parsed(name, placeholder, description, $"a time such as 90s, 10m or 2h, up to {mostDays} days", text =>
            ParseDuration(text, mostDays)
        );

    public static Option<Priority?> Priority(string otherwise) =>
        Choice<Priority>(
            "--priority",
            $"On a cluster, the job's share beside others: 1, 4 or 16 parts. Default: {otherwise}.",
            "low",
            "normal",
            "high"
        );

    /// <param name="words">The enum's members, in lower case.</param>
    public static Option<T?> Choice<T>(string name, string description, params string[] words)
        where T : struct, Enum
    {
        Option<T?> option = Parsed<T>(
            name,
            string.Join('|', words),
            description,
            $"{string.Join(", ", words[..^1])} or {words[^1]}",
            text => words.Contains(text) ? Enum.Parse<T>(text, ignoreCase: true) : null
        );

        // Left alone, an enum's option offers its members' names, with capitals.
        option.CompletionSources.Clear();
        option.CompletionSources.Add(words);
        return option;
    }

    public static Option<double?> Gap() =>
        Parsed<double>(
            "--gap",
            "0.01",
            "Stop once the answer is proved within this share of the optimum.",
            "a share from 0 to below 1, such as 0.01 for 1%",
            text => (text.EndsWith('%') ? ParseNumber(text[..^1]) / 100 : ParseNumber(text)) is >= 0 and < 1 and var share ? share : null
        );

    public static Option<T?> Parsed<T>(string name, string placeholder, string description, string expected, Func<string, T?> parse)
        where T : struct =>
        new(name)
        {
            Description = description,
            HelpName = placeholder,
            CustomParser = result =>
            {
                T? value = parse(result.Tokens[0].Value);
                if (value is null)
                    result.AddError($"{name} is \"{result.Tokens[0].Value}\". It must be {expected}.");
                return value;
            },
        };

    public static double? ParseNumber(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out double number) && double.IsFinite(number)
            ? number
            : null;

    private static TimeSpan? ParseDuration(string text, int mostDays)
    {
        string digits = text.TrimEnd('m', 's', 'h', 'd', 'i', 'n');
        double? unit = text[digits.Length..] switch
        {
            "ms" => 0.001,
            "" or "s" => 1,
            "m" or "min" => 60,
            "h" => 3600,
            "d" => 86_400,
            _ => null,
        };
        return ParseNumber(digits) * unit is > 0 and var seconds && seconds <= mostDays * 86_400.0 ? TimeSpan.FromSeconds(seconds) : null;
    }
}
