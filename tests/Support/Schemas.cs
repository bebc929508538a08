using System.Text.Json.Nodes;
using Json.Schema;

namespace Siting.Tests.Support;

/// <summary>The JSON Schemas of problem files and results.</summary>
internal static class Schemas
{
    public static JsonNode Node(string kind) => JsonNode.Parse(Text(kind));

    public static bool Accepts(string kind, JsonNode document) => JsonSchema.FromText(Text(kind)).Evaluate(document).IsValid;

    /// <summary>Every key of a table and of the tables within it. A table that users name is called *.</summary>
    public static IEnumerable<(string Path, JsonNode Key)> Keys(JsonNode table, string path) =>
        table["properties"] is JsonObject keys
            ? keys.SelectMany(key => Keys(key.Value, $"{path}.{key.Key}").Prepend(($"{path}.{key.Key}", key.Value)))
        : table["items"] is JsonObject item ? Keys(item, path)
        : table["additionalProperties"] is JsonObject named ? Keys(named, $"{path}.*")
        : [];

    private static string Text(string kind) => File.ReadAllText(Path.Combine(Tools.Repository, "schemas", $"{kind}.schema.json"));
}
