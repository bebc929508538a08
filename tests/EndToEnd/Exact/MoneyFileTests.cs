using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Exact;

public sealed class MoneyFileTests : IDisposable
{
    private const string Site = "model = 'site'\n[site]\ncells = 2\ncompactness = 0\n[[factor]]\nraster = 'land.asc'\n";
    private readonly Scratch files = new();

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

    [SkippableTheory]
    [InlineData("0.1 0.2 0.3", "-ot Float32")]
    [InlineData("1 2 3", "-ot Int16 -a_scale 0.1")]
    public async Task CellsOfAGeoTiff_CountAsTheDecimalsThatAGisShows(string cells, string options)
    {
        Tools.Run("gdal_translate", [.. options.Split(' '), files.Grid("land.asc", cells), files["land.tif"]]);
        Answer answer = await Problem.Parse(Site.Replace(".asc", ".tif") + "max_total = 0.3\nmax_value = 0.2", files.Root).SolveAsync();
        Assert.Equal((0.3, 0), (answer.Objective, answer.Tolerance));
    }

    public void Dispose() => files.Dispose();
}
