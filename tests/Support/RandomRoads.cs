using System.Text.Json;
using Siting.Geo;

namespace Siting.Tests.Support;

/// <param name="Way">1 along its points only, -1 against them only, and 0 both ways.</param>
internal sealed record TestRoad(int[] Points, int Speed, int Way);

/// <summary>A seeded network with one-way links, loops, doubled links and islands, and its trips by Floyd and Warshall's method.</summary>
internal sealed class RandomRoads
{
    private const double Never = double.PositiveInfinity;
    private readonly double[,] step,
        trips;
    private readonly (int From, int To)[] main;
    private readonly bool isTime;

    public RandomRoads(int seed, bool isTime = true)
    {
        (Random, this.isTime) = (new Random(seed), isTime);
        int junctions = Random.Next(8, 20);
        int[] More(int count) => [.. Enumerable.Range(0, count).Select(_ => Add())];
        void Link(int[] points, int way) => Roads.Add(new(points, 10 * Random.Next(2, 5), way));
        More(junctions);
        Link([0, 1], 0);
        for (int link = 0; link < 3 * junctions / 2; link++)
        {
            (int from, int to) = (Random.Next(junctions), Random.Next(junctions));
            Link([from, .. More(from == to ? 2 : Random.Next(3)), to], Random.Next(-1, 2));
            if (Random.Next(5) == 0)
                Link(Roads[^1].Points, Random.Next(-1, 2));
        }

        Link(More(3), 0);
        Link([0, .. More(2)], 0);
        step = new double[Points.Count, Points.Count];
        Each((from, to) => step[from, to] = from == to ? 0 : Never);
        foreach ((int from, int to, double cost, int way) in Steps)
            (step[from, to], step[to, from]) = (
                Math.Min(step[from, to], way < 0 ? Never : cost),
                Math.Min(step[to, from], way > 0 ? Never : cost)
            );
        trips = (double[,])step.Clone();
        for (int via = 0; via < Points.Count; via++)
            Each((from, to) => trips[from, to] = Math.Min(trips[from, to], trips[from, via] + trips[via, to]));
        int Part(int point) => Enumerable.Range(0, Points.Count).First(other => trips[point, other] + trips[other, point] < Never);
        main =
        [
            .. Steps
                .Select(each => (From: Math.Min(each.From, each.To), To: Math.Max(each.From, each.To)))
                .Distinct()
                .Where(each => Part(each.From) == Part(each.To))
                .GroupBy(each => Part(each.From))
                .MaxBy(part => part.Sum(each => Metres(Points[each.From], Points[each.To]))),
        ];
    }

    public Random Random { get; }

    /// <summary>In UTM zone 33N.</summary>
    public List<(double X, double Y)> Points { get; } = [];

    public List<TestRoad> Roads { get; } = [];

    public int[] MainPoints => [.. main.SelectMany(each => new[] { each.From, each.To }).Distinct()];

    private IEnumerable<(int From, int To, double Cost, int Way)> Steps =>
        Roads.SelectMany(road =>
            road.Points.Zip(road.Points.Skip(1), (from, to) => (from, to, Cost(Metres(Points[from], Points[to]), road.Speed), road.Way))
        );

    public (double X, double Y) Anywhere() => (500_000 + (3000 * Random.NextDouble()), 5_200_000 + (3000 * Random.NextDouble()));

    public double Trip((double X, double Y) from, (double X, double Y) to)
    {
        var (start, end) = (Join(from), Join(to));
        double Part(int one, int other, double share) => share == 0 ? 0 : share * step[one, other];
        double along =
            (start.A, start.B) != (end.A, end.B) ? Never
            : end.Share >= start.Share ? Part(start.A, start.B, end.Share - start.Share)
            : Part(start.B, start.A, start.Share - end.Share);
        IEnumerable<double> around =
            from exit in new[] { (start.A, Part(start.B, start.A, start.Share)), (start.B, Part(start.A, start.B, 1 - start.Share)) }
            from entry in new[] { (end.A, Part(end.A, end.B, end.Share)), (end.B, Part(end.B, end.A, 1 - end.Share)) }
            select exit.Item2 + trips[exit.Item1, entry.Item1] + entry.Item2;
        return from == to ? 0 : Cost(start.Metres + end.Metres, 4) + Math.Min(along, around.Min());
    }

    public string AsGeoJson() =>
        Lines(
            Roads.Select(road => ((object)new { kmh = road.Speed, way = road.Way }, road.Points.Select(point => Points[point]).ToArray()))
        );

    public string AsTable() =>
        $"from,to,{(isTime ? "minutes" : "metres")},oneway\n{string.Concat(Steps.Select(each => $"p{each.From},p{each.To},{each.Cost},{each.Way}\n"))}";

    public string AsOsm()
    {
        IEnumerable<string> nodes = Points
            .Select(point => Crs.FromEpsg(32633).System.ToGlobe(point.X, point.Y))
            .Select((place, at) => $"<node id='{at + 1}' lon='{place.Lon:0.0000000}' lat='{place.Lat:0.0000000}'/>");
        IEnumerable<string> ways = Roads.Select(
            (road, at) =>
                $"<way id='{at + 1}'>{string.Concat(road.Points.Select(point => $"<nd ref='{point + 1}'/>"))}"
                + $"<tag k='highway' v='primary'/><tag k='maxspeed' v='{road.Speed}'/><tag k='oneway' v='{road.Way}'/></way>"
        );
        return $"<osm version='0.6'>\n{string.Join('\n', nodes.Concat(ways))}\n</osm>\n";
    }

    public static string Lines(IEnumerable<(object Properties, (double X, double Y)[] Points)> lines) =>
        JsonSerializer.Serialize(
            new
            {
                type = "FeatureCollection",
                crs = new { type = "name", properties = new { name = "EPSG:32633" } },
                features = lines.Select(line => new
                {
                    type = "Feature",
                    properties = line.Properties,
                    geometry = new { type = "LineString", coordinates = line.Points.Select(point => new[] { point.X, point.Y }) },
                }),
            }
        );

    private static double Metres((double X, double Y) from, (double X, double Y) to) => double.Hypot(from.X - to.X, from.Y - to.Y);

    private double Cost(double metres, double speed) => isTime ? metres / 1000 / speed * 60 : metres;

    private int Add()
    {
        Points.Add(Anywhere());
        return Points.Count - 1;
    }

    private void Each(Action<int, int> visit)
    {
        for (int pair = 0; pair < Points.Count * Points.Count; pair++)
            visit(pair / Points.Count, pair % Points.Count);
    }

    private (int A, int B, double Share, double Metres) Join((double X, double Y) place) =>
        main.Select(each =>
            {
                var (a, b) = (Points[each.From], Points[each.To]);
                double share = Math.Clamp(
                    (((place.X - a.X) * (b.X - a.X)) + ((place.Y - a.Y) * (b.Y - a.Y))) / Math.Pow(Metres(a, b), 2),
                    0,
                    1
                );
                share = place == b ? 1 : share;
                return (each.From, each.To, share, Metres: Metres(place, (double.Lerp(a.X, b.X, share), double.Lerp(a.Y, b.Y, share))));
            })
            .MinBy(each => each.Metres);
}
