using System.CommandLine;
using System.Globalization;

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
        Parsed(
            "--time-limit",
            "90s|10m|2h",
            "Stop after this long, with the best answer and its gap.",
            "a time such as 90s, 10m or 2h, up to 45 days",
            ParseDuration
        );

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

    private static TimeSpan? ParseDuration(string text)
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
        return ParseNumber(digits) * unit is > 0 and <= 45 * 86_400 and var seconds ? TimeSpan.FromSeconds(seconds) : null;
    }
}
