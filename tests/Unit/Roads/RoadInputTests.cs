using Siting.Tests.Support;

namespace Siting.Tests.Unit.Roads;

/// <summary>The town and the site are 1,000 m apart, at the ends of a road that runs from the town.</summary>
public sealed class RoadInputTests : RoadTests
{
    private const double X = 500_000,
        Y = 5_200_000;
    private const string Lines = "roads = 'roads.geojson'\n";

    public RoadInputTests()
    {
        WritePlaces("towns.csv", [("Town", (X, Y))]);
        WritePlaces("sites.csv", [("Site", (X + 1000, Y))]);
    }

    // The way round is 3 km at 30 km/h, or 40 minutes on foot.
    [Theory]
    [InlineData("highway=primary", "", 1, 1)]
    [InlineData("highway=primary,maxspeed=20", "", 3, 3)]
    [InlineData("highway=primary,maxspeed=25 mph", "", 1.4913, 1.4913)]
    [InlineData("highway=primary,maxspeed=RU:urban", "", 1, 1)]
    [InlineData("highway=primary,maxspeed=20", "speeds = { primary = 120, unclassified = 30 }", 0.5, 0.5)]
    [InlineData("highway=footway", "", 6, 6)]
    [InlineData("highway=primary,access=private", "", 6, 6)]
    [InlineData("highway=primary,access=no,motor_vehicle=destination", "", 1, 1)]
    [InlineData("highway=primary,vehicle=yes,motorcar=no", "", 6, 6)]
    [InlineData("highway=primary,oneway=true", "", 1, 6)]
    [InlineData("highway=primary,oneway=-1", "", 6, 1)]
    [InlineData("highway=primary,junction=roundabout", "", 1, 6)]
    [InlineData("highway=motorway", "", 0.6, 6)]
    [InlineData("highway=motorway,oneway=no", "", 0.6, 0.6)]
    [InlineData("highway=steps,oneway=yes", "mode = 'walk'", 13.333, 13.333)]
    [InlineData("highway=trunk_link", "mode = 'walk'", 40, 40)]
    [InlineData("highway=path,foot=no", "mode = 'walk'", 40, 40)]
    [InlineData("highway=track,access=private,foot=yes", "mode = 'walk'", 13.333, 13.333)]
    public void OpenStreetMapsTags_SayWhoMayPass(string tags, string keys, double there, double back)
    {
        Osm(tags);
        Assert.Equal(there, Trips($"roads = 'a.osm'\n{keys}").Between(0, 0), 0.003);
        Assert.Equal(back, Trips($"roads = 'a.osm'\ndirection = 'from_facility'\n{keys}").Between(0, 0), 0.003);
        Assert.Empty(Warnings);
    }

    [Theory]
    [InlineData("yes", "no", 1, 3)]
    [InlineData("T", "B", 3, 1)]
    [InlineData("F", "B", 1, 3)]
    [InlineData("TF", "", 3, 1)]
    [InlineData("N", "", 1, 1)]
    public void AOneWayField_IsReadByItsCustom(string direct, string round, double there, double back)
    {
        Write((new { way = direct }, [(0, 0), (1000, 0)]), (new { way = round }, [(0, 0), (0, 1000), (1000, 1000), (1000, 0)]));
        const string Keys = $"{Lines}speed = 60\noneway = 'way'\n";
        Assert.Equal((there, back), (Trips(Keys).Between(0, 0), Trips($"{Keys}direction = 'from_facility'").Between(0, 0)));
        Assert.Empty(Warnings);
    }

