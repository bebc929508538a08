using System.CommandLine;
using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Studies.Site;

namespace Siting.Cli;

internal sealed class PrepareCommand : Command
{
    private readonly Argument<string> problem = Flags.Problem();
    private readonly Option<string> output = new("--out")
    {
        Description = "Folder for the rasters.",
        HelpName = "DIR",
        Required = true,
    };
    private readonly Option<bool> json = Flags.Json();

    public PrepareCommand()
        : base("prepare", "Write a site problem's mask, score and factors as GeoTIFFs, without solving it.")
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
            JsonOutput.Print(
                new()
                {
                    ["files"] = new JsonArray([.. done.Files.Select(file => (JsonNode)file)]),
                    ["open_cells"] = done.OpenCells,
                    ["rules"] = new JsonArray([
                        .. done.Removed.Select(rule => new JsonObject { ["rule"] = rule.Rule, ["cells"] = rule.Cells }),
                    ]),
                }
            );
            return;
        }

        foreach (string line in done.Lines)
            Console.WriteLine(line);
        Console.WriteLine($"Wrote {string.Join(", ", done.Files)}.");
    }
}
