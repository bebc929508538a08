using System.Text;
using System.Text.RegularExpressions;
using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.SearchCore.Models.Site;
using Siting.Studies;
using Siting.Studies.Layers;
using Siting.Studies.Results;
using Siting.Studies.Site;
using Siting.Tests.Support;

namespace Siting.Tests.Formats;

public sealed class GridInputTests : InputTests
{
    private const string Frame = "ncols 3\nnrows 2\nxllcorner 100\nyllcorner 200\n",
        Header = $"{Frame}cellsize 2.5\nNODATA_value -9999\n",
        Body = "-9999 1.5 2\n3 -4 50\n";
    private static readonly double[] Cells = [double.NaN, 1.5, 2, 3, -4, 50];

    [Theory]
    [InlineData(Header + Body)]
    [InlineData($"{Frame}cellsize 2.5\nnan 1.5 2\n3 -4 50")]
    [InlineData($"{Frame}dx 2.5\ndy 2.5\nnodata_value -9999.0\n{Body}")]
    [InlineData(
        "NCOLS\t3\r\nNROWS\t2\r\nXLLCORNER\t100\r\nYllCorner\t200\r\nCELLSIZE\t2.5\r\nNODATA_VALUE\t-9999\r\n-9999\t1.5\t2\t\r\n3\t-4\t50\r\n\r\n"
    )]
    [InlineData($"\uFEFF{Header}{Body}\u001A")]
    [InlineData($"{Frame}cellsize 2,5\nNODATA_value -9999,0\n-9999,0 1,5 2,0\n3 -4 5,0E+01")]
    [InlineData($"{Header}-9999 1.5\n2 3\n\n-4\n50")]
    [InlineData($"ncols 3\nnrows 2\nxllcenter 101.25\nyllcenter 201.25\ncellsize 2.5\nNODATA_value -9999\n{Body}")]
    [InlineData($"{Header}-9999 1,500 2,000\n3,000 -4,000 50,000")]
    [InlineData($"{Header}NaN 1.5 2\n3 -4 50")]
    [InlineData($"{Header}null 1.5 2\n3 -4 50")]
    [InlineData($"{Header}-1.#IND00 1.5 2\n3 -4 50")]
    [InlineData("north: 205\nsouth: 200\neast: 107.5\nwest: 100\nrows: 2\ncols: 3\n* 1.5 2\n3 -4 50")]
    [InlineData("north:205\nsouth:200\neast:107.5\nwest:100\nrows:2\ncols:3\nnull: none\nmultiplier: 0.5\nnone 3 4\n6 -8 100")]
    [InlineData($"{Frame}cellsize 2.5\nNODATA_value -3.4028235e+38\n-3.4028234663852886e+38 1.5 2\n3 -4 50")]
    [InlineData($"{Frame}cellsize 2.5\nNODATA_value -3.4028234663852885981e+38\n-3.40282e+038 1.5 2\n3 -4 50")]
    [InlineData($"{Frame}cellsize 2.5\nNODATA_value -9999.9\n-9999.900390625 1.5 2\n3 -4 50")]
    public void AnAsciiGrid_AsItIsSaved_IsTheCleanOne(string text)
    {
        foreach (Encoding encoding in (Encoding[])[Encoding.UTF8, Encoding.Unicode])
        {
            Raster read = Raster.Read(Save("land.asc", encoding.GetBytes(text)));
            Assert.Equal(Cells, read.Values);
            Assert.Equal(new Grid(2, 3, new Placement(100, 205, 2.5, -2.5)), read.Grid);
        }
    }

