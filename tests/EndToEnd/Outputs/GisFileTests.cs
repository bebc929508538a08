using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.Studies.Layers;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Outputs;

public sealed class GisFileTests : IDisposable
{
    private readonly Scratch files = new();

    [SkippableFact]
    public void ASiteWithAHole_IsAValidPolygonOnItsCells_InBothSystems()
    {
        Solve(RingProblem());
        Validate("sites.gpkg");
        Tools.Run("ogr2ogr", "-t_srs", "EPSG:32633", "-nln", "sites", files["out/back.gpkg"], files["out/sites.geojson"]);
        foreach (string file in new[] { "sites.gpkg", "back.gpkg" })
        {
            Assert.Equal(
                "1,7200,1,0.72,480",
                Query(
                    file,
                    "SELECT ST_IsValid(geom), 10 * ROUND(ST_Area(geom) / 10), ST_NumInteriorRing(geom), area_ha, perimeter_m FROM sites"
                )
            );
            Tools.Run(
                "gdal_rasterize",
                [
                    "-q",
                    "-a",
                    "rank",
                    "-a_nodata",
                    "0",
                    .. Raster.Read(files["land.tif"]).Grid.WarpArguments().Split(' '),
                    files[$"out/{file}"],
                    files[$"{file}.tif"],
                ]
            );
            Assert.Equal(Raster.Read(files["out/sites.tif"]).Values, Raster.Read(files[$"{file}.tif"]).Values);
        }

        Assert.Contains("ID[\"EPSG\",32633]]", Tools.Run("ogrinfo", "-so", files["out/sites.gpkg"], "sites").Output);
        Assert.Contains(",\"'=a\"\"); DROP TABLE sites\",rank_2", File.ReadAllText(files["out/sites.csv"]));
    }

    [SkippableTheory]
    [InlineData("model = 'cover'\ndemand = 'places.csv'\n[level1]\ncount = 1\nradius = 2000", "1,3,2")]
    [InlineData("model = 'undesirable'\nusers = 'places.csv'\ncandidates = 'places.csv'\ntransport_cost = 1e-9", "1,3,3")]
    public void PointModels_WriteFacilitiesDemandAndAllocations(string toml, string counts)
    {
        files.Write("places.csv", "id,lon,lat,waste,fixed_cost\na,15,47,1,9\nb,15.01,47,1,9\nc,16,47,1,9\n");
        Solve(files.Write("p.toml", toml));
        Validate("plan.gpkg");
        string[] layers = ["facilities", "demand", "allocations"];
        Assert.Equal(
            counts,
            Query("plan.gpkg", $"SELECT {string.Join(", ", layers.Select(layer => $"(SELECT COUNT(*) FROM {layer}) AS {layer}"))}")
        );
        Assert.All(layers.Zip(counts.Split(',')), pair =>
            Assert.Contains($"Feature Count: {pair.Second}", Tools.Run("ogrinfo", "-so", "-al", files[$"out/{pair.First}.geojson"]).Output)
        );
    }

    [Fact]
    public void AFileThatIsOpenElsewhere_IsLeftWhole_AndTheNewOneGoesBesideIt()
    {
        Solve(RingProblem());
        using FileStream held = File.Open(files["out/sites.csv"], FileMode.Open, FileAccess.Read, FileShare.Read);
        Assert.Contains("sites.csv is open in another program", Solve(RingProblem()).Errors);
        Assert.Equal(held.Length, new FileInfo(files["out/sites-2.csv"]).Length);
    }

    public void Dispose() => files.Dispose();

    private string RingProblem()
    {
        GeoTiffWriter.Write<byte>(
            files["land.tif"],
            new Grid(4, 4, new Placement(500_000, 5_200_000, 30, -30), Crs.FromEpsg(32633)),
            [9, 9, 9, 9, 9, 1, 1, 1, 9, 1, 99, 1, 9, 1, 1, 1]
        );
        return files.Write(
            "p.toml",
            "model = 'site'\n[site]\ncells = 8\ncompactness = 1\n[[factor]]\nname = '=a\"); DROP TABLE sites'\nraster = 'land.tif'\n[[factor]]\nname = 'rank'\nraster = 'land.tif'\n"
        );
    }

    private Finished Solve(string problem) => Running.Siting("solve", problem, "--out", files["out"]);

    // GDAL's scripts name the Python that has its modules.
    private void Validate(string file) =>
        Tools.Run(
            "sh",
            "-c",
            $"{File.ReadLines(Tools.Find("gdal_proximity.py")).First()[2..]} -m osgeo_utils.samples.validate_gpkg --extra --warning-as-error '{files[$"out/{file}"]}'"
        );

    private string Query(string file, string sql) =>
        Tools.Run("ogr2ogr", "-f", "CSV", "/vsistdout/", files[$"out/{file}"], "-sql", sql).Output.Split('\n')[1].Replace("\"", "").Trim();
}
