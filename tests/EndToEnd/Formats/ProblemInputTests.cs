using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Formats;

public sealed class ProblemInputTests : InputTests
{
    // Turkish has a decimal comma and a dotless i, and Swedish another minus sign.
    [Theory]
    [InlineData("tr_TR.UTF-8")]
    [InlineData("sv_SE.UTF-8")]
    public void TheMachinesCulture_ChangesNothing(string culture)
    {
        Files.Write("towns.csv", "ID,LONGITUDE,LATITUDE,WEIGHT\nA,-1.5,2,1200.5\nB,-1.51,2,20.25\nC,20,0,7\n");
        string problem = Files.Write("p.toml", "model = 'cover'\ndemand = 'towns.csv'\n[level1]\ncount = 1\nradius = 1500.5");
        using var run = new Running(
            Running.SitingPath,
            ["solve", problem, "--out", Files["out"]],
            null,
            ("LC_ALL", culture),
            ("DOTNET_SYSTEM_GLOBALIZATION_INVARIANT", "0")
        );
        Says(run.Wait().Output, "1,220.75 (99.4%)");
        Assert.Equal(1220.75, (double)JsonNode.Parse(File.ReadAllText(Files["out/result.json"]))["objective"]);
        Assert.StartsWith("A,-1.5,2,1200.5,1,", File.ReadAllLines(Files["out/demand.csv"])[1]);
    }
}