    [Theory]
    [InlineData($"{Header}1 2 3\n4 5", "6 in all", "holds 5", "cut off")]
    [InlineData($"{Header}1 2 3\n4 5 6 7", "6 in all", "holds 7")]
    [InlineData($"{Header}1 2 x\n4 y 6", "land.asc:7", "row 0, column 2 is \"x\"", "land.asc:8", "row 1, column 1 is \"y\"")]
    [InlineData($"{Header}1.5 2 3\n4 1,234 6", "land.asc:8", "comma", "point")]
    [InlineData($"{Frame}cellsise 2.5\n{Body}", "land.asc:5", "Did you mean \"cellsize\"")]
    [InlineData($"{Frame}cellsize 0\n{Body}", "above 0")]
    [InlineData($"{Header}980 1,250 12,000\n4 5 6", "land.asc:7", "decimal or a thousands separator")]
    [InlineData("", "the file is empty")]
    [InlineData(Body, "gdal_translate", "headerless = true")]
    public void ADoubtfulGrid_IsRefusedWithItsCause(string text, params string[] parts) =>
        Refused(() => Raster.Read(Files.Write("land.asc", text)), parts);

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

    [Fact]
    public void AMarkerThatIsNotDeclared_DrawsAWarning()
    {
        Files.Write("land.asc", $"{Frame}cellsize 2.5\n{Body}");
        ReadSite("land.asc");
        Says(Assert.Single(Warnings), "land.asc", "-9999", "-a_nodata");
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

    [Theory]
    [InlineData("ncols 3\nnrows 2\nxllcorner 101.25\nyllcorner 200", "offset by 1.25 in x and 0 in y (0.5 and 0 cells)")]
    [InlineData("ncols 2\nnrows 3\nxllcorner 100\nyllcorner 197.5", "3 rows and 2 columns, against 2 and 3")]
    public void LayersThatDoNotLineUp_AreBothNamed(string frame, string cause)
    {
        Files.Write("mask.asc", Header + Body);
        Files.Write("other.asc", $"{frame}\ncellsize 2.5\n1 2 3 4 5 6");
        Refused(() => ReadSite("other.asc", "site.cells = 2\nmask = 'mask.asc'"), "mask.asc", "other.asc", cause, "resample");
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
    public void AnAreaOnDegrees_IsRefused_AndOnWebMercatorDrawsAWarning()
    {
        Files.Grid("land.asc", "1 2", "3 4");
        Translate("-a_srs EPSG:4326 -a_ullr 10 50 10.01 49.99", "land.asc", "degrees.tif");
        Refused(() => ReadSite("degrees.tif", "site.area = '5 ha'"), "p.toml:2", "degrees", "gdalwarp -t_srs");
        ReadSite(Translate("-a_srs EPSG:3857", "land.asc", "web.tif"), "site.area = '0.1 ha'");
        Says(Assert.Single(Warnings), "Web Mercator");
    }

    [Theory]
    [InlineData("Projection STATEPLANE\nFipszone 3200\nDatum NAD83\nUnits FEET\nParameters", "US survey foot")]
    [InlineData("Projection    UTM\r\nZone          17\r\nDatum         NAD83\r\nUnits         METERS\r\n", "metre")]
    [InlineData("EPSG:4269", "degree")]
    public void AnOlderPrjFile_GivesItsUnit(string text, string unit)
    {
        Files.Write("land.prj", text);
        Assert.Equal(unit, (string)Inspection.Of(Files.Write("land.asc", Header + Body), 1, null, Warnings.Add)["unit"]);
    }

    [Theory]
    [InlineData("land.prj", "PROJCS[\"NAD_1983_StatePlane_Feet\",GEOGCS[\"GCS", "no coordinate system")]
    [InlineData("land.asc.aux.xml", "<PAMDataset><PAMRasterBand band=\"1\"><NoDataVal", "nodata")]
    public void ACutOffSideFile_IsNotPassedOver(string name, string text, string cause)
    {
        Files.Write(name, text);
        Refused(() => Raster.Read(Files.Write("land.asc", Header + Body)), name, cause);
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
            "make no projection"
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

    [Fact]
    public void ARotatedWorldFile_GetsTheCommandThatStraightensIt()
    {
        GeoTiffWriter.Write(Files["land.tif"], new Grid(2, 2), new byte[4]);
        Files.Write("land.tfw", "30\n5\n5\n-30\n1000\n2000\n");
        Refused(() => Raster.Read(Files["land.tif"]), "rotated", "gdalwarp");
    }
}