    [Fact]
    public void EndsThatAlmostMeet_DrawAWarning_UntilTheyAreJoined()
    {
        // Four ends at a crossing, of which each is nearest to a side road.
        Write(
            (new { }, [(0, 0), (499, 0)]),
            (new { }, [(499, 0.2), (499, 90)]),
            (new { }, [(500.5, 0), (1000, 0)]),
            (new { }, [(500.5, -0.2), (500.5, -50)])
        );
        Assert.NotEqual(1, Trips($"{Lines}speed = 60").Between(0, 0), 1.0);
        Assert.Contains(Warnings, warning => warning.Contains("4 ends") && warning.Contains("join_within = \"1.6 m\""));
        Assert.Contains(Warnings, warning => warning.Contains("cut off from the main part"));
        Warnings.Clear();
        Assert.Equal(1, Trips($"{Lines}speed = 60\njoin_within = '1.6 m'").Between(0, 0), 0.001);
        Assert.Empty(Warnings);
    }

    [Fact]
    public void AnEndOnTheMiddleOfARoad_JoinsItThere_ButABridgeDoesNot()
    {
        Write((new { }, [(0, 0), (1000, 0)]), (new { }, [(400, 0), (400, 700)]), (new { }, [(800, -100), (800, 100)]));
        Says(
            string.Join('\n', OnRoads($"{Lines}speed = 60\njoin_within = 1").Context.Notes),
            "1.9 km of roads, of which 0.2 km (10.5%) are cut off",
            "closed 1 gap"
        );
    }

    [Fact]
    public async Task TheSummary_SaysWhatIsWrongWithTheRoads()
    {
        WritePlaces("towns.csv", [("Town", (X, Y)), ("Farm", (X + 500, Y - 800))]);
        Osm("highway=footway");
        string summary = string.Join('\n', (await Solve(OnRoads("roads = 'a.osm'"))).Summary().Select(line => line.Text));
        Says(
            summary,
            "3 km of roads, all in one part",
            "left out are footway (1)",
            "1 place of towns.csv, with a weight of 11: Farm (11; 940 m off)"
        );
        Warned("Farm", "4 km/h");
    }

    [Fact]
    public void AClassWithoutASpeed_AndAnUnusedOneWayField_AreSaidAloud()
    {
        Write((new { kind = "main", oneway = "yes" }, [(0, 0), (1000, 0)]), (new { kind = "Lane", oneway = "no" }, [(0, 0), (0, 50)]));
        Assert.Equal(2, Trips($"{Lines}class = 'kind'\nspeeds = {{ main = 30, lane = 10 }}").Between(0, 0));
        Assert.Collection(Warnings, first => Says(first, "none for \"Lane\""), second => Says(second, "oneway = \"oneway\""));
    }

    [Theory]
    [InlineData("speed = 60", "600", "with its unit")]
    [InlineData("speed = 60\nmeasure = 'length'", "'5 min'", "must be a length")]
    [InlineData("", "'5 min'", "speed is missing")]
    [InlineData("speed = 0", "'5 min'", "a speed from")]
    [InlineData("speed = 'kmh'", "'5 min'", "kmh is \"fast\" for feature 1")]
    [InlineData("speed = 9\noneway = 'kmh'", "'5 min'", "It must be yes, no")]
    [InlineData("speed = 9\noneway = 'way'", "'5 min'", "there and back")]
    [InlineData("class = 'kmh'", "'5 min'", "speeds is missing")]
    [InlineData("class = 'kmh'\nspeeds = { slow = 5 }", "'5 min'", "no road that counts; left out are fast (1)")]
    [InlineData("speed = 9\nmode = 'walk'", "'5 min'", "unknown key \"mode\"")]
    [InlineData("speed = 9\njoin_within = '2 km'", "'5 min'", "at most 100 m")]
    public void AMistake_IsRefusedWithItsCure(string keys, string radius, string message)
    {
        Write((new { kmh = "fast", way = "yes" }, [(0, 0), (1000, 0)]));
        Refused(() => OnRoads(Lines + keys, radius), message);
    }

    [Fact]
    public void RoadsOfAnotherPlace_AreRefused()
    {
        Write((new { }, [(0, 9000), (1000, 9000)]));
        Refused(() => OnRoads($"{Lines}speed = 60"), "do not overlap the study");
        Osm("highway=primary");
        Refused(
            () => Read("model = 'cover'\ndemand = 'towns.csv'\nlevel1 = { count = 1, radius = '5 min' }\nnetwork.roads = 'a.osm'"),
            "do not overlap",
            "with epsg"
        );
    }

