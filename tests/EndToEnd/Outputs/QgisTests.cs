using System.Text.Json.Nodes;
using Siting.Studies.Problems;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Outputs;

public sealed class QgisTests : InputTests
{
    [SkippableFact]
    public async Task AMovedStudy_OpensOverItsInputs_WithNamesAsText()
    {
        const string Name = "Côte d'Or \\ <b>&";
        District.Features(Files, "farms.geojson", "EPSG:32633", (Name, "Point", District.At(5, 5)), ("Other", "Point", District.At(5, 15)));
        string escaped = Name.Replace("\\", "\\\\");
        string report =
            $"[results]\ncount = 2\noverlap = false\n[report]\ntitle = '{Hostile.Name}'\ncontext = [{{ vector = 'farms.geojson', label = 'name', name = \"{escaped}\", where = {{ name = \"{escaped}\" }} }}]";
        await Deliver(Read(District.Write(Files, report)));
        using var moved = new Scratch();
        Directory.Move(Files.Root, moved["study"]);
        Directory.CreateDirectory(Files.Root);

        JsonNode seen = Render(moved["study/out/project.qgs"], moved["study/out/sites.gpkg"], moved["study/out/sites.tif"]);
        Assert.Equal(Hostile.Name, (string)seen["title"]);
        Assert.Equal(
            ["sites", "ranks", Name, "village", "river", "price"],
            seen["layers"].AsArray().Select(layer => (string)layer["name"])
        );
        Assert.Equivalent(new[] { Name, District.Village, "Long River", "Site 1", "Site 2" }, Texts(seen["labels"]), strict: true);
        Assert.Equal(["Other sites", "Site 1"], Texts(seen["alone"][0]["rules"]));
        Assert.Equal("singlebandpseudocolor", (string)seen["alone"][1]["renderer"]);
        Assert.InRange((double)seen["extent"][0], District.West - 500, District.West);
    }

    [SkippableTheory]
    [InlineData("clinics", "New hospital", "Oakmere")]
    [InlineData("libraries", "New facility", "Kingsgate")]
    [InlineData("region", "Open site, plan 1", "Northdale pit")]
    public async Task APlan_OpensWithItsStyles(string example, string rule, string label)
    {
        await Deliver(ProblemFile.Read(Tools.Example(example)));
        JsonNode seen = Render(Files["out/project.qgs"], Files["out/plan.gpkg|layername=facilities"]);
        Assert.Contains(rule, Texts(seen["alone"][0]["rules"]));
        Assert.Contains(label, Texts(seen["labels"]));
        Assert.DoesNotContain("Oakdale pit", Texts(seen["labels"]));
    }

    [SkippableFact]
    public async Task PlacesOnBothSidesOfTheDateLine_AreAllInView()
    {
        Files.Write("towns.csv", "id,lon,lat,weight\nWest,178.4,-18.1,5\nEast,-178.8,-17.2,5");
        await Deliver(Read("model = 'cover'\ndemand = 'towns.csv'\nlevel1 = { count = 2, radius = 1000 }"));
        Assert.Equal(["East", "West"], Texts(Seen(Files["out/project.qgs"])["labels"]));
    }

    private static string[] Texts(JsonNode list) => [.. list.AsArray().Select(text => (string)text)];

    private JsonNode Seen(string project, params string[] alone)
    {
        Tools.Need(Directory.Exists("/usr/lib/python3/dist-packages/qgis"), "QGIS for Python");
        return JsonNode.Parse(Tools.RunWithGdal("Outputs/qgis_render.py", [project, Files["project.png"], .. alone]));
    }

    private JsonNode Render(string project, params string[] alone)
    {
        JsonNode seen = Seen(project, alone);
        Assert.Equal("EPSG:32633", (string)seen["system"]);
        Assert.All(seen["layers"].AsArray(), layer => Assert.Equal((true, "EPSG:32633"), ((bool)layer["valid"], (string)layer["system"])));
        return seen;
    }
}
