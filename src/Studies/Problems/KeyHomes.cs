using System.Text.Json.Nodes;
using Siting.Formats.Toml;

namespace Siting.Studies.Problems;

/// <summary>Which table owns which key, by the problem files' schema. It is read only to explain a mistake.</summary>
internal sealed class KeyHomes(IReadOnlyList<IModelFormat> formats) : IKeyGuide
{
    private static readonly Lazy<Home[]> All = new(Read);

    public string? HomeOf(Section root, string table, string key)
    {
        string? model = root.Raw("model") as string;
        Home[] homes = Array.FindAll(All.Value, home => home.Model == model && home.Keys.Contains(key));
        return homes is [] || Array.Exists(homes, home => home.Table == table.Split('.')[0])
            ? null
            : $"It belongs {string.Join(" or ", homes.Select(home => home.Where))}.";
    }

    public string? UnitOf(string key) => formats.Select(format => format.UnitOf(key)).OfType<string>().FirstOrDefault();

    public bool IsList(string table) => Array.Exists(All.Value, home => home.Table == table && home.IsList);

    private static Home[] Read()
    {
        using Stream schema = typeof(KeyHomes).Assembly.GetManifestResourceStream("problem.schema.json")!;
        List<Home> homes = [];
        foreach ((string model, JsonNode? top) in JsonNode.Parse(schema)!["definitions"]!.AsObject())
        {
            void Add(string table, JsonNode? node, string where, bool isList = false)
            {
                if (node is JsonObject && node["properties"] is JsonObject keys)
                    homes.Add(new Home(model, table, where, isList, [.. keys.Select(key => key.Key)]));
            }

            Add("", top, "at the top, before the first table");
            foreach ((string table, JsonNode? node) in top!["properties"]!.AsObject())
            {
                Add(table, node, $"under [{table}]");
                Add(table, node!["items"], $"under [[{table}]]", isList: true);
                Add(table, node["additionalProperties"], $"in an entry of [{table}]");
            }
        }

        return [.. homes];
    }

    private sealed record Home(string Model, string Table, string Where, bool IsList, string[] Keys);
}
