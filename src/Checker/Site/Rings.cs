namespace Siting.Checker.Site;

/// <summary>
/// What being connected adds to a bound. A ring walls in some land that has a core, and that cannot hold a whole site. So a site with
/// a spot of the core has a spot of the wall. It is charged a toll for the first, and given no less back for the second.
/// An edge is named by the spot to its right, or by the number of spots plus the one below it.
/// </summary>
internal sealed class Rings(SiteGoal goal, Plot plot)
{
    private readonly Flood flood = new(goal, plot);
    private readonly int spots = plot.Spots.Length;
    private readonly int[] wallOf = new int[plot.Spots.Length],
        tracedIn = new int[plot.Spots.Length],
        ringOf = new int[2 * plot.Spots.Length];
    private int ring;

    /// <summary>What is added to each spot's cost.</summary>
    public Int128[] Tolls { get; } = new Int128[plot.Spots.Length];

    /// <summary>What is held back of each edge's capacity.</summary>
    public Int128[] Held { get; } = new Int128[2 * plot.Spots.Length];

    /// <summary>Reads the rings around one core, from the inside out. Returns the toll that every site pays.</summary>
    public Int128 ReadFamily(Reader proof, int exponent)
    {
        (int[] core, bool isCertain, bool isOfEdges, Int128 toll) = (proof.Set(spots), proof.Flag(), proof.Flag(), 0);
        ProofException.Unless(core.Length > 0 && core.All(plot.IsOpen), "a core is empty or closed");
        ProofException.Unless(!isCertain || IsVisited(core), "a site need not visit a core");
        flood.Start(core);
        for (int rings = proof.Between(0, spots); rings > 0; rings--)
        {
            (ring, Int128 price, int[] members) = (ring + 1, proof.Price(exponent), proof.Set(isOfEdges ? 2 * spots : spots));
            toll += isOfEdges ? 2 * price : price;
            if (isOfEdges)
                Hold(members, price);
            else
                foreach (int spot in members)
                    (wallOf[spot], Tolls[spot]) = (ring, Tolls[spot] - price);
            flood.Grow(spot => wallOf[spot] == ring);
            ProofException.Unless(!flood.CanHoldASite, "a site need not cross a ring");
        }

        // A site that has the whole core pays the whole toll, and any other less.
        foreach (int spot in isCertain ? [] : core)
            Tolls[spot] += toll / core.Length;
        return isCertain ? toll : 0;
    }

    /// <summary>Whether every site has one of some spots: one is in, or they hold all open spots of a stop, or of where a side may be.</summary>
    public bool IsVisited(int[] core)
    {
        State[] others = [.. plot.Spots];
        Array.ForEach(core, spot => others[spot] = State.Out);
        bool HasAll(int firstRow, int lastRow, int firstColumn, int lastColumn) =>
            Enumerable
                .Range(firstRow, lastRow - firstRow + 1)
                .All(row => !others.AsSpan(plot.Spot(row, firstColumn), lastColumn - firstColumn + 1).ContainsAnyExcept(State.Out));
        ((int top, int bottom), (int left, int right)) = (plot.Rows, plot.Columns);
        return core.Any(spot => plot.Spots[spot] == State.In)
            || goal.Stops.Any(stop => stop.All(cell => others[plot.SpotOf(cell)] == State.Out))
            || HasAll(top, goal.Top.Max, left, right)
            || HasAll(goal.Bottom.Min, bottom, left, right)
            || HasAll(top, bottom, left, goal.Left.Max)
            || HasAll(top, bottom, goal.Right.Min, right);
    }

    // The wall is the open spots at these edges. Each has an even number of them, so of any line that they form, an even number is in a
    // site's outline. If the site has a spot of the line, that is two or more, unless it has the whole line and the line meets no closed
    // land. For that case the line's spots give the toll back.
    private void Hold(int[] edges, Int128 price)
    {
        foreach (int edge in edges)
            (ringOf[edge], Held[edge]) = (ring, Held[edge] + price);
        List<int> line = [];
        foreach (int edge in edges)
        {
            int after = edge < spots ? edge : edge - spots,
                first = plot.IsOpen(after) ? after : Math.Max(0, after - (edge < spots ? 1 : plot.Stride));
            if (!plot.IsOpen(first) || tracedIn[first] == ring || Trace(first, line))
                continue;
            foreach (int spot in line)
                Tolls[spot] -= ((2 * price) + line.Count - 1) / line.Count;
        }
    }

    // Lists the line through a spot as wall, and says whether it meets closed land.
    private bool Trace(int first, List<int> line)
    {
        (bool meetsClosedLand, tracedIn[first], int stride) = (false, ring, plot.Stride);
        line.Clear();
        line.Add(first);
        for (int at = 0; at < line.Count; at++)
        {
            (int spot, int degree) = (line[at], 0);
            foreach (
                (int edge, int next) in (ReadOnlySpan<(int, int)>)
                    [(spot, spot - 1), (spot + 1, spot + 1), (spots + spot, spot - stride), (spots + spot + stride, spot + stride)]
            )
            {
                if (ringOf[edge] != ring)
                    continue;
                (degree, meetsClosedLand) = (degree + 1, meetsClosedLand || !plot.IsOpen(next));
                if (plot.IsOpen(next) && tracedIn[next] != ring)
                    line.Add(next);
                tracedIn[next] = ring;
            }

            ProofException.Unless(degree % 2 == 0, "a ring's edges have a loose end");
            wallOf[spot] = ring;
        }

        return meetsClosedLand;
    }
}
