namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// A ring around some land that cannot hold a whole site. A site that has a spot of the core within must cross it: it has one of the
/// ring's spots, and its outline has two of the ring's edges, unless it covers a whole loop of them.
/// </summary>
/// <param name="Edges">Twice the spot after each, plus 1 if the edge is above that spot and not to its left. Empty says nothing.</param>
/// <param name="Loops">Spots of the loops that meet no closed land, each with one over its loop's length.</param>
internal sealed record Moat(int[] Spots, int[] Edges, (int Spot, double Weight)[] Loops)
{
    /// <summary>How many of the spots a crossing takes. It is more than one only under a least width.</summary>
    public int Width { get; init; } = 1;

    /// <summary>What is taken off each spot, in <see cref="FlowSolver.Unit"/>.</summary>
    public float SpotPrice { get; set; }

    /// <summary>The same for the outline. Half of it comes off each edge's capacity.</summary>
    public float EdgePrice { get; set; }

    public bool IsIdle => SpotPrice == 0 && EdgePrice == 0;
}

/// <summary>The moats around one core.</summary>
/// <param name="Core">Rising. The moats bind by the share of it that a site has. Empty if every site has a spot of it.</param>
internal sealed record MoatFamily(int[] Core, List<Moat> Moats)
{
    public bool IsVisited => Core is [];

    /// <summary>For certificates: the spots that it was dug around, in a window with that top, left and stride.</summary>
    public (int[] Spots, int Top, int Left, int Stride) Origin { get; init; }

    /// <summary>What crossing all its moats is priced at.</summary>
    public float Toll => Moats.Sum(moat => (moat.Width * moat.SpotPrice) + moat.EdgePrice);

    /// <summary>Drops the moats that have no price, and the edges that have none. They can be found again.</summary>
    public void DropIdle()
    {
        Moats.RemoveAll(moat => moat.IsIdle);
        for (int at = 0; at < Moats.Count; at++)
            Moats[at] = Moats[at] is { EdgePrice: 0, Edges: [_, ..] } moat ? moat with { Edges = [], Loops = [] } : Moats[at];
    }

    public float ShareIn(float[] shares)
    {
        float sum = 0;
        foreach (int spot in Core)
            sum += shares[spot];
        return IsVisited ? 1 : sum / Core.Length;
    }

    /// <summary>For a branch within its own. Closed land drops out, since no site has it. Null if nothing is left.</summary>
    /// <param name="moved">For each spot of its own window, that of the new one, or -1.</param>
    /// <param name="visited">Spots of which every site of the new branch has one.</param>
    public MoatFamily? MovedTo(Window window, int[] moved, int[] visited, Fixing[] fixings)
    {
        double[] costs = window.Costs;
        bool IsOpen(int spot) => spot >= 0 && costs[spot] != double.PositiveInfinity;
        List<int> kept = [];
        int[] MoveSpots(int[] spots)
        {
            kept.Clear();
            foreach (int spot in spots)
            {
                if (IsOpen(moved[spot]))
                    kept.Add(moved[spot]);
            }

            return [.. kept];
        }

        int[] MoveEdges(int[] edges)
        {
            kept.Clear();
            foreach (int edge in edges)
            {
                if (moved[edge >> 1] is >= 0 and int spot && (IsOpen(spot) || IsOpen(spot - ((edge & 1) == 0 ? 1 : window.Stride))))
                    kept.Add((2 * spot) + (edge & 1));
            }

            return [.. kept];
        }

        Moat Move(Moat moat) =>
            moat with
            {
                Spots = MoveSpots(moat.Spots),
                Edges = MoveEdges(moat.Edges),
                Loops = [.. moat.Loops.Where(loop => IsOpen(moved[loop.Spot])).Select(loop => (moved[loop.Spot], loop.Weight))],
            };
        int[] core = MoveSpots(Core);
        if (core is [] && !IsVisited)
            return null;
        bool holdsVisit =
            Array.Exists(core, spot => fixings[spot] == Fixing.In)
            || (visited is [_, ..] && Array.TrueForAll(visited, spot => Array.BinarySearch(core, spot) >= 0));
        return this with { Core = holdsVisit ? [] : core, Moats = [.. Moats.Select(Move)] };
    }
}
