using System.Text.Json.Nodes;
using Siting.Geo;
using Siting.Studies.Layers;
using Siting.Studies.Site;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Geo;

public sealed class RecipeTests : IDisposable
{
    private const string Crs = "\"crs\": { \"properties\": { \"name\": \"EPSG:32633\" } }";
    private readonly Scratch files = new();

    [Fact]
    public void AStudyWithOnlyVectors_GetsItsGridFromABoundaryWithAHole()
    {
        files.Write(
            "area.geojson",
            $$"""{ {{Crs}}, "type": "Polygon", "coordinates": [[[0,0],[40,0],[40,30],[0,30],[0,0]], [[10,10],[20,10],[20,20],[10,20],[10,10]]] }"""
        );
        files.Write(
            "wells.geojson",
            $$"""{ {{Crs}}, "features": [{ "properties": { "use": "dry" }, "geometry": { "type": "Point", "coordinates": [35, 5] } }, { "properties": { "use": "wet" }, "geometry": { "type": "Point", "coordinates": [-25, 65] } }] }"""
        );
        Finished run = Prepare(
            "grid = { boundary = 'area.geojson', cell_size = 10 }\nlayers.well = { distance_to = 'wells.geojson', where = { use = ['wet'] } }\n[[exclude]]\nlayer = 'well'\nat_most = 50\n[[factor]]\nlayer = 'well'"
        );
        Assert.Matches(@"the boundary +0\.01 +0\.11\n +well at most 50 +0\.01 +0\.10\n", run.Output);
        Assert.Equal([0, 1, 1, 1, 1, 0, 1, 1, 1, 1, 1, 1], Raster.Read(files["out/mask.tif"]).Values);
        Assert.Equal(60 * Math.Sqrt(2), Raster.Read(files["out/score.tif"]).Values[^1], 1e-9);
    }

    [Theory]
    [InlineData("curve = [[2, 10], [4, 30]]", "10 10 20 30 30 30")]
    [InlineData("rescale = [100, 0]", "100 80 60 40 20 0")]
    [InlineData("classes = { 1 = 7, 2 = 7, 3 = 7, 4 = 7, 5 = 8, 6 = 9 }", "7 7 7 7 8 9")]
    public void Scores_FollowTheirRule(string rule, string expected)
    {
        Prepare($"[[factor]]\nraster = 'land.asc'\n{rule}");
        Assert.Equal(expected, string.Join(' ', Raster.Read(files["out/land.tif"]).Values));
    }

    [Theory]
    [InlineData("[[factor]]\nraster = 'land.asc'\nclasses = { 1 = 7, 2 = 7, 3 = 7, 5 = 1 }", "classes with no score: 4, 6")]
    [InlineData(
        "grid = 'land.asc'\nlayers.far = { distance_to = 'far.geojson' }\n[[factor]]\nlayer = 'far'",
        "far.geojson: it does not overlap the grid"
    )]
    [InlineData("layers.land = { raster = 'land.asc' }\n[[factor]]\nlayer = 'lnad'", "Did you mean \"land\"?")]
    public void AMistake_IsNamed(string keys, string words)
    {
        files.Write("far.geojson", $$"""{ {{Crs}}, "type": "Point", "coordinates": [500000, 5000000] }""");
        Finished run = Prepare(keys);
        Assert.Equal((2, true), (run.ExitCode, run.Errors.Contains(words)));
    }

    [Fact]
    public void Slope_InFeetOverMetresOrDegrees_IsConverted()
    {
        static double Ramp(Grid grid, double unit) => Slope.Of(grid, Ground.Of(grid).Scale, [0, 10, 20, 0, 10, 20, 0, 10, 20], unit)[4];
        Assert.Equal(30.48, Ramp(new Grid(3, 3, new Placement(0, 0, 10, -10)), 0.3048), 1e-9);

        // A degree of longitude at 60 north is 55.80 km.
        Assert.Equal(100 * 10 / 55.8, Ramp(new Grid(3, 3, new Placement(0, 60.0015, 0.001, -0.001), Siting.Geo.Crs.LonLat), 1), 0.01);
    }

