using Siting.Formats.Rasters;
using Siting.Geo;
using Siting.Geo.Roads;
using Siting.Studies.Places;
using Siting.Studies.Results;
using Siting.Studies.Site;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Roads;

public sealed class TripTests : RoadTests
{
    private const string Lines = "roads = 'roads.geojson'\nspeed = 'kmh'\noneway = 'way'\n";

    [Fact]
    public void EveryTrip_IsThatOfFloydWarshall()
    {
        for (int seed = 0; seed < 150; seed++)
        {
            (bool isTime, bool isOutward) = (seed % 3 > 0, seed % 2 == 1);
            var roads = new RandomRoads(seed, isTime);
            var (towns, sites) = Scatter(roads);
            double limit = (isTime ? 1 : 400) * roads.Random.Next(5, 40);
            Distances found = Trips(Lines + (isOutward ? "direction = 'from_facility'" : ""), $"'{limit} {(isTime ? "min" : "m")}'");
            double Trip(int town, int site) => isOutward ? roads.Trip(sites[site], towns[town]) : roads.Trip(towns[town], sites[site]);
            foreach ((int town, int site) in towns.SelectMany((_, town) => sites.Select((_, site) => (town, site))))
                Assert.True(
                    Trip(town, site) > limit
                        ? double.IsInfinity(found.Between(town, site))
                        : Math.Abs(Trip(town, site) - found.Between(town, site)) < 1e-5,
                    $"Seed {seed}, {town} to {site}"
                );

            // Past the limit, the report still knows the nearest facility.
            var nearest = found.Roads.Nearest([1, 2]);
            Assert.All(Enumerable.Range(1, towns.Length - 1), town =>
                Assert.Equal(
                    Math.Min(Trip(town, 1), Trip(town, 2)),
                    towns[town] == sites[1] || towns[town] == sites[2] ? 0 : nearest[town].Value.Distance,
                    1e-5
                )
            );
        }
    }

    [Theory]
    [InlineData(1, "to_facility")]
    [InlineData(2, "from_facility")]
    public void EveryCellOfATravelLayer_HasItsTripToTheNearestTown(int seed, string direction)
    {
        var roads = new RandomRoads(seed);
        Files.Write("roads.geojson", roads.AsGeoJson());
        (double X, double Y)[] towns = [roads.Anywhere(), roads.Anywhere(), (500_450, 5_202_550)];
        District.Features(
            Files,
            "towns.geojson",
            "EPSG:32633",
            [.. towns.Select(town => ("T", "Point", (object)new[] { town.X, town.Y }))]
        );
        double[] trips = TravelLayer($"{Lines}direction = '{direction}'");
        Assert.All(trips, (trip, cell) =>
        {
            (double, double) centre = (500_050 + (100 * (cell % 30)), 5_202_950 - (100 * (cell / 30)));
            Assert.Equal(towns.Min(town => direction == "to_facility" ? roads.Trip(centre, town) : roads.Trip(town, centre)), trip, 0.003);
        });
    }

    [Fact]
    public void AnArea_IsReachedWhereTheRoadEntersIt()
    {
        Files.Write("roads.geojson", RandomRoads.Lines([(new { }, [(500_000, 5_202_950), (503_000, 5_202_950)])]));
        District.Features(Files, "towns.geojson", "EPSG:32633", ("T", "Polygon", District.Box(-3.3, 20.25, 5, 25)));
        double[] trips = TravelLayer("roads = 'roads.geojson'\nspeed = 60");
        Assert.Equal([1.975, 1.975 + 1.5, 0, 0.45], new[] { trips[0], trips[30], trips[82], trips[29] });
    }

    [Theory]
    [InlineData(
        "model = 'cover'\ndemand = 'towns.csv'\nlevel1 = { count = 2, radius = '9 min' }\nlevel2 = { count = 1, radius = '0.25 h' }",
        "minutes"
    )]
    [InlineData("model = 'cover'\ndemand = 'towns.csv'\nlevel1 = { count = 2, radius = '2 km' }", "metres")]
    [InlineData(
        "model = 'undesirable'\nusers = 'towns.csv'\nwaste_per_resident = 1\ntransport_cost = 0.3\nmax_haul = '70 min'\nimpact_radius = 900\nmin_separation = 400\nimpact_distance = 'straight'",
        "minutes"
    )]
    public async Task TheWrittenTrips_GiveTheSameAnswer(string keys, string heading)
    {
        for (int seed = 0; seed < 4; seed++)
        {
            Scatter(new RandomRoads(seed));
            string problem = $"epsg = 32633\ncandidates = 'sites.csv'\n{keys}\n";
            Result direct = await Deliver(Read($"{problem}[network]\n{Lines}direction = 'from_facility'"));
            Preparation.Write(Files["p.toml"], Files["prepared"], _ => { }, _ => { });
            Assert.Equal($"from,to,{heading}", File.ReadLines(Files["prepared/travel.csv"]).First());
            Result tabled = await Solve(Read($"{problem}distances = 'prepared/travel.csv'"));
            Assert.Equal(direct.Study.Problem.Encode(), tabled.Study.Problem.Encode());
            Assert.Equal(direct.Outcome.Best.Objective, tabled.Outcome.Best.Objective);
        }
    }

