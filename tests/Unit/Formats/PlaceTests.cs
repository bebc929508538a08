using Siting.Studies.Cover;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

/// <summary>Where the places of a table are taken to be, and when that is doubted.</summary>
public sealed class PlaceTests : InputTests
{
    private const string Greek = "id,x,y\na,476000,4203000\nb,477000,4204000\n";

    [Theory]
    [InlineData("#loc+code,#geo+lon,#geo+lat,#population+total")]
    [InlineData(",degrees_east,degrees_north,persons")]
    [InlineData("text,[°],[°],(Einwohner)")]
    [InlineData(",degrees_east,degrees_north,1")]
    [InlineData("Geography,Longitude of the centre,Latitude of the centre,Estimate!!Total")]
    [InlineData("Unit,Grad,Grad,Personen")]
    [InlineData("#adm1,,,#affected\n-,deg,deg,-")]
    public void ARowOfUnitsOrTags_IsNoPlace(string row)
    {
        CoverStudy study = Cover($"id,lon,lat,population\n{row}\na,9,45,10\nb,9.1,45,20\n");
        Assert.Equal(["a", "b"], study.Demand.Ids);
        Assert.Contains(study.Context.Notes, note => note.Contains("line 2 holds units or tags"));
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("c,NA,NA,NA")]
    [InlineData("c,unknown,unknown,many")]
    [InlineData("c,deg,deg,30")]
    [InlineData("c,(D),(D),S")]
    public void AFirstPlaceWithoutNumbers_IsNotTakenForUnits(string row) =>
        Refused(() => Cover($"id,lon,lat,population\n{row}\na,9,45,10\n"), "towns.csv:2");

