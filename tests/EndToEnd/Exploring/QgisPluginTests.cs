using System.IO.Compression;
using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Exploring;

/// <summary>The plugin's zip, unpacked into a new profile.</summary>
public sealed class QgisPluginTests : IDisposable
{
    // The wrapper that Debian puts around it adds a flag that it refuses.
    private const string QgisProcess = "qgis_process.bin";
    private readonly TestLab lab = new();

    private Scratch Files => lab.Files;

    private string Plugins => Files["qgis/profiles/default/python/plugins"];

    [SkippableFact]
    public async Task EachAlgorithm_InQgisProcess_GivesTheCommandLinesObjective()
    {
        Install();
        Assert.Equal(0, Qgis("plugins", "enable", "siting").ExitCode);
        string Points(string example, string table) =>
            $"delimitedtext://{new Uri(Tools.Example(example, table)).AbsoluteUri}?type=csv&xField=x&yField=y&crs=EPSG:32633";
        async Task<JsonNode> Agrees(string problem, string algorithm, params string[] values)
        {
            JsonNode found = Run(algorithm, [.. values, $"OUTPUT={Files["out"]}"]);
            Assert.Equal((await Problem.Load(problem).SolveAsync()).Objective, (double)found["OBJECTIVE"]);
            Assert.Equal("optimal", (string)found["STATUS"]);
            return found;
        }

        string district = District.Write(Files).Replace("curve = [[0, 0], [3000, 0.3]]", "weight = 0.01");
        Tools.Run("gdal_translate", "-q", "-of", "HFA", Files["price.tif"], Files["price.img"]);
        Tools.Run("ogr2ogr", "-f", "FlatGeobuf", Files["rivers.fgb"], Files["rivers.geojson"]);
        JsonNode site = await Agrees(
            Files.Write("site.toml", district),
            "site",
            $"FACTORS={Files["price.img"]}",
            $"FACTORS={Files["rivers.fgb"]}",
            "WEIGHTS=1; 0.01",
            "SIZE=9 ha",
            "COMPACTNESS=5",
            $"AVOID={Files["villages.geojson"]}",
            $"AVOID={Files["rivers.fgb"]}",
            "DISTANCES=0.6 km; 100"
        );
        JsonNode cover = await Agrees(
            Tools.Example("clinics"),
            "cover",
            $"DEMAND={Points("clinics", "villages.csv")}",
            "WEIGHT=population",
            $"CANDIDATES={Points("clinics", "candidates.csv")}",
            "CANDIDATE_ID=id",
            "EXISTING=existing",
            "COUNT=14",
            "RADIUS=6 km",
            "COUNT2=3",
            "RADIUS2=18000",
            "BASIC_RADIUS2=7 km"
        );
        await Agrees(
            Tools.Example("libraries"),
            "access",
            $"DEMAND={Points("libraries", "towns.csv")}",
            "WEIGHT=population",
            $"CANDIDATES={Points("libraries", "towns.csv")}",
            "EXISTING=existing",
            "COUNT=6",
            "MAX_DISTANCE=22 km"
        );
        await Agrees(
            Tools.Example("region"),
            "undesirable",
            $"USERS={Points("region", "towns.csv")}",
            "RESIDENTS=residents",
            "WASTE_PER_RESIDENT=0.45",
            $"CANDIDATES={Points("region", "sites.csv")}",
            "FIXED_COST=fixed_cost",
            "CAPACITY=capacity",
            "EXISTING=existing",
            "TRANSPORT_COST=0.0003",
            "MAX_SITES=8",
            "MAX_HAUL=60 km",
            "MIN_SEPARATION=12 km",
            "IMPACT_RADIUS=8 km"
        );
        await Agrees((string)site["PROBLEM"], "solvefile", $"FILE={site["PROBLEM"]}");

        foreach (
            (JsonNode solved, string[] fields) in new (JsonNode, string[])[]
            {
                (site, []),
                (cover, ["ID=id", "LEVEL=level", "EXISTING=existing"]),
            }
        )
        {
            JsonNode valued = Run("evaluate", [$"PROBLEM={solved["PROBLEM"]}", $"PLAN={solved["ANSWER"]}", .. fields]);
            Assert.Equal(((double)solved["OBJECTIVE"], true), ((double)valued["OBJECTIVE"], (bool)valued["VALID"]));
        }
    }

    [SkippableFact]
    public void InAProject_ItTakesSelections_Cancels_Explains_AndRunsInAModel()
    {
        Install();
        JsonNode seen = JsonNode.Parse(
            Tools.RunWithGdal("Exploring/qgis_plugin.py", Plugins, Running.SitingPath, lab.EndlessProblem, Files.Root)
        );
        Assert.Matches("was not found.*archive.*Settings > Options > Processing", (string)seen["missing"]);
        Assert.Matches(@"problem.toml:\d+: level1.radius is ""far"".* It must be", (string)seen["mistake"]);
        Assert.Contains("Proved impossible", (string)seen["impossible"]);
        Assert.Contains("no candidate reaches any point but its own", (string)seen["warning"]);

        // Of the towns of 5, 7 and 100 people, the first two are selected, and are 1 km apart.
        Assert.Equal([12, 100, 12], new[] { seen["selected"], seen["model"], seen["by_road"] }.Select(value => (double)value));
        Assert.Equal(["Ørsted \"<b>\""], seen["open"].AsArray().Select(id => (string)id));
        Assert.Equal("RuleRenderer", (string)seen["loaded"]["facilities"]);
        Assert.Equal(("stopped", true), ((string)seen["cancelled"]["STATUS"], (double)seen["cancelled"]["OBJECTIVE"] > 0));
        Assert.NotNull(seen["loaded"]["facilities, not proved"]);
    }

    public void Dispose() => lab.Dispose();

    private void Install()
    {
        Tools.Find(QgisProcess);
        ZipFile.ExtractToDirectory(
            Tools.Run("python3", Path.Combine(Tools.Repository, "packaging/qgis/make_zip.py"), Files.Root).Output.Trim(),
            Plugins
        );
    }

    private Finished Qgis(params string[] arguments) =>
        lab.Keep(
                new Running(
                    Tools.Find(QgisProcess),
                    arguments,
                    Files.Root,
                    ("QT_QPA_PLATFORM", "offscreen"),
                    ("QGIS_CUSTOM_CONFIG_PATH", Files["qgis"]),
                    ("PATH", $"{Path.GetDirectoryName(Running.SitingPath)}:/usr/bin:/bin")
                )
            )
            .Wait();

    private JsonNode Run(string algorithm, string[] values)
    {
        Finished run = Qgis(["--json", "run", $"siting:{algorithm}", "--", .. values]);
        Assert.True(run.ExitCode == 0, run.Output + run.Errors);
        return run.Json["results"];
    }
}
