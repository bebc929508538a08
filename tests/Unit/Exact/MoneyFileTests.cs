using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.Exact;

public sealed class MoneyFileTests : IDisposable
{
    private const string Site = "model = 'site'\n[site]\ncells = 2\ncompactness = 0\n[[factor]]\nraster = 'land.asc'\n";
    private readonly Scratch files = new();

    [Theory]
    [InlineData("site-cents")]
    [InlineData("site-total")]
    [InlineData("front-cents")]
    public async Task ACent_Counts(string name) =>
        AssertRight(
            name,
            JsonNode.Parse(
                (await Problem.Load(Path.Combine(Tools.Repository, "tests", "Fixtures", "money", name, "problem.toml")).SolveAsync()).Json
            )
        );

    [Theory]
    [InlineData("max_total = 2000000000000.02", true)]
    [InlineData("max_total = 2000000000000.01", false)]
    [InlineData("min_total = 2000000000000.02", true)]
    [InlineData("min_total = 2000000000000.03", false)]
    public void TheEvaluatorAndTheSearch_AgreeOnATotalToTheCent(string limit, bool isKept)
    {
        files.Grid("land.asc", "1000000000000.01 1000000000000.01");
        string problem = files.Write("problem.toml", Site + limit);
        Finished evaluated = Running.Siting("evaluate", problem, files.Write("plan.json", """{"cells": [[0, 0], [0, 1]]}"""));
        Assert.Equal(isKept ? (0, 0) : (3, 3), (evaluated.ExitCode, Running.Siting("solve", problem, "--json").ExitCode));
    }

    [Fact]
    public async Task WithoutAStep_TheToleranceIsStated()
    {
        files.Grid("land.asc", "3333.3333333333335 6666.666666666667 7777.777777777777");
        Answer answer = await Problem.Parse(Site, files.Root).SolveAsync();
        Assert.Equal(
            (Status.Optimal, 0.00011, 0.00011),
            (answer.Status, answer.Tolerance, (double)JsonNode.Parse(answer.Json)["tolerance"])
        );
        Assert.Contains("tolerance of 0.00011", answer.Summary);
        answer.WriteTo(files["out"]);
        Assert.Contains("tolerance of 0.00011", File.ReadAllText(files["out/report.html"]));
    }

    [SkippableTheory]
    [InlineData("0.1 0.2 0.3", "-ot Float32")]
    [InlineData("1 2 3", "-ot Int16 -a_scale 0.1")]
    public async Task CellsOfAGeoTiff_CountAsTheDecimalsThatAGisShows(string cells, string options)
    {
        Tools.Run("gdal_translate", [.. options.Split(' '), files.Grid("land.asc", cells), files["land.tif"]]);
        Answer answer = await Problem.Parse(Site.Replace(".asc", ".tif") + "max_total = 0.3\nmax_value = 0.2", files.Root).SolveAsync();
        Assert.Equal((0.3, 0), (answer.Objective, answer.Tolerance));
    }

    [Fact]
    public async Task WasteTimesARateTimesADistance_IsExact_AndFillsASiteToTheBrim()
    {
        files.Write("users.csv", "id,x,y,residents\na,0.4,0.5,1\nb,0.1,0.4,2\n");
        files.Write("sites.csv", "id,x,y,fixed_cost,capacity\ns,0.1,0.1,0.07,0.3\n");
        const string Keys = "waste_per_resident = 0.1\ntransport_cost = 1.1\nmax_haul = 0.5\nimpact_radius = 0.3";
        Answer answer = await Problem
            .Parse($"model = 'undesirable'\nusers = 'users.csv'\ncandidates = 'sites.csv'\n{Keys}", files.Root)
            .SolveAsync();
        Assert.Equal((0.191, 0, 0), (answer.Objective, answer.Tolerance, answer.Front[0].Impact));
    }

    public void Dispose() => files.Dispose();

    internal static void AssertRight(string name, JsonNode result)
    {
        Assert.Equal(("optimal", 0), ((string)result["status"], (double)result["tolerance"]));
        JsonArray solutions = result["solutions"].AsArray();
        if (name == "front-cents")
            Assert.Contains((230159013.42, 1153), solutions.Select(plan => ((double)plan["cost"], (double)plan["impact"])));
        else if (name == "site-cents")
            Assert.Equal(100000040.46, (double)result["objective"]);
        else
            Assert.InRange((double)solutions[0]["factors"]["r"], 0, 2e9);
    }
}
