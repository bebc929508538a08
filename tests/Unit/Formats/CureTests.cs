using Siting.Formats;
using Siting.Studies.Problems;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

/// <summary>A refusal gives the cure that fits the mistake.</summary>
public sealed class CureTests : InputTests
{
    private const string Site = "model = 'site'\nsite.cells = 2\n",
        Factor = "[[factor]]\nraster = 'land.asc'\n",
        Road = "[[factor]]\nlayer = 'road'\n",
        Cover = "model = 'cover'\ndemand = 'towns.csv'\n";

    [Theory]
    [InlineData(Site + "layers.road = { raster = 'roads.geojson' }\n" + Road, "p.toml:3", "is a vector file", "distance_to", "or vector")]
    [InlineData(Site + "[[factor]]\nraster = 'roads.geojson'", "p.toml:4", "is a vector file")]
    [InlineData(Site + "mask = 'roads.geojson'\n" + Factor, "p.toml:3", "is a vector file", "[[exclude]]")]
    [InlineData(Site + "grid = 'roads.geojson'\n" + Factor, "p.toml:3", "is a vector file", "boundary")]
    [InlineData(Site + "layers.road = { vector = 'land.asc' }\n" + Factor + Road, "p.toml:3", "is a raster")]
    [InlineData(Cover + "weight = 'pop'", "p.toml:3", "It belongs under [columns].")]
    [InlineData(Cover + "radius = 5", "under [level1] or under [level2]")]
    [InlineData(Site + "overlap = true\n" + Factor, "p.toml:3", "It belongs under [results].")]
    [InlineData(Site + Factor + "count = 3", "p.toml:5", "under [site] or under [results]")]
    [InlineData(Site + Factor + "mask = 'land.asc'", "at the top, before the first table")]
    [InlineData(Site + "[factor]\nraster = 'land.asc'\n[factor]\nraster = 'land.asc'", "p.toml:5", "Write [[factor]]")]
    [InlineData(Site + Factor + "[factor]\nraster = 'land.asc'", "p.toml:5", "Write [[factor]]")]
    [InlineData(Cover + "[level1]\ncount = 1\n[level1]\nradius = 5", "p.toml:5", "under one [level1]")]
    [InlineData(
        Site + "layers.road = { raster = 'land.asc' }\n" + Road + "max_value = '300 m'",
        "p.toml:6",
        "a plain number",
        "no known unit"
    )]
    [InlineData(Site + "site.max_half_perimeter = '300m'\n" + Factor, "a plain number", "in sides of a cell")]
    public void AMistakeInAProblem_GetsItsOwnCure(string problem, params string[] parts)
    {
        Files.Grid("land.asc", "1 2", "3 4");
        Files.Write("roads.geojson", "{}");
        Files.Write("towns.csv", "id,x,y\nA,0,0");
        Refused(() => Read(problem), parts);
    }

    [Theory]
    [InlineData("", "this is a folder")]
    [InlineData("elevation.tif", "not a problem file")]
    [InlineData("elevation.img", "not a problem file")]
    public void AFolderOrADataFile_LeadsToTheProblemFile(string name, string cause)
    {
        Save("elevation.tif", [73, 73, 42, 0, 8, 0]);
        Save("elevation.img", [69, 72, 1, 0]);
        string Message() => Assert.Single(Assert.Throws<InputException>(() => ProblemFile.Read(Files[name])).Messages);
        Says(Message(), cause, "siting init");
        string problem = Files.Write("problem.toml", "");
        Says(Message(), cause, $"Did you mean {problem}?");
    }
}