    [Fact]
    public void ATripOfJustTheRadius_IsWithinIt_AndATablesUnitIsItsOwn()
    {
        WritePlaces("towns.csv", [("A", (0, 0)), ("Lost", (9, 9))]);
        WritePlaces("sites.csv", [("B", (5, 5))]);
        Files.Write("links.csv", "from,to,cost\nA,j,0.1\nB,j,0.2");
        Assert.Equal(
            [
                [0],
                [],
            ],
            OnRoads("roads = 'links.csv'", "0.3").Cover.Demand.Select(point => point.Level1)
        );
        Assert.Contains(Warnings, warning => warning.Contains("no link to 1 place of towns.csv, with a weight of 11: Lost (11)"));
        Files.Write("links.csv", "from,to,minutes,km\nA,B,7,2");
        Assert.Equal((7, 2), (Trips("roads = 'links.csv'").Between(0, 0), Trips("roads = 'links.csv'", "'2000 m'").Between(0, 0)));
    }

    // Such costs share the queue's buckets, and pass the end of its ring.
    [Fact]
    public void LinksOfVeryDifferentCosts_GiveTheShortestTrips()
    {
        const int Count = 40;
        for (int seed = 0; seed < 100; seed++)
        {
            var random = new Random(seed);
            double Cost() =>
                random.Next(8) switch
                {
                    0 => 0,
                    1 => double.PositiveInfinity,
                    _ => Math.Pow(10, seed % 12 * random.NextDouble()),
                };
            Segment[] links =
            [
                .. Enumerable.Range(0, 2 * Count).Select(_ => new Segment(random.Next(Count), random.Next(Count), Cost(), Cost())),
            ];
            var search = new Dijkstra(new Graph(new RoadNetwork(Count, links, [], []), isReversed: false));
            for (int start = 0; start < 3; start++)
            {
                double[] costs = [.. Enumerable.Range(0, Count).Select(vertex => vertex == start ? 0.5 : double.PositiveInfinity)];
                foreach (Segment link in Enumerable.Repeat(links, Count).SelectMany(all => all))
                    (costs[link.To], costs[link.From]) = (
                        Math.Min(costs[link.To], costs[link.From] + link.Forward),
                        Math.Min(costs[link.From], costs[link.To] + link.Backward)
                    );
                search.Run([(start, 0.5)], double.MaxValue);
                Assert.Equal(costs, Enumerable.Range(0, Count).Select(search.CostOf));
            }
        }
    }

    [Fact]
    public void APreparationThatIsStopped_Ends()
    {
        Scatter(new RandomRoads(1));
        OnRoads(Lines);
        Assert.ThrowsAny<OperationCanceledException>(() =>
            (Studies.Problems.ProblemFile.Load(Files["p.toml"]) with { Stop = new CancellationToken(true) }).Read()
        );
    }

    // The first town is also the first site, and its id looks like a formula.
    private ((double X, double Y)[] Towns, (double X, double Y)[] Sites) Scatter(RandomRoads roads)
    {
        (double X, double Y)[] Some() =>
            [
                .. Enumerable
                    .Range(0, roads.Random.Next(4, 12))
                    .Select(at => at % 4 == 3 ? roads.Points[roads.Random.Next(roads.Points.Count)] : roads.Anywhere()),
            ];
        var (towns, sites) = (Some(), Some());
        sites[0] = towns[0];
        Files.Write("roads.geojson", roads.AsGeoJson());
        WritePlaces("towns.csv", towns.Select((town, at) => ($"={at}", town)));
        WritePlaces("sites.csv", sites.Select((site, at) => ($"s{at}", site)));
        return (towns, sites);
    }

    private double[] TravelLayer(string network)
    {
        GeoTiffWriter.Write(
            Files["land.tif"],
            new Grid(30, 30, new Placement(500_000, 5_203_000, 100, -100), Crs.FromEpsg(32633)),
            new byte[900]
        );
        var study = (SiteStudy)Read(
            $"model = 'site'\ngrid = 'land.tif'\nsite.cells = 1\nlayers.town = {{ travel_to = 'towns.geojson' }}\nfactor = [{{ layer = 'town' }}]\nexclude = [{{ layer = 'town', above = '0.25 h' }}]\n[network]\n{network}"
        );
        Assert.Equal(study.Factors[0].Values.Count(trip => trip <= 15), study.Context.Land.OpenCells);
        return study.Factors[0].Values;
    }
}
