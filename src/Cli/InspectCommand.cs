using System.CommandLine;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Library;
using Siting.Studies.Results;

namespace Siting.Cli;

internal sealed class InspectCommand : Command
{
    private readonly Argument<string> file = new("FILE") { Description = "A raster, a vector file or a table." };
    private readonly Option<int?> band = Flags.Parsed<int>("--band", "N", "Of a raster. Default: 1.", "a whole number from 1", text =>
        int.TryParse(text, out int number) && number > 0 ? number : null
    );
    private readonly Option<string?> table = new("--table") { Description = "The layer of a GeoPackage.", HelpName = "NAME" };
    private readonly Option<bool> json = Flags.Json();

    public InspectCommand()
        : base("inspect", "Say how a file is read.")
    {
        Arguments.Add(file);
        foreach (Option option in new Option[] { band, table, json })
            Options.Add(option);
        SetAction(parsed =>
        {
            JsonObject facts = DataFiles.Inspect(
                parsed.GetRequiredValue(file),
                parsed.GetValue(band) ?? 1,
                parsed.GetValue(table),
                Program.Warn
            );
            if (parsed.GetValue(json))
                JsonOutput.Print(facts);
            else
                foreach (Line line in Lines(facts))
                    Console.WriteLine(line);
        });
    }

    private static string Shown(JsonNode? value) =>
        value is JsonArray list ? string.Join(", ", list.Select(Shown)) : TextFile.Printable(value?.ToString() ?? "-");

    private static IEnumerable<Line> Lines(JsonObject facts)
    {
        foreach ((string name, JsonNode? value) in facts.Where(fact => fact.Key != "fields"))
            yield return $"  {name.Replace('_', ' '),-13}{Shown(value)}";
        if (facts["fields"] is not JsonArray { Count: > 0 } fields)
            yield break;
        yield return "";
        foreach (
            Line line in Words.Table(
                ["Column", "Type", "Can serve as", "Empty", "Least", "Greatest"],
                fields.Select(field => field!.AsObject().Select(fact => Shown(fact.Value)).ToArray()),
                mixesUnits: true
            )
        )
            yield return line;
    }
}
