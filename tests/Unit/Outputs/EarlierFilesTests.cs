using Siting.Studies.Problems;
using Siting.Studies.Results;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Outputs;

public sealed class EarlierFilesTests : InputTests
{
    public EarlierFilesTests()
    {
        Files.Grid("land.asc", "1 2", "3 4");
        Files.Write("towns.csv", "id,x,y\nA,0,0");
    }

    [Fact]
    public async Task AnotherProblemsFiles_MoveAside_AndNoneIsLost()
    {
        for (int round = 0; round < 2; round++)
        {
            await Write(ReadSite("land.asc"));
            await Write(ReadCover("towns.csv"));
        }

        Assert.Equal(["demand.csv", "facilities.csv", "plan.gpkg", "project.qgs", "report.html", "result.json"], In("out"));
        Assert.Equal(["sites-2.tif", "sites.tif"], In("out/previous").Where(name => name.EndsWith(".tif", StringComparison.Ordinal)));
        Says(Warnings[0], "moved an earlier run's sites.csv, sites.gpkg, sites.qml, sites.tif", "previous");
    }

    [Fact]
    public async Task AUsersFile_AChangedOne_AndAnInput_Stay()
    {
        await Write(ReadCover("towns.csv"));
        Files.Write("out/frequency.tif", "mine");
        Files.Write("out/demand.csv", "changed");
        await Write(ReadSite("land.asc"));
        Assert.Equal(["facilities.csv", "plan.gpkg"], In("out/previous"));
        Says(Warnings[0], "demand.csv is no part of this result");

        await Write(ReadCover("out/sites.csv"));
        Assert.Contains("sites.csv", In("out"));
        Assert.DoesNotContain("sites.tif", In("out"));
    }

    [Fact]
    public async Task AnInputWithAnOutputsName_IsNotWrittenOver()
    {
        string demand = Files.Write("out/demand.csv", "id,x,y\nA,0,0");
        await Write(ReadCover("out/demand.csv"));
        Assert.Equal("id,x,y\nA,0,0", File.ReadAllText(demand));
        Says(Assert.Single(Warnings), "is an input", "demand-2.csv");
    }

    [Fact]
    public async Task WithoutAnAnswer_TheEarlierOneMovesWhole()
    {
        await Write(ReadSite("land.asc"));
        await Write(ReadSite("land.asc", "site.cells = 5"));
        Assert.Equal(["result.json"], In("out"));
        Assert.Equal(
            ["project.qgs", "report.html", "result.json", "sites.csv", "sites.gpkg", "sites.qml", "sites.tif"],
            In("out/previous")
        );
    }

    [Fact]
    public async Task Prepare_MovesOnlyItsOwnRasters()
    {
        await Write(ReadSite("land.asc"));
        Preparation.Write(Files["p.toml"], Files["out"], Warnings.Add, _ => { });
        ReadSite(Files.Grid("soil.asc", "1 2", "3 4"));
        Preparation.Write(Files["p.toml"], Files["out"], Warnings.Add, _ => { });
        Assert.Equal(["land.qml", "land.tif"], In("out/previous"));
    }

    private async Task Write(IStudy study) => new ResultFolder(Files["out"], Warnings.Add).Write(await Solve(study));

    private string[] In(string folder) =>
        [.. Directory.GetFiles(Files[folder]).Select(Path.GetFileName).Where(name => name[0] != '.').Order(StringComparer.Ordinal)];
}
