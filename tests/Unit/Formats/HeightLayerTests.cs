using Siting.Studies.Site;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

public sealed class HeightLayerTests : InputTests
{
    [Theory]
    [InlineData("1 1 1|2 2 2|3 3 3", 0)]
    [InlineData("3 2 1|3 2 1|3 2 1", 90)]
    [InlineData("3 4 5|2 3 4|1 2 3", 225)]
    [InlineData("0.1 0.1 0.1|0.1 0.1 0.1|0.1 0.1 0.1", -1)]
    public void Aspect_IsTheWayThatTheGroundFalls(string heights, double degrees)
    {
        Files.Grid("dem.asc", heights.Split('|'));
        Assert.Equal(degrees, Layer("aspect_of = 'dem.asc'")[4], 1e-9);
        Warned("scores degrees as amounts");
    }

    // At 60 degrees north a degree east is half as long as one north, so this plane is twice as steep to the east.
    [Fact]
    public void Aspect_OnAGridInDegrees_IsThatOnTheGround()
    {
        Files.Write("dem.asc", "ncols 3\nnrows 3\nxllcorner 10\nyllcorner 60\ncellsize 0.001\n3 2 1\n4 3 2\n5 4 3");
        Files.Write(
            "dem.prj",
            "GEOGCS[\"WGS 84\",DATUM[\"WGS_1984\",SPHEROID[\"WGS 84\",6378137,298.257223563]],PRIMEM[\"Greenwich\",0],UNIT[\"degree\",0.0174532925199433]]"
        );
        Assert.Equal(double.RadiansToDegrees(Math.Atan(2)), Layer("aspect_of = 'dem.asc'")[4], 0.1);
    }

    // An eye 1.7 m above a level plain has its horizon at 5,030 m, once refraction is allowed for.
    [Fact]
    public void OnAPlain_TheEarthsCurveEndsTheView()
    {
        Files.Grid("dem.asc", string.Join(' ', Enumerable.Repeat(0, 300)));
        Files.Write("eyes.geojson", Points("[1015, 2015]"));
        Assert.Equal(5030, 30 * Layer("visible_from = 'eyes.geojson', heights = 'dem.asc'").Sum(), 60.0);
    }

    [Theory]
    [InlineData("", new double[] { 1, 1, 2, 1, 1 })]
    [InlineData(", target = '25 m'", new double[] { 1, 2, 2, 2, 1 })]
    [InlineData(", target = '25 m', height_unit = 'ft'", new double[] { 2, 2, 2, 2, 2 })]
    public void AHill_HidesWhatIsBehindIt(string keys, double[] counts)
    {
        Files.Grid("dem.asc", "0 0 15 0 0");
        Files.Write("eyes.geojson", Points("[1015, 2015], [1135, 2015], [1400, 2015]"));
        Assert.Equal(counts, Layer($"visible_from = 'eyes.geojson', heights = 'dem.asc'{keys}"));
        Assert.Contains(Warnings, warning => warning.Contains("1 of the 3 points") && warning.Contains("not counted"));
    }

    [Theory]
    [InlineData("aspect_of = 'dem.asc', resample = 'average'", "cannot be averaged")]
    [InlineData("visible_from = 'eyes.geojson'", "heights")]
    [InlineData("visible_from = 'eyes.geojson', heights = 'dem.asc'", "no point of")]
    [InlineData("visible_from = 'eyes.geojson', heights = 'dem.asc', eye = -1", "eye")]
    public void ALayerThatWouldMislead_IsRefused(string layer, string cause)
    {
        Files.Grid("dem.asc", "0 0 15 0 0");
        Files.Write("eyes.geojson", Points("[1400, 2015]"));
        Refused(() => Layer(layer), cause);
    }

    private static string Points(string places) => $"{{\"type\": \"MultiPoint\", \"coordinates\": [{places}]}}";

    private double[] Layer(string keys) =>
        ((SiteStudy)Read($"model = 'site'\nsite.cells = 1\nlayers.it = {{ {keys} }}\nfactor = [{{ layer = 'it' }}]")).Factors[0].Values;
}
