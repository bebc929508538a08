namespace Siting.Geo.Roads;

/// <summary>The trip from every cell of a grid to the nearest of some places. A cell's centre joins the roads as a place does.</summary>
internal sealed class TravelField
{
    private const int CellsOfOneScale = 64;
    private readonly RoadNetwork network;
    private readonly Dijkstra search;
    private readonly int[] origins;
    private readonly bool isInward;

    /// <param name="isInward">The trips lead to the places.</param>
    public TravelField(RoadNetwork network, (int Vertex, double Cost)[] places, bool isInward, double limit = double.MaxValue)
    {
        (this.network, this.isInward, search) = (network, isInward, new Dijkstra(new Graph(network, isInward)));
        search.Run(places, limit);
        origins = search.Origins();
    }

    /// <param name="legCost">Of a metre off the road.</param>
    /// <param name="take">Gets each cell with its trip and the number of its place, on several threads.</param>
    public void Fill(
        Grid grid,
        SegmentIndex index,
        Ruler ruler,
        double legCost,
        Action<int, double, int> take,
        CancellationToken stop = default
    ) => Parallel.For(0, grid.Rows, new ParallelOptions { CancellationToken = stop }, row =>
        {
            (int? likely, CellShape unit) = (null, ruler.Unit);
            for (int column = 0; column < grid.Columns; column++)
            {
                (double X, double Y) centre = grid.Placement!.At(row + 0.5, column + 0.5);
                if (column % CellsOfOneScale == 0)
                    unit = ruler.UnitAt(centre);
                RoadPoint join = index.Nearest(centre, unit, likely);
                likely = join.Segment;
                (double cost, int place) = Trip(join, unit);
                take((row * grid.Columns) + column, TripSearch.Rounded(cost + (legCost * join.Metres)), place);
            }
        });

    private (double Cost, int Place) Trip(RoadPoint join, CellShape unit)
    {
        Segment segment = network.Segments[join.Segment];
        double same =
                RoadNetwork.SameMetres
                / double.Hypot(
                    unit.Width * (network.X[segment.To] - network.X[segment.From]),
                    unit.Height * (network.Y[segment.To] - network.Y[segment.From])
                ),
            share = join.Share > 0.5 && 1 - join.Share <= same ? 1
            : join.Share <= same ? 0
            : join.Share,
            byStart = search.CostOf(segment.From) + Segment.Part(isInward ? segment.Backward : segment.Forward, share),
            byEnd = search.CostOf(segment.To) + Segment.Part(isInward ? segment.Forward : segment.Backward, 1 - share);
        return byStart <= byEnd ? (byStart, origins[segment.From]) : (byEnd, origins[segment.To]);
    }
}
