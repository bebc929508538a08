using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Cli;

public sealed class SolveTests : IDisposable
{
    private readonly Scratch scratch = new();

    public SolveTests() => scratch.Grid("cost.asc", "1 2 9 9", "3 4 9 -9999", "9 9 8 7.5");

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("min", "cells = 4\ncompactness = 2", 10 + 8, "[[0,0],[0,1],[1,0],[1,1]]")]
    [InlineData("max", "cells = [2, 3]\ncompactness = 1", 27 - 4, "[[0,2],[0,3],[1,2]]")]
    [InlineData("min", "area = '0.1 ha'", 3, "[[0,0],[0,1]]")]
    public void Solve_Json_HoldsTheAnswerAndWritesNoFiles(string goal, string site, double objective, string cells)
    {
        using var running = new Running(Running.SitingPath, ["solve", Problem(site, $"goal = '{goal}'"), "--json"], scratch.Root);
        JsonNode result = running.Wait().Json;
        Assert.Equal(
            ("optimal", objective, objective, 0),
            ((string)result["status"], (double)result["objective"], (double)result["bound"], (double)result["gap"])
        );
        Assert.Equal(cells, result["solutions"][0]["cells"].ToJsonString());
        Assert.Empty(Directory.GetDirectories(scratch.Root));
    }

    [Fact]
    public void Solve_Summary_SpeaksToAPlanner()
    {
        using var running = new Running(Running.SitingPath, ["solve", Problem("cells = 4")], scratch.Root);
        string summary = running.Wait().Output;
        Assert.All(["Proved optimal", "0.36 ha", "240 m", "x 1030, y 2060", "no data in cost  ", "perimeter_slack"], part =>
            Assert.Contains(part, summary)
        );
        Assert.True(File.Exists(scratch["p-result/sites.tif"]) && File.Exists(scratch["p-result/result.json"]));
    }

    [Theory]
    [InlineData("cells = 0", "", "p.toml:4", "1 or more")]
    [InlineData("cells = 4\ncompactnes = 1", "", "p.toml:5", "Did you mean \"compactness\"")]
    [InlineData("cells = 4", "mask = 'gone.tif'", "p.toml:2", "no such file")]
    [InlineData("cells = 4", "mask = 'small.asc'", "cost.asc", "does not line up")]
    [InlineData("cells = 4", "mask = 'cut.asc'", "cut.asc", "the file holds 3")]
    [InlineData("cells = = 4", "", "p.toml:4", "not valid TOML")]
    public void Solve_BadInput_SaysWhereAndLeavesTheEarlierResult(string site, string more, string place, string cause)
    {
        scratch.Grid("small.asc", "1 1", "1 1");
        scratch.Grid("cut.asc", "1 1", "1");
        scratch.Write("out/result.json", "earlier");
        Finished run = Running.Siting("solve", Problem(site, more), "--json", "--out", scratch["out"]);
        Assert.Equal((2, ""), (run.ExitCode, run.Output));
        Assert.All([place, cause], part => Assert.Contains(part, run.Errors));
        Assert.DoesNotContain("   at ", run.Errors);
        Assert.Equal("earlier", File.ReadAllText(scratch["out/result.json"]));
    }

    [Theory]
    [InlineData("cells = 20", "largest connected patch of open land has 11")]
    [InlineData("cells = 9\nmax_half_perimeter = 5", "below 6")]
    [InlineData("cells = 11\nmax_half_perimeter = 7", "compact enough")]
    public void Solve_Impossible_SaysWhy(string site, string reason)
    {
        Finished run = Running.Siting("solve", Problem(site), "--json");
        Assert.Equal((3, "infeasible"), (run.ExitCode, (string)run.Json["status"]));
        Assert.Contains(reason, (string)run.Json["reason"]);
    }

    [SkippableFact]
    public void Solve_CtrlC_WritesTheBestAnswer()
    {
        scratch.RandomGrid("cost.asc", 100, 1);
        using var running = Running.Start("solve", Problem("cells = 300\ncompactness = 0"), "--out", scratch["out"]);
        running.WaitUntilBusy(3);
        running.Signal("INT");
        Assert.Equal(0, running.Wait().ExitCode);
        JsonNode result = JsonNode.Parse(File.ReadAllText(scratch["out/result.json"]));
        Assert.Equal(("stopped", 300), ((string)result["status"], result["solutions"][0]["cells"].AsArray().Count));
        Assert.True((double)result["bound"] < (double)result["objective"]);
    }

    [Fact]
    public void Solve_NoTime_IsNeitherOptimalNorInfeasible()
    {
        scratch.RandomGrid("cost.asc", 300, 1);
        Finished run = Running.Siting("solve", Problem("cells = 30000\ncompactness = 0"), "--json", "--time-limit", "1ms");
        Assert.Equal(("stopped", run.Json["solutions"].AsArray().Count == 0 ? 4 : 0), ((string)run.Json["status"], run.ExitCode));
    }

    [Theory]
    [InlineData("cells = 30\ncompactness = 40")]
    [InlineData("cells = [24, 28]\nmax_half_perimeter = 12")]
    [InlineData("cells = 16\ncompactness = 6.5")]
    public void Solve_WithoutVectorHardware_Agrees(string site)
    {
        scratch.RandomGrid("cost.asc", 45, 2);
        string[] arguments = ["solve", Problem(site), "--json", "--threads", "1"];
        using var scalar = new Running(Running.SitingPath, arguments, null, ("DOTNET_EnableHWIntrinsic", "0"));
        JsonNode expected = scalar.Wait().Json,
            vectorised = Running.Siting(arguments).Json;
        Assert.Equal(
            ("optimal", "optimal", (double)expected["objective"]),
            ((string)expected["status"], (string)vectorised["status"], (double)vectorised["objective"])
        );
    }

    private string Problem(string site, string more = "") =>
        scratch.Write("p.toml", $"model = 'site'\n{more}\n[site]\n{site}\n[[factor]]\nraster = 'cost.asc'\n");
}
