using Siting.Studies.Cover;
using Siting.Studies.Site;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

/// <summary>Keys with units, and values as their user sees them.</summary>
public sealed class QuantityTests : InputTests
{
    private const string Plane = "id,x,y\na,1000000,200000\nb,1000600,200000\n",
        Globe = "id,lon,lat\na,9,45\nb,9.01,45\n";

    [Theory]
    [InlineData(Globe, "", "'2 mi'", 3218.688)]
    [InlineData(Globe, "", "'1.1km'", 1100)]
    [InlineData(Plane, "epsg = 2263", "'600 ft'", 600)]
    [InlineData(Plane, "epsg = 2263", "'1200 m'", 3937)]
    [InlineData(Plane, "epsg = 2263", "700", 700)]
    [InlineData("id,x,y\n,km,km\na,1,2\nb,1,2.2\n", "", "'300 m'", 0.3)]
    [InlineData(Plane, "distances = 'minutes.csv'", "'1.5 h'", 90)]
    [InlineData(Plane, "distances = 'travel_time_p50.csv'", "'90 s'", 1.5)]
    [InlineData(Plane, "distances = 'Total_Kilometers.csv'", "'1300 m'", 1.3)]
    [InlineData(Plane, "distances = 'time (sec).csv'", "'30 min'", 1800)]
    public void ARadius_IsInTheUnitOfTheDistances(string towns, string keys, string radius, double expected)
    {
        Assert.Equal(expected, Cover(towns, keys, radius).Context.Level1Radius);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData(Plane, "", "'5 km'", "no known unit", "epsg")]
    [InlineData(Globe, "", "'30 min'", "is a length", "travel table")]
    [InlineData(Globe, "", "'5 leagues'", "m, km, ft")]
    [InlineData(Globe, "", "'1,5 km'", "with a point")]
    [InlineData(Globe, "", "'-5 km'", "0 or more")]
    [InlineData(Globe, "distances = 'minutes.csv'", "'5 km'", "is a time")]
    [InlineData(Globe, "distances = 'min_distance.csv'", "'5 min'", "no known unit", "minutes or metres")]
    [InlineData(Globe, "distances = 'time_8h.csv'", "'5 min'", "no known unit")]
    [InlineData(Plane, "epsg = 5703", "5", "epsg is 5703")]
    public void AUnitThatCannotBeRelated_IsRefused(string towns, string keys, string radius, params string[] words) =>
        Refused(() => Cover(towns, keys, radius), ["p.toml:", .. words]);

    [Theory]
    [InlineData("exclude = [{ layer = 'd', at_most = '0.03 km' }]\nfactor = [{ layer = 'd' }]", "- - 60 90")]
    [InlineData("factor = [{ layer = 'd', min_value = '90 ft', max_value = '70 yd' }]", "- 30 60 -")]
    [InlineData("factor = [{ layer = 'd', curve = [[0, 0], ['0.06 km', 10]] }]", "0 5 10 10")]
    public void ADistanceLayer_TakesUnits(string keys, string expected)
    {
        Files.Grid("land.asc", "1 0 0 0");
        Assert.Equal(expected, Open($"layers.d = {{ distance_to = 'land.asc' }}\n{keys}"));
    }

    [Fact]
    public void AReach_TakesALength()
    {
        Files.Grid("land.asc", "1 0 0 0");
        Assert.Equal(3, ((SiteStudy)ReadSite("land.asc", "site = { cells = 1, max_reach_x = '100 m' }")).Site.Rules.MaxReachX);
    }

    // These are the 32-bit 0.3 and 0.7 as GDAL exports them, of which one is a little more and the other a little less.
    [Theory]
    [InlineData("above = 0.3", "0.3 - - 0.1")]
    [InlineData("at_most = 0.3", "- 0.7 0.31 -")]
    [InlineData("below = 0.7", "- 0.7 - -")]
    [InlineData("at_least = 0.7", "0.3 - 0.31 0.1")]
    [InlineData("in = [0.3, 0.7]", "- - 0.31 0.1")]
    public void A32BitValue_ThatWasExportedWithAllItsDigits_IsWhatItWas(string test, string expected)
    {
        Files.Grid("land.asc", "0.30000001192092895508 0.69999998807907104492 0.31 0.1");
        Assert.Equal(
            expected,
            Open($"layers.a = {{ raster = 'land.asc' }}\nexclude = [{{ layer = 'a', {test} }}]\nfactor = [{{ layer = 'a' }}]")
        );
    }

    [Fact]
    public void AScaleThatWas32Bits_GivesRoundValues_AndHidesNoMarker()
    {
        Files.Grid("land.asc", "3 7 32767");
        Files.Write(
            "land.asc.aux.xml",
            "<PAMDataset><PAMRasterBand band='1'><Scale>0.100000001490116</Scale></PAMRasterBand></PAMDataset>"
        );
        Assert.Equal([0.3, 0.7, 3276.7], ((SiteStudy)ReadSite("land.asc")).Factors[0].Values);
        Warned("cells of 32767");
    }

    private string Open(string keys)
    {
        var study = (SiteStudy)Read($"model = 'site'\ngrid = 'land.asc'\nsite.cells = 1\n{keys}");
        return string.Join(
            ' ',
            study.Factors[0].Values.Select((value, cell) => study.Context.Land.ClosedBy[cell] == 0 ? $"{value:0.##}" : "-")
        );
    }

    private CoverStudy Cover(string towns, string keys, string radius)
    {
        Files.Write("towns.csv", towns);
        if (keys.Split('\'') is ["distances = ", var name, _])
            Files.Write(name, $"from,to,{name[..^4]}\na,a,0\nb,b,0\na,b,1\n");
        return (CoverStudy)Read($"model = 'cover'\ndemand = 'towns.csv'\n{keys}\n[level1]\ncount = 1\nradius = {radius}");
    }
}
