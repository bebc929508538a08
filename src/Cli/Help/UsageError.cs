using System.CommandLine;
using Siting.Formats;

namespace Siting.Cli.Help;

/// <summary>Says what is wrong with a command line. After a misspelt word, the parser blames what follows from it.</summary>
internal static class UsageError
{
    /// <summary>The words that lead to a command, each with a space after it.</summary>
    public static string Path(Command command) =>
        command.Parents.FirstOrDefault() is Command parent ? $"{Path(parent)}{command.Name} " : "";

    public static string Explain(ParseResult parsed, IReadOnlyList<string> words)
    {
        Command command = parsed.CommandResult.Command;
        if (command is RootCommand && words is [[not '-', ..] first, ..])
            return $"{TextFile.Quote(first)} is no command. "
                + (
                    first.EndsWith(".toml", StringComparison.OrdinalIgnoreCase)
                        ? $"Did you mean: siting solve {first}"
                        : $"Did you mean \"{Spelling.Nearest(first, command.Subcommands.Select(known => known.Name))}\"?"
                );
        if (command.Subcommands.Count > 0 && command is not RootCommand)
            return $"{Path(command)}must be followed by one of: {string.Join(", ", command.Subcommands.Select(next => next.Name))}.";
        string[] flags = [.. command.Options.Select(option => option.Name), "--help"];
        return
            words.Select(word => word.Split('=', ':')[0]).FirstOrDefault(word => word is ['-', '-', _, ..] && !flags.Contains(word))
                is { } flag
            ? $"{TextFile.Quote(flag)} is no flag of {command.Name}. The nearest is {Spelling.Nearest(flag, flags)}."
            : parsed.Errors[0].Message;
    }
}
