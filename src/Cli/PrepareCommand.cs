using System.CommandLine;
using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Studies.Results;

namespace Siting.Cli;

internal sealed class PrepareCommand : Command
{
    private readonly Argument<string> problem = Flags.Problem();
    private readonly Option<string> output = new("--out")
    {
        Description = "Folder for the files.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<bool> json = Flags.Json();

    public PrepareCommand()
        : base("prepare", "Write a site problem's rasters, or the trips by a network, without solving.")
    {
        Arguments.Add(problem);
        Options.Add(output);
        Options.Add(json);
        SetAction(Run);
    }

    private void Run(ParseResult parsed)
    {
        Preparation done = DataFiles.Prepare(
            parsed.GetRequiredValue(problem),
            parsed.GetRequiredValue(output),
            Program.Warn,
            Console.Error.WriteLine
        );
        if (parsed.GetValue(json))
        {
            done.Found.Facts.Insert(0, "files", new JsonArray([.. done.Paths.Select(file => (JsonNode)file)]));
            JsonOutput.Print(done.Found.Facts);
            return;
        }

        foreach (Line line in done.Found.Lines)
            Console.WriteLine(line.Text);
        Console.WriteLine($"Wrote {string.Join(", ", done.Paths)}.");
    }
}
