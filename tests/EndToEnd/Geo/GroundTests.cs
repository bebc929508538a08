using System.Text.Json;
using Siting.Studies.Cover;
using Siting.Studies.Site;
using Siting.Tests.Support;
using Xunit.Abstractions;

namespace Siting.Tests.EndToEnd.Geo;

/// <summary>Areas, distances and slopes beside PROJ's geodesics, on maps that are far from true scale.</summary>
public sealed class GroundTests(ITestOutputHelper output) : InputTests
{
    private const int Side = 40;

    [SkippableTheory]
    [InlineData("EPSG:3857", 10, 65)]
    [InlineData("EPSG:3857", -78, 0)]
    [InlineData("EPSG:3395", 179.99, -45)]
    [InlineData("EPSG:6933", 20, 60)]
    [InlineData("EPSG:4087", -100, 50)]
    [InlineData("EPSG:8857", 140, -38)]
    [InlineData("EPSG:3413", -150, 55)]
    [InlineData("EPSG:3035", -16, 28)]
    [InlineData("EPSG:3347", -82, 42)]
    [InlineData("EPSG:32633", 30, 40)]
    [InlineData("ESRI:54009", 135, 55)]
    [InlineData("ESRI:54008", -120, 48)]
    [InlineData("ESRI:54052", 100, 50)]
    [InlineData("EPSG:4326", 25, 70)]
    public async Task AStudy_IsMeasuredOnTheGround(string system, double lon, double lat)
    {
        Truth truth = JsonSerializer.Deserialize<Truth>(
            Tools.RunWithGdal("Geo/proj_ground.py", Files.Root, system, $"{lon}", $"{lat}"),
            JsonSerializerOptions.Web
        );
        const string Layers =
            "model = 'site'\ngrid = 'dem.tif'\nlayers.s = { slope_of = 'dem.tif' }\nlayers.d = { distance_to = 'well.geojson' }\n"
            + "factor = [{ layer = 's', weight = 0 }, { layer = 'd' }]\n";
        var study = (SiteStudy)Read($"{Layers}site.cells = 1\nresults = {{ count = 2, min_distance = '1.5 km' }}");
        double worst = 0;
        void Close(double expected, double ours) => Assert.InRange(worst = Math.Max(worst, Math.Abs((ours / expected) - 1)), 0, 0.001);

        int[] inner = [.. Enumerable.Range(0, Side * Side).Where(cell => study.Context.Land.ClosedBy[cell] == 0)];
        Assert.Equal((Side - 2) * (Side - 2), inner.Length);
        Assert.All(inner, cell => Close(10, study.Factors[0].Values[cell]));
        Assert.All(inner.Where(cell => truth.Distances[cell] > 200), cell => Close(truth.Distances[cell], study.Factors[1].Values[cell]));
        int[] block = [.. from row in Enumerable.Range(1, 3) from column in Enumerable.Range(1, 3) select (row * Side) + column];
        Close(truth.Area, study.Hectares(block).Value * 10_000);
        Close(truth.Perimeter, study.PerimeterMetres(block).Value);

        var cover = (CoverStudy)ReadCover("towns.csv", $"epsg = '{system}'", 1);
        if (system != "EPSG:4326")
            Close(truth.Far, cover.Context.Distances.Between(0, 2));
        output.WriteLine($"{system}: within {worst:P4}");

        // The second site is the nearest cell that keeps its distance from the first.
        int[] sites = [.. study.Sites((await Solve(study)).Outcome).Select(site => site.Cells[0])];
        double Apart(int cell) =>
            double.Hypot(truth.Centres[cell][0] - truth.Centres[sites[0]][0], truth.Centres[cell][1] - truth.Centres[sites[0]][1]);
        Assert.InRange(Apart(sites[1]), 1500 * 0.995, 2000);
        Assert.InRange(
            truth.Distances[sites[1]],
            0,
            inner.Where(cell => Apart(cell) > 1500 * 1.005).Min(cell => truth.Distances[cell]) + 1
        );
    }

    [SkippableFact]
    public void HeightsWithoutASystem_ShareTheGroundOfTheGrid()
    {
        Files.Grid("land.asc", "0 5 10", "0 5 10", "0 5 10");
        Translate("-a_ullr 0 8400300 300 8400000", "land.asc", "dem.tif");
        Translate("-a_srs EPSG:3857", "dem.tif", "grid.tif");
        var study = (SiteStudy)Read(
            "model = 'site'\ngrid = 'grid.tif'\nsite.cells = 1\nlayers.s = { slope_of = 'dem.tif' }\nfactor = [{ layer = 's' }]"
        );
        Assert.Equal(10, study.Factors[0].Values[4], 0.05);
        Warned("dem.tif names no coordinate system");
    }

    [SkippableFact]
    public void AMapThatIsTrueToScale_KeepsItsOwnMetres()
    {
        Files.Grid("land.asc", "1 2", "3 4");
        Translate("-a_srs EPSG:32633 -a_ullr 800000 5000060 800060 5000000", "land.asc", "utm.tif");
        Assert.Equal(0.18, ((SiteStudy)ReadSite("utm.tif")).Hectares([0, 1]));
        Assert.Empty(Warnings);
    }

    [SkippableTheory]
    [InlineData("3857", "0 8400000 6000 8394000", "100", 1.0)]
    [InlineData("3857", "0 8400000 6000 8394000", "'0.1 km'", 1.0)]
    [InlineData("6933", "0 6000000 6000 5994000", "100", 1.0)]
    public void ACellSize_IsOnTheGround(string system, string corners, string size, double hectares)
    {
        Files.Grid("land.asc", "1 2", "3 4");
        Translate($"-a_srs EPSG:{system} -a_ullr {corners} -outsize 60 60", "land.asc", "land.tif");
        var study = (SiteStudy)Read(
            $"model = 'site'\nsite.cells = 1\ngrid = {{ raster = 'land.tif', cell_size = {size} }}\n[[factor]]\nraster = 'land.tif'\n{(size == "100" ? "" : "resample = 'nearest'")}"
        );
        Assert.Equal(hectares, study.Hectares([study.Grid.Columns + 1]).Value, 0.005);
    }

    private sealed record Truth(double[] Distances, double Far, double Area, double Perimeter, double[][] Centres);
}
