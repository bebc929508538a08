using System.CommandLine;

namespace Siting.Cli.Help;

/// <summary>Prints one of some files that are built into the program.</summary>
internal sealed class PrintCommand : Command
{
    private PrintCommand(string name, string description, Argument<string> choice, Func<string, string> fileOf)
        : base(name, description)
    {
        Arguments.Add(choice);
        SetAction(parsed =>
        {
            using Stream output = Console.OpenStandardOutput();
            output.Write(Embedded.File(fileOf(parsed.GetRequiredValue(choice))));
        });
    }

    public static PrintCommand Schema() =>
        new(
            "schema",
            "Print the JSON Schema of problem files or of results.",
            new Argument<string>("KIND").AcceptOnlyFromAmong("problem", "result"),
            kind => $"{kind}.schema.json"
        );

    public static PrintCommand Completion() =>
        new(
            "completion",
            "Print the script that completes commands and flags in a shell.",
            new Argument<string>("SHELL").AcceptOnlyFromAmong("bash", "zsh", "fish", "powershell"),
            shell => $"completion.{shell}"
        );
}
