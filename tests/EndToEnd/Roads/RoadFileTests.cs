using System.Text.Json.Nodes;
using NetTopologySuite.Geometries;
using Siting.Formats.Vectors;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Tests.Support;

namespace Siting.Tests.EndToEnd.Roads;

public sealed class RoadFileTests : RoadTests
{
    [SkippableTheory]
    [InlineData(1, "EPSG:3857", "pbf")]
    [InlineData(2, "EPSG:4326", "pbf,pbf_dense_nodes=false,pbf_compression=none")]
    [InlineData(3, "EPSG:3035", "pbf,add_metadata=false")]
    public void TheSameRoads_InEveryKindOfFile_GiveTheSameTrips(int seed, string system, string format)
    {
        RandomRoads roads = Write(seed);
        Tools.Run("ogr2ogr", "-t_srs", system, Files["roads.shp"], Files["roads.geojson"]);
        Tools.Run("osmium", "cat", Files["roads.osm"], "-f", format, "-o", Files["roads.osm.pbf"]);
        Files.Write("roads.csv", roads.AsTable());
        foreach (
            string network in (string[])
                [
                    "roads = 'roads.osm'",
                    "roads = 'roads.osm.pbf'",
                    "roads = 'roads.shp'\nspeed = 'kmh'\noneway = 'way'",
                    "roads = 'roads.csv'",
                ]
        )
        {
            Distances found = Trips(network);
            int[] points = roads.MainPoints;
            Assert.All(points, (from, town) =>
                Assert.All(points, (to, site) =>
                    Assert.Equal(roads.Trip(roads.Points[from], roads.Points[to]), found.Between(town, site), 0.002)
                )
            );
        }
    }

    [SkippableFact]
    public void APbfFile_CutAnywhere_IsRefused()
    {
        Write(1);
        Tools.Run("osmium", "cat", Files["roads.osm"], "-o", Files["roads.osm.pbf"]);
        byte[] whole = File.ReadAllBytes(Files["roads.osm.pbf"]);
        for (int length = 0; length < whole.Length; length += 7)
        {
            Save("roads.osm.pbf", whole[..length]);
            Refused(() => OnRoads("roads = 'roads.osm.pbf'"), "roads.osm.pbf", "cut off");
        }
    }

    [SkippableFact]
    public async Task ThePlan_HasTheRoads_TheTripsAlongThem_AndTheAreasServed()
    {
        RandomRoads roads = Write(4, isTime: false);
        (double X, double Y)[] towns = [.. Enumerable.Range(0, 60).Select(_ => roads.Anywhere())];
        WritePlaces("towns.csv", towns.Select((town, at) => ($"t{at}", town)));
        await Deliver(OnRoads("roads = 'roads.osm'", "'1500 m'", count: 2));
        Feature[] Layer(string name) => VectorFile.Read(Files["out/plan.gpkg"], name).Features;
        Assert.Equal(towns.Length, Layer("allocations").Length);
        Assert.All(Layer("allocations"), trip => Assert.Equal(double.Parse(trip.Values[^1]), trip.Shape.Length, 0.1));
        Assert.Contains(Layer("roads"), road => road.Values[^1] == "1");

        // Cells at an area's edge may go either way, but a point well within the radius is seldom on one.
        Dictionary<string, Geometry> areas = Layer("service_areas").ToDictionary(area => area.Values[^2], area => area.Shape);
        Assert.InRange(
            Layer("allocations")
                .Count(trip =>
                    (areas[trip.Values[^3]].Distance(((LineString)trip.Shape).StartPoint) == 0) == (double.Parse(trip.Values[^1]) <= 1500)
                ),
            towns.Length - 3,
            towns.Length
        );
        await using Browser report = await Browser.OpenReportAsync(Files["out/report.html"]);
        Says(
            await report.Page.InnerTextAsync("#figure-0"),
            "© OpenStreetMap contributors",
            "Road that is cut off",
            "Served by each facility in 1.5 km",
            "To the nearest facility"
        );
        Assert.Empty(report.Troubles);
    }

    [SkippableFact]
    public async Task TheExample_OpensInQgis()
    {
        await Deliver(ProblemFile.Read(Tools.Example("roads"), Warnings.Add));
        Assert.Empty(Warnings);
        Tools.Need(Directory.Exists("/usr/lib/python3/dist-packages/qgis"), "QGIS for Python");
        JsonArray layers = JsonNode
            .Parse(Tools.RunWithGdal("Outputs/qgis_render.py", Files["out/project.qgs"], Files["project.png"]))["layers"]
            .AsArray();
        Assert.Equal(5, (int)layers.Single(layer => (string)layer["name"] == "service_areas")["features"]);
        Assert.InRange((int)layers.Single(layer => (string)layer["name"] == "roads")["features"], 100, 300);
    }

    private RandomRoads Write(int seed, bool isTime = true)
    {
        var roads = new RandomRoads(seed, isTime);
        Files.Write("roads.geojson", roads.AsGeoJson());
        Files.Write("roads.osm", roads.AsOsm());
        WritePlaces("towns.csv", roads.MainPoints.Select(point => ($"p{point}", roads.Points[point])));
        File.Copy(Files["towns.csv"], Files["sites.csv"]);
        return roads;
    }
}
