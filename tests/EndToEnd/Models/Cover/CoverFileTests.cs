using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Models.Cover;

public sealed class CoverFileTests : IDisposable
{
    private const string Towns = "id,x,y,weight\nA,0,0,10\n007,3,4,20\n=C,20,0,7\nD,40,0,1\n";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void Solve_TwoLevels_WritesWhoIsCoveredAndByWhom()
    {
        Finished run = Running.Siting(
            "solve",
            Problem(Towns, "", "count = 1\nradius = 1\n[level2]\ncount = 1\nradius = 18\nlevel1_radius = 5"),
            "--out",
            scratch["out"]
        );
        Assert.All(["37 (97.4%) of 38", "Left out   1 (2.6%) at 1 point", "D (1)"], part => Assert.Contains(part, run.Output));
        JsonNode plan = JsonNode.Parse(File.ReadAllText(scratch["out/result.json"]))["solutions"][0];
        Assert.Equal(("=C", "007"), ((string)plan["level1"][0], (string)plan["level2"][0]));
        Assert.Equal(
            ["id,x,y,level,existing,in_reach,adds", "007,3,4,2,0,37,37", "'=C,20,0,1,0,7,7"],
            File.ReadAllLines(scratch["out/facilities.csv"])
        );
        Assert.Equal("A,0,0,10,1,1,'=C,20,1,007,5", File.ReadAllLines(scratch["out/demand.csv"])[1]);
        Assert.StartsWith("D,40,0,1,0,0,'=C,20,0,007", File.ReadAllLines(scratch["out/demand.csv"])[4]);
    }

    private string Problem(string towns, string more, string? level = null)
    {
        scratch.Write("towns.csv", towns);
        return scratch.Write("p.toml", $"model = 'cover'\ndemand = 'towns.csv'\n{more}\n[level1]\n{level ?? "count = 1\nradius = 5"}\n");
    }
}
