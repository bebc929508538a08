using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Siting.Library;
using Siting.Tests.Support;
using Tomlyn;
using Tomlyn.Model;

namespace Siting.Tests.Unit.Promises;

public sealed partial class SchemaTests : IDisposable
{
    private const string Site = "model = 'site'\nsite.cells = 2\n",
        Factor = "[[factor]]\nraster = 'land.asc'\n",
        Cover = "model = 'cover'\n",
        Undesirable = "model = 'undesirable'\n";
    private readonly Scratch files = new();

    public SchemaTests()
    {
        files.Grid("land.asc", "1 2 3", "4 5 6");
        files.Write("a.osm", "");
        files.Write("a.shp", "");
    }

    // A reader that meets an unknown key lists the keys that it knows there.
    [Theory]
    [InlineData("site", Site + "zzz = 1\n" + Factor)]
    [InlineData("site.site", Site + "site.zzz = 1\n" + Factor)]
    [InlineData("site.factor", Site + Factor + "zzz = 1")]
    [InlineData("site.grid", Site + Factor + "[grid]\nzzz = 1")]
    [InlineData("site.layers.*", Site + Factor + "[[factor]]\nlayer = 'a'\n[layers.a]\nzzz = 1")]
    [InlineData("site.exclude", Site + Factor + "[[exclude]]\nzzz = 1")]
    [InlineData("site.weights", Site + Factor + "[weights]\nzzz = 1")]
    [InlineData("site.two_stage", Site + Factor + "[two_stage]\nzzz = 1")]
    [InlineData("site.results", Site + Factor + "[results]\nzzz = 1", Site + Factor + "[results]\nnoninferior = true\nzzz = 1")]
    [InlineData("site.scenario", Site + Factor + "[[scenario]]\nzzz = 1")]
    [InlineData("site.sensitivity", Site + Factor + "[sensitivity]\nzzz = 1")]
    [InlineData("cover", Cover + "zzz = 1")]
    [InlineData("cover.columns", Cover + "columns.zzz = 1")]
    [InlineData("cover.level1", Cover + "level1.zzz = 1")]
    [InlineData("cover.level2", Cover + "level2.zzz = 1")]
    [InlineData("cover.network", Cover + "network = { roads = 'a.osm', zzz = 1 }", Cover + "network = { roads = 'a.shp', zzz = 1 }")]
    [InlineData("access", "model = 'access'\nzzz = 1")]
    [InlineData("undesirable", Undesirable + "zzz = 1")]
    [InlineData("undesirable.columns", Undesirable + "columns.zzz = 1")]
    public void ProblemSchema_HasTheKeysThatTheReaderKnows(string table, params string[] problems)
    {
        string model = table.Split('.')[0];
        IEnumerable<string> inSchema = Schemas
                .Keys(Schemas.Node("problem")["definitions"][model], model)
                .Where(key => key.Path[..key.Path.LastIndexOf('.')] == table)
                .Select(key => key.Path[(table.Length + 1)..]),
            known = problems.SelectMany(problem =>
                KnownKeys()
                    .Match(Assert.Throws<BadInputException>(() => Problem.Parse(problem, files.Root)).Message)
                    .Groups[1]
                    .Value.Split(", ")
            );
        Assert.Equal(known.Distinct().Order(), inSchema.Order());
    }

    [Theory]
    [InlineData("landfill", "")]
    [InlineData("landfill", "[results]\ncount = 2")]
    [InlineData("landfill", "[[scenario]]\nname = 'flat'\nweights = { slope = 9 }")]
    [InlineData("landfill", "[results]\ncount = 2\n[sensitivity]\nshares = '5%'", false)]
    [InlineData("clinics", "")]
    [InlineData("clinics", "[columns]\nid = 4", false)]
    [InlineData("libraries", "")]
    [InlineData("roads", "")]
    [InlineData("six-towns", "")]
    public async Task Schemas_AcceptWhatTheProgramAcceptsAndWrites(string example, string more, bool isValid = true)
    {
        string text = $"{File.ReadAllText(Tools.Example(example))}\n{more}",
            folder = Tools.Example(example, "");
        Assert.Equal(isValid, Schemas.Accepts("problem", JsonSerializer.SerializeToNode(TomlSerializer.Deserialize<TomlTable>(text))));
        if (!isValid)
        {
            Assert.Throws<BadInputException>(() => Problem.Parse(text, folder));
            return;
        }

        Answer answer = await Problem.Parse(text, folder).SolveAsync();
        JsonNode result = JsonNode.Parse(answer.Json),
            schema = Schemas.Node("result");
        Assert.True(Schemas.Accepts("result", result));
        static IEnumerable<string> Undescribed(JsonNode value, JsonNode table) =>
            value.AsObject().Select(field => field.Key).Where(field => table["properties"][field] is null);
        Assert.Empty(Undescribed(result, schema));
        Assert.Empty(Undescribed(result["search"], schema["properties"]["search"]));
        Assert.Empty(Undescribed(result["solutions"][0], schema["definitions"][(string)result["model"]]));
    }

    public void Dispose() => files.Dispose();

    [GeneratedRegex(@"""zzz"".*The keys here are (.*)\.")]
    private static partial Regex KnownKeys();
}
