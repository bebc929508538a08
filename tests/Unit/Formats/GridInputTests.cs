using System.Text;
using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.Studies;
using Siting.Studies.Layers;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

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

    [Fact]
    public void AMarkerThatIsNotDeclared_DrawsAWarning()
    {
        Files.Write("land.asc", $"{Frame}cellsize 2.5\n{Body}");
        ReadSite("land.asc");
        Says(Assert.Single(Warnings), "land.asc", "-9999", "-a_nodata");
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

    [Fact]
    public void ARotatedWorldFile_GetsTheCommandThatStraightensIt()
    {
        GeoTiffWriter.Write(Files["land.tif"], new Grid(2, 2), new byte[4]);
        Files.Write("land.tfw", "30\n5\n5\n-30\n1000\n2000\n");
        Refused(() => Raster.Read(Files["land.tif"]), "rotated", "gdalwarp");
    }
}