    // PROJ puts the Greek grid's 476000, 4203000 at this longitude and latitude.
    [Theory]
    [InlineData(Greek, "id,lon,lat\nP,23.72843334,37.97691002\n")]
    [InlineData("id,lon,lat\na,23.72843334,37.97691002\n", Greek)]
    public void Epsg_LetsXAndYMeetLonAndLat(string towns, string sites)
    {
        Assert.InRange(Cover(towns, sites, "epsg = 2100").Context.Distances.Between(0, 0), 0, 0.05);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("id,x,y\n,km,km\na,476,4203\n", "id,x,y\nP,476300,4203400\n", "epsg = 2100", 500)]
    [InlineData("id,x_km,y_km\na,4,7\n", "id,x_m,y_m\nP,4300,7400\n", "", 0.5)]
    public void CoordinatesInAnotherUnit_AreConverted(string towns, string sites, string keys, double apart)
    {
        Assert.Equal(apart, Cover(towns, sites, keys).Context.Distances.Between(0, 0), 1e-9);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void Epsg_InDegrees_MakesXAndYLonAndLat() =>
        Assert.Equal(111_195, Cover("id,x,y\na,359.5,0\nb,0.5,0\n", null, "epsg = 4326").Context.Distances.Between(0, 1), 1.0);

    [Theory]
    [InlineData("id,lon,lat\na,-70,-33\nb,0,0\nc,-70.1,-33\n", null, "", "towns.csv:3: \"b\" stands at 0, 0")]
    [InlineData(Greek + "c,0,0\nd,0.0,0.0\n", null, "", "\"c\" and 1 more stand at 0, 0")]
    [InlineData("id,lon,lat\na,23.7,38\nb,23.8,38\n", "id,lon,lat\nP,38,23.7\n", "", "km apart")]
    [InlineData(Greek, "id,x,y\nP,2641000,4579000\n", "", "2,196 km apart, if x and y are metres")]
    [InlineData("id,x,y\na,500000,4500000\nb,501000,4500000\nc,0,0\n", null, "", "at 0, 0")]
    [InlineData("id,x,y\na,23.7,38\nb,23.8,38\n", null, "epsg = 2100", "look like degrees")]
    [InlineData("id,x,y\na,4203000,476000\nb,4204000,477000\n", null, "epsg = 2100", "far from where EPSG:2100 is used")]
    public void DoubtfulPlaces_DrawAWarning(string towns, string? sites, string keys, string words)
    {
        Cover(towns, sites, keys);
        Warned(words);
    }

    [Theory]
    [InlineData("id,x,y\na,0,0\nb,20000,0\nc,30000,15000\n")]
    [InlineData("id,lon,lat\na,0,0\nb,0.5,0.2\n")]
    [InlineData("id,lon,lat\na,179.9,-17\nb,-179.9,-17\n")]
    public void SoundPlaces_DrawNone(string towns)
    {
        Assert.Equal("a", Cover(towns, towns).Demand.Ids[0]);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AnAreaThatIsCutAt180Degrees_StandsAtItsMiddle()
    {
        Files.Write(
            "a.geojson",
            """{ "type": "MultiPolygon", "coordinates": [[[[179,60],[180,60],[180,61],[179,61],[179,60]]], [[[-180,60],[-177,60],[-177,61],[-180,61],[-180,60]]]] }"""
        );
        Assert.Equal(-179, ((CoverStudy)ReadCover("a.geojson")).Demand.X[0], 1e-9);
    }

    [Theory]
    [InlineData("[[-30,30],[179,30],[179,80],[-30,80],[-30,30]]", 74.5)]
    [InlineData("[[-179,-80],[179,-80],[179,80],[-179,80],[-179,-80]]", 0)]
    [InlineData("[[179,30],[-177,30],[-177,40],[179,40],[179,30]]", 181)]
    public void OnlyASmallArea_IsTakenToCrossTheSeam(string ring, double lon)
    {
        Files.Write("a.geojson", $$"""{ "type": "Polygon", "coordinates": [{{ring}}] }""");
        Assert.Equal(lon, ((CoverStudy)ReadCover("a.geojson")).Demand.X[0], 1e-9);
        Assert.Equal(lon > 180 ? 1 : 0, Warnings.Count);
    }

    [Theory]
    [InlineData("WGS_84_Pseudo_Mercator", "PROJECTION[\"Mercator\"],PARAMETER[\"standard_parallel_1\",0.0]")]
    [InlineData("a", "PROJECTION[\"Mercator_2SP\"],EXTENSION[\"PROJ4\",\"+proj=merc +a=6378137 +b=6378137\"]")]
    [InlineData("a", "PROJECTION[\"Mercator_1SP\"],PARAMETER[\"semi_major\",6378137.0],PARAMETER[\"semi_minor\",6378137.0]")]
    [InlineData("a", "PROJECTION[\"Something else\"],AUTHORITY[\"EPSG\",\"3857\"]")]
    public void WebMercator_IsKnownInItsOlderSpellings(string name, string projection)
    {
        const string Globe =
            "GEOGCS[\"a\",DATUM[\"D_WGS_1984\",SPHEROID[\"a\",6378137,298.257223563]],PRIMEM[\"a\",0],UNIT[\"a\",0.017453292519943295]]";
        Assert.Equal(
            8_399_737.89,
            Siting.Geo.CrsText.Parse($"PROJCS[\"{name}\",{Globe},{projection},UNIT[\"Meter\",1]]").System.FromGlobe(0, 60).Y,
            0.01
        );
    }

    [Fact]
    public void OnAMapOffScale_ThePlacesInReach_AreThoseWithinTheRadius()
    {
        var random = new Random(4);
        Files.Write(
            "towns.csv",
            "id,x,y\n"
                + string.Concat(Enumerable.Range(0, 200).Select(at => $"{at},{random.Next(50_000)},{8_400_000 + random.Next(50_000)}\n"))
        );
        var study = (CoverStudy)ReadCover("towns.csv", "epsg = 3857", 4000);
        int[][] within = [.. study.Context.Distances.Within(4000).Select(near => near.Select(pair => pair.Target).ToArray())];
        Assert.All(within.Index(), town =>
            Assert.Equal(Enumerable.Range(0, 200).Where(other => study.Context.Distances.Between(town.Index, other) <= 4000), town.Item)
        );

        // At 60 degrees north a metre of the map is half a metre.
        Assert.InRange(within.Average(near => near.Length), 12, 18);
    }

    private CoverStudy Cover(string towns, string sites = null, string keys = "")
    {
        Files.Write("towns.csv", towns);
        Files.Write("sites.csv", sites ?? "");
        return (CoverStudy)ReadCover("towns.csv", $"{(sites is null ? "" : "candidates = 'sites.csv'")}\n{keys}");
    }
}
