using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Models.Undesirable;

public sealed class UndesirableFileTests : IDisposable
{
    private const string Towns = "id,x,y,residents,waste\na,0,0,10,6\nb,500,0,20,7\n";
    private readonly Scratch files = new();

    [Fact]
    public void TheSixTowns_GiveThePapersSevenPlans()
    {
        JsonArray plans = Running.Siting("solve", Tools.Example("six-towns"), "--json", "--out", files["out"]).Json["solutions"].AsArray();
        Assert.Equal((7, (9680.46, 1_192_758), (22_682.41, 208_895)), (plans.Count, Point(plans[0]), Point(plans[^1])));
        Assert.Equal((8, 43), (File.ReadAllLines(files["out/front.csv"]).Length, File.ReadAllLines(files["out/assignments.csv"]).Length));
    }

    [Fact]
    public void TheSixTowns_WithACostIncrease_GiveThePapersPlan()
    {
        foreach (string file in Directory.GetFiles(Tools.Example("six-towns", "")))
            files.Write(Path.GetFileName(file), File.ReadAllText(file).Replace("# max_cost", "max_cost"));
        JsonNode result = Running.Siting("solve", files["problem.toml"], "--json").Json;
        Assert.Equal(
            ((11_955.01, 707_529), 707_529.0, 707_529.0),
            (Point(Assert.Single(result["solutions"].AsArray())), (double)result["objective"], (double)result["bound"])
        );
    }

    [Fact]
    public void TheRegionalExample_IsProved() =>
        Assert.StartsWith("Proved: these are all", Running.Siting("solve", Tools.Example("region"), "--out", files["out"]).Output);

    [Theory]
    [InlineData("s,0,0,1,7\nt,1,0,1,5", "", 3, "Capacity is short by 1")]
    [InlineData("s,0,0,1,6\nt,1,0,1,6\nu,2,0,1,6", "", 3, "The user \"b\" fits in no site")]
    [InlineData("s,0,0,1,7\nt,1,0,1,7", "min_separation = 2", 3, "Separation leaves too little room")]
    [InlineData("s,0,0,1,70", "max_haul = 499", 3, "\"b\" has no candidate in reach")]
    [InlineData("s,0,0,1,7\nt,1,0,-4,7", "", 2, "sites.csv:3: fixed_cost is \"-4\". It must be 0 or more.")]
    [InlineData("s,0,0,1,70", "max_cost_increase = '5%'", 2, "impact_radius is missing")]
    [InlineData("s,0,0,1,7\nt,2,0,1,7", "min_separation = 2", 0, "Proved optimal")]
    public void ImpossibleOrBadProblems_SayWhy(string sites, string keys, int exitCode, string words)
    {
        files.Write("towns.csv", Towns);
        files.Write("sites.csv", $"id,x,y,fixed_cost,capacity\n{sites}\n");
        Finished run = Running.Siting(
            "solve",
            files.Write("p.toml", $"model = 'undesirable'\nusers = 'towns.csv'\ncandidates = 'sites.csv'\ntransport_cost = 1\n{keys}"),
            "--out",
            files["out"]
        );
        Assert.Contains(words, run.Output + run.Errors);
        Assert.Equal(exitCode, run.ExitCode);
    }

    public void Dispose() => files.Dispose();

    private static (double, int) Point(JsonNode plan) => (Math.Round((double)plan["cost"], 2), (int)plan["impact"]);
}
