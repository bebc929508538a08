using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Cli;

public sealed class EvaluateTests : IDisposable
{
    private readonly Scratch files = new();

    [Theory]
    [InlineData("plan.csv", "row,column\n0,0\n0,1\n1,1", 0, "meets every rule")]
    [InlineData("plan.json", "{ \"cells\": [[0, 0], [0, 1], [1, 2]] }", 3, "It is in 2 pieces")]
    [InlineData("plan.csv", "row,column\n0,1\n0,2\n1,2", 3, "1 cell excluded by the mask, such as row 0, column 2")]
    [InlineData("plan.csv", "row,column\n1,0\n1,1\n1,2", 3, "total of land is 15, and max_total is 12")]
    [InlineData("plan.json", "{ \"cells\": [[9, 0]] }", 2, "plan.json: row 9, column 0 is outside the grid")]
    public void ASite_IsValuedOrRejectedByName(string name, string plan, int exitCode, string words)
    {
        files.Grid("mask.asc", "1 1 0", "1 1 1");
        files.Grid("land.asc", "1 2 3", "4 5 6");
        string problem = files.Write(
            "p.toml",
            "model = 'site'\nmask = 'mask.asc'\n[site]\ncells = 3\ncompactness = 10\n[[factor]]\nraster = 'land.asc'\nmax_total = 12\n"
        );
        AssertSays(Running.Siting("evaluate", problem, files.Write(name, plan)), exitCode, words);
    }

    [Fact]
    public void ASiteOverCapacity_IsNamed() =>
        AssertSays(
            Running.Siting("evaluate", Tools.Example("region"), files.Write("ids.txt", "Kingsmoor pit\n")),
            3,
            "\"Kingsmoor pit\" is over capacity"
        );

    [Theory]
    [InlineData("landfill", "sites.tif")]
    [InlineData("clinics", "facilities.csv")]
    [InlineData("six-towns", "assignments.csv")]
    public void AnExamplesOwnFiles_AreWorthItsObjective(string example, string file)
    {
        double objective = (double)Running.Siting("solve", Tools.Example(example), "--json", "--out", files.Root).Json["objective"];
        var found = Running.Siting("evaluate", Tools.Example(example), files[file], "--against", files["result.json"], "--json").Json;
        Assert.True((bool)found["valid"]);
        Assert.All([found["objective"], found["against"]["objective"]], value => Assert.Equal(objective, (double)value, 1e-6));
    }

    public void Dispose() => files.Dispose();

    private static void AssertSays(Finished run, int exitCode, string words)
    {
        Assert.Contains(words, run.Output + run.Errors);
        Assert.Equal(exitCode, run.ExitCode);
    }
}
