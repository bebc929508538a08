using NetTopologySuite.Geometries;
using NetTopologySuite.Geometries.Utilities;
using NetTopologySuite.Operation.OverlayNG;
using NetTopologySuite.Simplify;
using Siting.Geo;
using Siting.Geo.Roads;
using Siting.Studies.Places;

namespace Siting.Studies.Roads;

/// <summary>The shapes of trips on roads, and of the land within a trip, in the study's system.</summary>
internal sealed class RouteMap
{
    private const int CellsAlong = 400;
    private readonly Distances distances;
    private readonly Routes routes;
    private readonly Envelope study;
    private readonly Ruler ruler;
    private readonly MainPart main;
    private readonly Lazy<SegmentIndex> index;

    public RouteMap(Distances distances, Routes routes)
    {
        (this.distances, this.routes, study) = (distances, routes, PlaceMap.Area(distances).Extent);
        ruler = new Ruler(routes.System, study);
        main = new MainPart(routes.Network, ruler);
        index = new(() => new SegmentIndex(routes.Network, main.Holds));
        Roads = new RoadDrawing(routes.Network, main, study);
    }

    public RoadDrawing Roads { get; }

    /// <summary>One for each trip, from its demand point. Over a limit, vertices are left out evenly.</summary>
    /// <inheritdoc cref="Routes.Paths"/>
    public LineString[] Lines(Trip[] trips, int mostVertices, bool sharesRoads = false)
    {
        int[][] paths = routes.Paths(trips, sharesRoads);
        long every = 1 + (paths.Sum(path => (long)path.Length) / mostVertices);
        LineString Line(Trip trip, int[] path) =>
            new([
                At(distances.From, trip.Point),
                .. path.Where((_, at) => at % every == 0 || at == path.Length - 1)
                    .Select(vertex => new Coordinate(routes.Network.X[vertex], routes.Network.Y[vertex])),
                .. path is [] || path[^1] == routes.Candidates.Vertices[trip.Candidate]
                    ? [At(distances.To, trip.Candidate)]
                    : Array.Empty<Coordinate>(),
            ]);
        return [.. trips.Zip(paths, Line)];
    }

    /// <summary>For each of some candidates, the land that is within a trip of it and nearer to no other. It is worked out on a grid.</summary>
    public (int Candidate, MultiPolygon Area)[] ServiceAreas(int[] candidates, double limit)
    {
        Grid grid = Around();
        var owners = new int[grid.Rows * grid.Columns];
        new TravelField(routes.Network, [.. candidates.Select(candidate => routes.Candidates[candidate])], routes.IsToFacility, limit).Fill(
            grid,
            index.Value,
            ruler,
            routes.LegCost,
            (cell, trip, nearest) => owners[cell] = trip <= limit ? nearest : -1
        );
        List<(int Owner, Geometry Cells)> runs = [];
        for (int cell = 0, first = 0; cell < owners.Length; cell++)
        {
            (int row, int column) = Math.DivRem(cell, grid.Columns);
            if (column < grid.Columns - 1 && owners[cell + 1] == owners[cell])
                continue;
            if (owners[cell] >= 0)
                runs.Add((owners[cell], GeometryFactory.Default.ToGeometry(new Envelope(first % grid.Columns, column + 1, row, row + 1))));
            first = cell + 1;
        }

        Placement place = grid.Placement!;
        var toMap = new AffineTransformation(place.CellWidth, 0, place.X, 0, place.CellHeight, place.Y);
        MultiPolygon Outline(IEnumerable<Geometry> cells) =>
            new([.. Rasteriser.Parts(toMap.Transform(DouglasPeuckerSimplifier.Simplify(OverlayNGRobust.Union(cells), 0))).Cast<Polygon>()]);
        return
        [
            .. runs.GroupBy(run => run.Owner, run => run.Cells)
                .OrderBy(area => area.Key)
                .Select(area => (candidates[area.Key], Outline(area))),
        ];
    }

    /// <summary>The smallest convex area that holds a candidate and some demand points. Null if they lie on a line.</summary>
    public Polygon? Hull(int candidate, IEnumerable<int> points) =>
        GeometryFactory
            .Default.CreateMultiPointFromCoords([At(distances.To, candidate), .. points.Select(point => At(distances.From, point))])
            .ConvexHull() as Polygon;

    private Coordinate At(PlaceSet places, int place) =>
        new(places.IsLonLat ? Longitudes.Near(places.X![place], study.Centre.X, 360) : places.X![place], places.Y![place]);

    private Grid Around()
    {
        const double LeastMetres = 1000;
        (double width, double height) = (study.Width * ruler.Unit.Width, study.Height * ruler.Unit.Height);
        double longest = Math.Max(LeastMetres, Math.Max(width, height)),
            side = 1.2 * longest / CellsAlong;
        int Cells(double metres) => (int)Math.Ceiling((metres + (0.2 * longest)) / side);
        (int rows, int columns, double across, double down) = (
            Cells(height),
            Cells(width),
            side / ruler.Unit.Width,
            side / ruler.Unit.Height
        );
        return new Grid(
            rows,
            columns,
            new Placement(study.Centre.X - (across * columns / 2), study.Centre.Y + (down * rows / 2), across, -down)
        );
    }
}