    [Fact]
    public void PairwiseWeights_MatchSaatysDrinks()
    {
        double[][] upper =
        [
            [9, 5, 2, 1, 1, 0.5],
            [1 / 3.0, 1 / 9.0, 1 / 9.0, 1 / 9.0, 1 / 9.0],
            [1 / 3.0, 0.25, 1 / 3.0, 1 / 9.0],
            [0.5, 1, 1 / 3.0],
            [2, 0.5],
            [1 / 3.0],
        ];
        (double[] weights, double ratio) = PairwiseWeights.PrincipalEigenvector([
            .. Enumerable
                .Range(0, 7)
                .Select(row =>
                    Enumerable
                        .Range(0, 7)
                        .Select(column =>
                            row == column ? 1
                            : row < column ? upper[row][column - row - 1]
                            : 1 / upper[column][row - column - 1]
                        )
                        .ToArray()
                ),
        ]);
        Assert.All(weights.Append(ratio).Zip([0.177, 0.019, 0.042, 0.116, 0.190, 0.129, 0.327, 0.022]), pair =>
            Assert.Equal(pair.Second, pair.First, 0.001)
        );
        string factors = string.Concat("abc".Select(name => $"[[factor]]\nname = '{name}'\nraster = 'land.asc'\n"));
        Assert.Contains(
            "consistency ratio is",
            Prepare($"weights.pairwise = [['a', 'b', 3], ['b', 'c', 3], ['a', 'c', '1/3']]\n{factors}").Errors
        );
    }

    [SkippableTheory]
    [InlineData("shp", "EPSG:32633")]
    [InlineData("gpkg", "EPSG:4326")]
    [InlineData("geojson", "EPSG:3857")]
    public void PointsFromAVectorFile_GiveTheTablesAnswer(string kind, string candidatesSystem)
    {
        string toml = File.ReadAllText(Tools.Example("clinics"));
        foreach ((string table, string system) in new[] { ("villages", "EPSG:32633"), ("candidates", candidatesSystem) })
        {
            Tools.Run(
                "ogr2ogr",
                "-s_srs",
                "EPSG:32633",
                "-t_srs",
                system,
                "-oo",
                "X_POSSIBLE_NAMES=x",
                "-oo",
                "Y_POSSIBLE_NAMES=y",
                "-oo",
                "AUTODETECT_TYPE=YES",
                files[$"{table}.{kind}"],
                Tools.Example("clinics", $"{table}.csv")
            );
            toml = toml.Replace($"{table}.csv", $"{table}.{kind}");
        }

        Assert.Equal(
            (double)Running.Siting("solve", Tools.Example("clinics"), "--json").Json["objective"],
            (double)Running.Siting("solve", files.Write("p.toml", toml), "--json").Json["objective"]
        );
    }

    [Fact]
    public void APolygon_IsEvaluatedByTheCellsThatItCovers()
    {
        Prepare("[[factor]]\nraster = 'land.asc'");
        string plan = files.Write(
            "plan.geojson",
            """{ "type": "Polygon", "coordinates": [[[1030,2000],[1090,2000],[1090,2030],[1030,2030],[1030,2000]]] }"""
        );
        JsonNode found = Running.Siting("evaluate", files["p.toml"], plan, "--json").Json;
        Assert.Equal((true, 11), ((bool)found["valid"], (double)found["objective"]));
    }

    public void Dispose() => files.Dispose();

    private Finished Prepare(string keys)
    {
        files.Grid("land.asc", "1 2 3", "4 5 6");
        return Running.Siting("prepare", files.Write("p.toml", $"model = 'site'\n{keys}\n[site]\ncells = 2\n"), "--out", files["out"]);
    }
}