    [Theory]
    [InlineData("</osm>", "", "a.osm:1: the file is cut off")]
    [InlineData("</osm>", "<remark>runtime error: Query timed out</remark></osm>", "stopped early")]
    [InlineData("<node ", "<other ", "not their nodes")]
    [InlineData("osm", "gpx", "is not OpenStreetMap")]
    public void ADamagedDownload_IsRefused(string part, string instead, string message)
    {
        Files.Write("a.osm", Osm("highway=primary").Replace(part, instead));
        Refused(() => OnRoads("roads = 'a.osm'"), message);
    }

    [Fact]
    public void AWayThatWasDeleted_OrLacksANode_IsNoRoad()
    {
        Files.Write("a.osm", Osm("highway=primary").Replace("<way id='1'", "<way action='delete' id='1'"));
        Assert.Equal(6, Trips("roads = 'a.osm'").Between(0, 0), 0.003);
        Files.Write("a.osm", Osm("highway=primary").Replace("<nd ref='1'/><nd ref='2'/>", "<nd ref='1'/><nd ref='99'/><nd ref='2'/>"));
        Assert.Equal(6, Trips("roads = 'a.osm'").Between(0, 0), 0.003);
        Warned("2 of 5 segments lead to nodes that it lacks");
    }

    [Theory]
    [InlineData("from,to,length,width_m\nTown,Site,9000,6", "9999", 9000, "also has \"width_m\"")]
    [InlineData("from,to,time,delay_min\nTown,Site,40,1", "99", 40, "also has \"delay_min\"")]
    [InlineData("from,to,minutes\nTown,Site,50\nSite,Town,5", "99", 5, "has no oneway column")]
    public void ADoubtfulTableOfLinks_DrawsAWarning(string table, string radius, double trip, string warning)
    {
        Files.Write("links.csv", table);
        Assert.Equal(trip, Trips("roads = 'links.csv'", radius).Between(0, 0));
        Warned(warning);
    }

    [Fact]
    public void ARoadThatIsSplitAtABridge_GetsNoRamp()
    {
        Write(
            (new { }, [(0, 0), (0, 500), (496, 500)]),
            (new { }, [(496, 500), (900, 500), (1000, 900)]),
            (new { }, [(1000, 900), (500, 900), (500, 0), (1000, 0)])
        );
        Assert.Equal(Trips($"{Lines}speed = 60").Between(0, 0), Trips($"{Lines}speed = 60\njoin_within = 10").Between(0, 0));
    }

    private void Write(params (object Properties, (double X, double Y)[] Points)[] lines) =>
        Files.Write(
            "roads.geojson",
            RandomRoads.Lines(lines.Select(line => (line.Properties, line.Points.Select(point => (X + point.X, Y + point.Y)).ToArray())))
        );

    private string Osm(string tags)
    {
        IEnumerable<string> nodes = new[] { (0, 0), (1000, 0), (0, 1000), (1000, 1000) }
            .Select(point => Geo.Crs.FromEpsg(32633).System.ToGlobe(X + point.Item1, Y + point.Item2))
            .Select((place, at) => $"<node id='{at + 1}' lon='{place.Lon:0.0000000}' lat='{place.Lat:0.0000000}'/>");
        string text =
            $"<osm>{string.Concat(nodes)}<way id='1'><nd ref='1'/><nd ref='2'/>{string.Concat(tags.Split(',').Select(tag => $"<tag k='{tag.Replace("=", "' v='")}'/>"))}</way>"
            + "<way id='2'><nd ref='1'/><nd ref='3'/><nd ref='4'/><nd ref='2'/><tag k='highway' v='unclassified'/></way></osm>";
        Files.Write("a.osm", text);
        return text;
    }
}
