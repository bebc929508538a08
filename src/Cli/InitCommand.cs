using System.CommandLine;
using System.Text.Json.Nodes;
using Siting.Formats;
using Siting.Library.Hosting.Services;

namespace Siting.Cli;

/// <summary>Writes one of the examples, which are built into the program.</summary>
internal sealed class InitCommand : Command
{
    private const string ProblemName = "problem.toml",
        SchemaName = "problem.schema.json";

    private readonly Argument<string> model =
            new("MODEL") { Description = "The question to start from. roads is cover, on a road network and a population raster." },
        folder = new("DIR") { Description = "The folder to write. Nothing in it is overwritten." };
    private readonly Option<bool> json = Flags.Json();

    public InitCommand()
        : base("init", "Write a commented problem file with its data, which solves as it stands.")
    {
        Arguments.Add(model.AcceptOnlyFromAmong(Embedded.Subfolders("examples/")));
        Arguments.Add(folder);
        Options.Add(json);
        SetAction(Run);
    }

    private static void Write(string folder, Dictionary<string, byte[]> files)
    {
        if (files.Keys.Select(name => Path.Combine(folder, name)).FirstOrDefault(Path.Exists) is { } taken)
            throw new InputException(taken, "this exists already, so nothing was written.", "Name a new folder.");
        try
        {
            Directory.CreateDirectory(folder);
            foreach ((string name, byte[] content) in files)
                File.WriteAllBytes(Path.Combine(folder, name), content);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new InputException(folder, $"nothing can be written here ({error.Message.TrimEnd('.')}).", "Name another folder.");
        }
    }

    private void Run(ParseResult parsed)
    {
        string target = parsed.GetRequiredValue(folder),
            problem = Path.Combine(target, ProblemName);
        Dictionary<string, byte[]> files = Embedded.Folder($"examples/{parsed.GetRequiredValue(model)}/");

        // Editors take this line as the schema to complete and check the keys by.
        files[ProblemName] = [.. "#:schema ./problem.schema.json\n"u8, .. files[ProblemName]];
        files[SchemaName] = Embedded.File(SchemaName);
        Write(target, files);
        if (parsed.GetValue(json))
        {
            JsonOutput.Print(
                new()
                {
                    ["problem"] = problem,
                    ["files"] = new JsonArray([.. files.Keys.Order().Select(name => (JsonNode)Path.Combine(target, name))]),
                }
            );
            return;
        }

        Console.WriteLine($"Wrote to {target}: {string.Join(", ", files.Keys.Order())}.");
        Console.WriteLine($"Now run: siting solve {CommandWords.ForThisSystem(problem)}");
    }
}
