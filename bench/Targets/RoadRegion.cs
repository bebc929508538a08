using OsmSharp;
using OsmSharp.Streams;
using OsmSharp.Tags;

namespace Siting.Bench.Targets;

/// <summary>
/// A made-up region of 135 km a side as OpenStreetMap, with 100,000 demand points and 1,000 candidates. Its streets are a
/// jittered lattice with holes and one-way streets, with four segments between junctions and a main road every 5 km.
/// </summary>
internal static class RoadRegion
{
    public const int Minutes = 30;
    private const int Bends = 4;
    private const double Kilometres = 135,
        KeptShare = 0.85;

    public static string Write(string folder, int segments)
    {
        var random = new Random(1);
        string Place(int id) =>
            At(Kilometres * random.NextDouble(), Kilometres * random.NextDouble()) is var (lon, lat)
                ? $"p{id},{lon:0.000000},{lat:0.000000}"
                : "";
        File.WriteAllLines(
            Path.Combine(folder, "demand.csv"),
            ["id,lon,lat,weight", .. Enumerable.Range(0, 100_000).Select(id => $"{Place(id)},{random.Next(1, 60)}")]
        );
        File.WriteAllLines(Path.Combine(folder, "candidates.csv"), ["id,lon,lat", .. Enumerable.Range(0, 1000).Select(Place)]);
        using (FileStream file = File.Create(Path.Combine(folder, "roads.osm.pbf")))
            WriteRoads(
                new PBFOsmStreamTarget(file, compress: true),
                (int)Math.Ceiling(Math.Sqrt(segments / (2.0 * Bends * KeptShare))),
                random
            );
        string problem = Path.Combine(folder, "problem.toml");
        File.WriteAllText(
            problem,
            $"model = 'cover'\ndemand = 'demand.csv'\ncandidates = 'candidates.csv'\nlevel1 = {{ count = 12, radius = '{Minutes} min' }}\nnetwork.roads = 'roads.osm.pbf'\n"
        );
        return problem;
    }

    private static (double Lon, double Lat) At(double east, double north) => (14 + (east / 75), 47 + (north / 111.2));

    private static void WriteRoads(PBFOsmStreamTarget target, int side, Random random)
    {
        (double spacing, long nodes) = (Kilometres / (side - 1), 0);
        int mainEvery = (int)Math.Round(5 / spacing);
        long AddNode(double column, double row, double jitter)
        {
            (double lon, double lat) = At(
                spacing * (column + (jitter * (random.NextDouble() - 0.5))),
                spacing * (row + (jitter * (random.NextDouble() - 0.5)))
            );
            target.AddNode(
                new OsmSharp.Node
                {
                    Id = ++nodes,
                    Longitude = lon,
                    Latitude = lat,
                    Version = 1,
                    TimeStamp = DateTime.UnixEpoch,
                    ChangeSetId = 1,
                    UserId = 1,
                    UserName = "",
                }
            );
            return nodes;
        }

        target.Initialize();
        for (int junction = 0; junction < side * side; junction++)
            AddNode(junction % side, junction / side, 0.2);
        List<Way> ways = [];
        for (int link = 0; link < 2 * side * side; link++)
        {
            (int row, int column, int across, int up) = (link / 2 / side, link / 2 % side, link % 2, 1 - (link % 2));
            bool isMain = (across == 1 ? row : column) % mainEvery == 0;
            if (row + up == side || column + across == side || (!isMain && random.NextDouble() > KeptShare))
                continue;
            long[] bends =
            [
                .. Enumerable
                    .Range(1, Bends - 1)
                    .Select(bend => AddNode(column + (across * bend / (double)Bends), row + (up * bend / (double)Bends), 0.1)),
            ];
            var tags = new TagsCollection(
                new Tag("highway", isMain ? "primary" : "residential"),
                new Tag(
                    "oneway",
                    isMain
                        ? "no"
                        : random.Next(20) switch
                        {
                            0 => "yes",
                            1 => "-1",
                            _ => "no",
                        }
                )
            );
            ways.Add(
                new Way
                {
                    Id = ways.Count + 1,
                    Nodes = [(row * side) + column + 1, .. bends, ((row + up) * side) + column + across + 1],
                    Tags = tags,
                }
            );
        }

        ways.ForEach(target.AddWay);
        target.Flush();
    }
}
