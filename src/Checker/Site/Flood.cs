namespace Siting.Checker.Site;

/// <summary>Open land that grows from some spots as far as walls let it. Every open spot beside it is on its rim.</summary>
internal sealed class Flood(SiteGoal goal, Plot plot)
{
    private readonly int[] reachedIn = new int[plot.Spots.Length],
        floodedIn = new int[plot.Spots.Length];
    private readonly int allIn = plot.Spots.AsSpan().Count(State.In);
    private List<int> rim = [];
    private int turn,
        floodedThatAreIn;

    public List<int> Spots { get; } = [];

    public Interval Rows { get; private set; }

    public Interval Columns { get; private set; }

    /// <summary>It is large enough, reaches the range of each of the four sides, and has each cell that is in and one of each stop.</summary>
    public bool CanHoldASite =>
        Spots.Count >= goal.Sizes.Min
        && floodedThatAreIn == allIn
        && Rows.Min <= goal.Top.Max
        && Rows.Max >= goal.Bottom.Min
        && Columns.Min <= goal.Left.Max
        && Columns.Max >= goal.Right.Min
        && goal.Stops.All(stop => stop.Any(cell => floodedIn[plot.SpotOf(cell)] == turn));

    /// <summary>Starts afresh, with these open spots as its rim.</summary>
    public void Start(params int[] spots)
    {
        (turn, floodedThatAreIn, rim, Rows, Columns) = (turn + 1, 0, [.. spots], new(int.MaxValue, -1), new(int.MaxValue, -1));
        Spots.Clear();
        rim.ForEach(spot => reachedIn[spot] = turn);
    }

    public bool HasEverReached(int spot) => reachedIn[spot] > 0;

    /// <summary>Afterwards its whole rim is wall.</summary>
    public void Grow(Func<int, bool> isWall)
    {
        List<int> walls = [];
        for (int at = 0; at < rim.Count; at++)
        {
            int spot = rim[at];
            (isWall(spot) ? walls : Spots).Add(spot);
            if (isWall(spot))
                continue;
            (int row, int column) = (plot.RowOf(spot), plot.ColumnOf(spot));
            (floodedIn[spot], floodedThatAreIn) = (turn, floodedThatAreIn + (plot.Spots[spot] == State.In ? 1 : 0));
            Rows = new(Math.Min(Rows.Min, row), Math.Max(Rows.Max, row));
            Columns = new(Math.Min(Columns.Min, column), Math.Max(Columns.Max, column));
            foreach (int next in (ReadOnlySpan<int>)[spot - plot.Stride, spot - 1, spot + 1, spot + plot.Stride])
            {
                if (!plot.IsOpen(next) || reachedIn[next] == turn)
                    continue;
                reachedIn[next] = turn;
                rim.Add(next);
            }
        }

        rim = walls;
    }
}
