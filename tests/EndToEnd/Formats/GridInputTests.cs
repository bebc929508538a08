using System.Text.RegularExpressions;
using Siting.Geo;
using Siting.SearchCore.Models.Site;
using Siting.Studies.Layers;
using Siting.Studies.Results;
using Siting.Studies.Site;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Formats;

public sealed class GridInputTests : InputTests
{
    private const string Frame = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\n";

    [SkippableTheory]
    [InlineData("-a_nodata -3.4028235e38")]
    [InlineData("-a_nodata -3.40282e38")]
    [InlineData("-a_nodata none")]
    public async Task TheLowestFloat_IsNeverTheCheapestCell(string declared)
    {
        Files.Grid("low.asc", "-3.4028234663852886e+38 5 1", "9 9 2");
        Translate($"-ot Float32 {declared}", "low.asc", "low.tif");
        Assert.Equal(1 + 2, (await Solve(ReadSite("low.tif"))).Objective);
    }

    [SkippableFact]
    public void CornersCentresAndPoints_LineUp_AsDoRoundedSizesAndSystemsSpelledOtherwise()
    {
        string Grid(string name, string place) => Files.Write($"{name}.asc", $"ncols 2\nnrows 2\n{place}\n1 2\n3 4\n");
        Grid("corner", "xllcorner -15\nyllcorner -15\ncellsize 30");
        Grid("centre", "xllcenter 0\nyllcenter 0\ncellsize 30.000000000001");
        Grid("bare", "xllcorner -15\nyllcorner -15\ncellsize 30");
        Files.Write("corner.prj", Tools.Run("gdalsrsinfo", "-o", "wkt_esri", "EPSG:32633").Output);
        Files.Write("centre.prj", Tools.Run("gdalsrsinfo", "-o", "wkt2", "EPSG:32633").Output);
        Translate("-a_srs EPSG:32633 -mo AREA_OR_POINT=Point", "bare.asc", "point.tif");
        var study = (SiteStudy)Read(
            "model = 'site'\nsite.cells = 2\n"
                + string.Concat("corner.asc centre.asc point.tif bare.asc".Split(' ').Select(name => $"[[factor]]\nraster = '{name}'\n"))
        );
        Assert.Equal(new Placement(-15, 45, 30, -30), study.Grid.Placement);
        Assert.All(study.Factors, factor => Assert.Equal([1, 2, 3, 4], factor.Values));
        Assert.Empty(Warnings);
    }

    // 100 ha are 1,000,000 / (31.5303 * 31.5247) = 1006.05 cells, and 1076.39 squares of 100 international feet.
    [SkippableTheory]
    [InlineData("dx 31.5303\ndy 31.5247", null, 1007)]
    [InlineData("dx 10\ndy 40", null, 2500)]
    [InlineData("cellsize 100", "EPSG:2264", 1077)]
    [InlineData("cellsize 100", "EPSG:2222", 1077)]
    public void AnArea_CountsBothSidesOfACell_InTheGridsUnit(string size, string? system, int cells)
    {
        Files.Write("land.asc", $"{Frame}{size}\n1 2 3 4 5 6");
        string[] layers = system is null
            ? ["land.asc"]
            : [Translate($"-a_srs {system}", "land.asc", "land.tif"), Translate($"-of AAIGrid -a_srs {system}", "land.asc", "copy.asc")];
        Assert.All(layers, layer => Assert.Equal(cells, ((SiteProblem)ReadSite(layer, "site.area = '100 ha'").Problem).Shape.MinCells));
    }

    [SkippableFact]
    public void AnAreaOnDegrees_IsRefused()
    {
        Files.Grid("land.asc", "1 2", "3 4");
        Translate("-a_srs EPSG:4326 -a_ullr 10 50 10.01 49.99", "land.asc", "degrees.tif");
        Refused(() => ReadSite("degrees.tif", "site.area = '5 ha'"), "p.toml:2", "degrees", "gdalwarp -t_srs");
    }

    [SkippableFact]
    public void StandardParallelsThatMakeNoCone_AreRefused()
    {
        string sound = Tools.Run("gdalsrsinfo", "-o", "wkt_esri", "EPSG:32119").Output;
        Files.Write("land.prj", sound);
        Files.Write("other.prj", Regex.Replace(sound, @"(?<=Standard_Parallel_."",)[0-9.]+", "0"));
        Files.Grid("land.asc", "1 2", "3 4");
        Files.Grid("other.asc", "1 2 3");
        Refused(
            () => Read("model = 'site'\ngrid = 'land.asc'\nsite.cells = 1\n[[factor]]\nraster = 'other.asc'\nresample = 'nearest'"),
            "other.asc",
            "is not one that Siting can convert"
        );
    }

    [SkippableTheory]
    [InlineData("Standard_Parallel_.", "0", null)]
    [InlineData("Standard_Parallel_2", "4294967296", "\"geometry\":null")]
    [InlineData("False_Northing", "0.00001", "\"coordinates\":[[[-85.5")]
    public async Task AnOddSystem_DoesNotCostTheResult(string parameter, string value, string? geoJson)
    {
        string sound = Tools.Run("gdalsrsinfo", "-o", "wkt_esri", "EPSG:32119").Output;
        Files.Write("land.prj", Regex.Replace(sound, $"(?<={parameter}\",)[0-9.]+", value));
        IReadOnlyList<string> written = new ResultFolder(Files["out"], Warnings.Add).Write(
            await Solve(ReadSite(Files.Grid("land.asc", "1 2", "3 4")))
        );
        Assert.Contains(Files["out/sites.gpkg"], written);
        Assert.Equal(geoJson is not null, written.Contains(Files["out/sites.geojson"]));
        if (geoJson is not null)
            Says(File.ReadAllText(Files["out/sites.geojson"]), geoJson);
    }

    [SkippableTheory]
    [InlineData("-co COMPRESS=LZMA", "LZMA", "gdal_translate")]
    [InlineData("-ot CInt16", "not read", "gdal_translate -ot Float32")]
    [InlineData("-of HFA", "neither a GeoTIFF", "gdal_translate")]
    [InlineData("-gcp 0 0 10 50 -gcp 2 0 11 51 -gcp 0 2 9 49", "control points", "gdalwarp")]
    public void AKindThatIsNotRead_GetsTheCommandThatConvertsIt(string options, params string[] parts)
    {
        Files.Grid("land.asc", "1 2", "3 4");
        string layer = Translate(options, "land.asc", "odd.tif");
        Refused(() => Raster.Read(layer), parts);
    }
}
