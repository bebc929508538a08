using NetTopologySuite.Algorithm;
using NetTopologySuite.Algorithm.Locate;
using NetTopologySuite.Densify;
using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Roads;
using Siting.Studies.Roads;

namespace Siting.Studies.Site.Layers;

/// <summary>The layers with travel_to: the trip between each cell's centre and the nearest feature. They share one reading of the roads.</summary>
internal sealed class TravelLayers(Section root, Action<string> warn)
{
    private readonly ProgressReporter pace = new(root.Source);
    private NetworkKeys? keys;

    /// <summary>Null until a layer needs them.</summary>
    public StudyRoads? Roads { get; private set; }

    public Unit Unit => keys!.Unit;

    /// <param name="problem">Of the reading that is under way, which takes the mistakes. The roads outlast it.</param>
    public double[] To(Section problem, Section layer, string path, Geometry[] shapes, Grid grid)
    {
        keys = (Roads is null ? NetworkKeys.Read(problem) : keys)
            ?? throw layer.Error("travel_to", "this needs roads.", "Add [network], followed by: roads = \"city.osm.pbf\"");
        if (keys.Kind == RoadFile.Links)
            throw keys.Section.Error(
                "roads",
                "a table of links has no coordinates, so no cell can join it.",
                "Give OpenStreetMap, or lines in a vector file."
            );
        layer.Source.Faults.ThrowIfAny();
        StudyRoads roads = Roads ??= new StudyRoads(keys, StudyArea.Of(grid), pace, warn);
        Geometry[] parts = [.. shapes.SelectMany(Rasteriser.Parts)];
        (double X, double Y)[][] samples = Array.ConvertAll(parts, part => Samples(part, roads, grid));
        RoadPoint[] joins = roads.Nearest([.. samples.SelectMany(own => own)]);
        int first = 0;
        if (samples.Count(own => joins[first..(first += own.Length)].Min(join => join.Metres) > RoadDoubts.FarMetres) is > 0 and var far)
            warn(
                $"{path}: {far:N0} of its {parts.Length:N0} shapes lie over {RoadDoubts.FarMetres} m from the main part of the roads. That way counts at {keys.OffRoadSpeed} km/h."
            );
        (RoadNetwork split, int[] vertices) = roads.Network.SplitAt(joins, roads.Ruler);
        var main = new MainPart(split, roads.Ruler);
        var trips = new double[grid.Rows * grid.Columns];
        int done = 0;
        void Take(int cell, double trip, int _)
        {
            trips[cell] = trip;
            if (cell % grid.Columns == 0)
                pace.Step($"Finding the trips to {Path.GetFileName(path)}", (double)Interlocked.Increment(ref done) / grid.Rows);
        }

        new TravelField(split, [.. vertices.Zip(joins, (vertex, join) => (vertex, join.Metres * roads.LegCost))], keys.IsToFacility).Fill(
            grid,
            new SegmentIndex(split, main.Holds),
            roads.Ruler,
            roads.LegCost,
            Take,
            pace.Stop
        );
        foreach (Geometry part in parts.Where(part => part is Polygon || (part is Point point && IsACentre(point, grid))))
            new Rasteriser(grid, trips).Burn(part, 0);
        return trips;
    }

    private static bool IsACentre(Point point, Grid grid) =>
        grid.Placement!.CellAt(point.X, point.Y) is var (row, column)
        && Math.Abs(row - Math.Floor(row) - 0.5) + Math.Abs(column - Math.Floor(column) - 0.5) < 1e-6;

    // A line or an area is reached where a road crosses it or lies in it, or from a road nearby.
    private (double X, double Y)[] Samples(Geometry part, StudyRoads roads, Grid grid)
    {
        const int MostAlong = 10_000;
        pace.Step("Joining the places to the roads");
        if (part is Point point)
            return [(point.X, point.Y)];
        double step = Math.Max(Math.Abs(grid.Placement!.CellWidth), part.Length / MostAlong);
        Coordinate At(int vertex) => new(roads.Network.X[vertex], roads.Network.Y[vertex]);
        IEnumerable<Segment> Near(Envelope box) =>
            roads
                .Index.Within((box.Centre.X, box.Centre.Y), new CellShape(1, 1, 1), box.Diameter / 2)
                .Select(near => roads.Network.Segments[near.Segment]);
        List<Coordinate> found = [];
        var crossing = new RobustLineIntersector();
        foreach (
            Coordinate[] path in Rasteriser
                .Paths(part)
                .Select(path => Densifier.Densify(new LineString(path), step).Coordinates.DefaultIfEmpty(path[0]).ToArray())
        )
        {
            found.AddRange(path);
            foreach ((Coordinate from, Coordinate to) in path.Zip(path.Skip(1)))
            {
                foreach (Segment road in Near(new Envelope(from, to)))
                {
                    crossing.ComputeIntersection(from, to, At(road.From), At(road.To));
                    found.AddRange(Enumerable.Range(0, crossing.IntersectionNum).Select(crossing.GetIntersection));
                }
            }
        }

        if (part is Polygon && new IndexedPointInAreaLocator(part) is var area)
            found.AddRange(
                Near(part.EnvelopeInternal)
                    .SelectMany(road => new[] { road.From, road.To })
                    .Distinct()
                    .Select(At)
                    .Where(at => area.Locate(at) != Location.Exterior)
            );
        return [.. found.Select(at => (at.X, at.Y))];
    }
}
