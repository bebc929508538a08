using System.CommandLine;
using System.Reflection;
using System.Text.Json.Nodes;
using Siting.Cli;
using Siting.Tests.Support;

namespace Siting.Tests.Promises;

/// <summary>What users write programs against. A line may be added to a snapshot, but a released one never changes or goes.</summary>
public class SnapshotTests
{
    [Fact]
    public void PublicClasses_AreAsReleased()
    {
        const BindingFlags Own = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
        static string Parameters(MemberInfo member) =>
            member is MethodBase method
                ? string.Concat(method.GetParameters().Select(parameter => $" {parameter.Name}{(parameter.IsOptional ? "?" : "")}"))
                : "";
        Compare(
            "classes",
            ArchitectureTests
                .Assemblies.SelectMany(assembly => assembly.GetExportedTypes())
                .SelectMany(type =>
                    type.GetMembers(Own)
                        .Where(member => member is not PropertyInfo)
                        .Select(member => $"{type}: {member}{Parameters(member)}")
                        .Append($"{type} is {type.BaseType}")
                )
                .Select(line => line.Replace("System.", "").Replace("Siting.Library.", "").Replace("Collections.Generic.", ""))
        );
    }

    [Fact]
    public void CommandsAndFlags_AreAsReleased() =>
        Compare(
            "commands",
            new SitingCommand().Subcommands.SelectMany(command =>
                command
                    .Options.Select(option => $"{command.Name} {option.Name} {Takes(option.Arity)}{(option.Required ? ", required" : "")}")
                    .Concat(command.Arguments.Select((argument, at) => $"{command.Name} #{at + 1} {argument.Name} {Takes(argument.Arity)}"))
                    .Append(command.Name)
            )
        );

    // SchemaTests holds the schemas to what the program reads and writes.
    [Theory]
    [InlineData("problem", "problem-keys")]
    [InlineData("result", "result-fields")]
    public void KeysAndFields_AreAsReleased(string kind, string snapshot)
    {
        JsonNode schema = Schemas.Node(kind);
        IEnumerable<(string Path, JsonNode Key)> keys = schema["definitions"]
            .AsObject()
            .SelectMany(model => Schemas.Keys(model.Value, model.Key))
            .Concat(Schemas.Keys(schema, kind));
        Compare(
            snapshot,
            keys.SelectMany(key =>
                (key.Key["enum"]?.AsArray().Select(choice => $"{key.Path} = {choice}") ?? []).Append(
                    $"{key.Path} {key.Key["type"]?.ToJsonString().Replace("\"", "")}".TrimEnd()
                )
            )
        );
    }

    [Fact]
    public async Task OtherCommandsFieldsAndRoutes_AreAsReleased()
    {
        using var lab = new TestLab();
        string problem = lab.Files["site/problem.toml"];
        lab.StartSeed("--threads", "1", "--web-port", "0");
        List<string> lines = [];
        JsonNode Note(string name, Finished run)
        {
            lines.AddRange(Fields(run.Json, name));
            return run.Json;
        }

        Note("init", Running.Siting("init", "site", lab.Files["site"], "--json"));
        Note("prepare", Running.Siting("prepare", problem, "--out", lab.Files["prepared"], "--json"));
        Note("inspect raster", Running.Siting("inspect", lab.Files["site/soil.tif"], "--json"));
        Note("inspect vector", Running.Siting("inspect", lab.Files["site/roads.geojson"], "--json"));
        Note("inspect table", Running.Siting("inspect", Tools.Example("region", "sites.csv"), "--json"));
        Note("evaluate", Running.Siting("evaluate", problem, lab.Files["site/proposal.geojson"], "--json"));
        string job = (string)Note("solve --detach", lab.Run("solve", problem, "--detach", "--json"))["id"];
        lab.Run("result", job, "--wait", "--json");
        Note("status", lab.Run("status", "--json"));

        var dashboard = new Uri(File.ReadAllText(lab.Files["seed/dashboard.txt"]).Trim());
        using var client = new HttpClient(new HttpClientHandler { UseProxy = false });
        foreach (string route in new[] { "/", "/api/state", "/jobs/{id}/report", "/jobs/{id}/map", "/metrics", "/healthz" })
        {
            using HttpResponseMessage page = await client.GetAsync(new Uri(dashboard, route.Replace("{id}", job) + dashboard.Query));
            lines.Add($"GET {route} {(int)page.StatusCode} {page.Content.Headers.ContentType.MediaType}");
            if (route == "/metrics")
                lines.AddRange(
                    (await page.Content.ReadAsStringAsync()).Split('\n').Where(line => line.StartsWith("# TYPE", StringComparison.Ordinal))
                );
        }

        Compare("other-outputs", lines);
    }

    private static string Takes(ArgumentArity arity) =>
        $"takes {arity.MinimumNumberOfValues} to {Math.Min(99, arity.MaximumNumberOfValues)}";

    private static IEnumerable<string> Fields(JsonNode value, string path) =>
        value switch
        {
            JsonObject fields => fields.SelectMany(field => Fields(field.Value, $"{path}.{field.Key}").Append($"{path}.{field.Key}")),
            JsonArray items => items.SelectMany(item => Fields(item, path + "[]")),
            _ => [],
        };

    private static void Compare(string name, IEnumerable<string> lines)
    {
        string path = Path.Combine(Tools.Repository, "tests", "Promises", $"{name}.txt");
        string[] released = File.ReadAllLines(path),
            now = [.. lines.Distinct().Order(StringComparer.Ordinal)];
        Assert.True(
            released.Except(now).ToArray() is [],
            $"These were released, and must keep working:\n{string.Join('\n', released.Except(now))}"
        );
        if (Environment.GetEnvironmentVariable("SITING_ADD_PROMISES") is not null)
            File.WriteAllLines(path, released = now);
        Assert.True(
            now.Except(released).ToArray() is [],
            $"To promise these for good, run again with SITING_ADD_PROMISES=1:\n{string.Join('\n', now.Except(released))}"
        );
    }
}
