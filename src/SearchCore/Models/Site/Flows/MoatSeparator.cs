using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// Finds moats that a relaxed site does not cross. From each of its pieces, and each place that must be visited, it counts the steps
/// over empty land until it meets a larger piece. Each count on the way is a moat.
/// </summary>
internal sealed class MoatSeparator(OpenLand land, FlowField field, int minWidth)
{
    private const int Unreached = int.MaxValue,
        MostWorkPerSpot = 40;
    private const float LeastShortfall = 0.1f;

    private readonly Window window = land.Window;
    private readonly int stride = land.Window.Stride;
    private readonly float[] shares = field.Shares;
    private readonly Block[][] stops = [.. land.Sides, .. land.Visits];
    private readonly int[] pieceOf = new int[field.Shares.Length],
        steps = Enumerable.Repeat(Unreached, field.Shares.Length).ToArray();
    private readonly MoatTracer tracer = new(land.Window, minWidth);
    private readonly HashSet<int[]> known = new(ArrayEquality<int>.Comparer);
    private readonly List<List<int>> pieces = [];
    private int work;

    /// <summary>Adds families of moats to the field, and returns by how much the relaxed site falls short of them all.</summary>
    /// <param name="least">Land with no more than this share is empty.</param>
    public double Separate(float least, Visit visit)
    {
        work = shares.Length / 4;
        FindPieces(least);
        if (pieces is [])
            return 0;
        known.Clear();
        known.UnionWith(field.Families.SelectMany(keep => keep.Moats.Select(moat => Name(keep, moat))));
        double shortfall = 0;
        foreach (Block[] stop in stops)
        {
            if (ApartFromTheLargest(stop) is { } core)
                shortfall += Surround(core, new MoatFamily([], []), 1);
        }

        for (int piece = 1; piece < pieces.Count && work < MostWorkPerSpot * shares.Length; piece++)
        {
            float most = pieces[piece].Max(spot => shares[spot]);
            if (most > least + LeastShortfall)
            {
                int[] core = [.. pieces[piece].Where(spot => shares[spot] > 0.8f * most).Order()];
                shortfall += Surround(
                    core,
                    new MoatFamily(Array.Exists(core, spot => field.Fixings[spot] == Fixing.In) ? [] : core, []),
                    piece
                );
            }
        }

        visit.Spend(20L * work);
        return shortfall;
    }

    private static int[] Name(MoatFamily keep, Moat moat) => [keep.Core.Length, moat.Edges.Length, .. moat.Spots];

    // The stop's open spots, or null if the largest piece has one.
    private int[]? ApartFromTheLargest(Block[] stop)
    {
        List<int> core = [];
        foreach (int spot in new Waypoint(stop, true).Spots(window))
        {
            if (pieceOf[spot] == 0)
                return null;
            if (IsOpen(spot))
                core.Add(spot);
        }

        work += core.Count;
        return core is [] ? null
            : stop.Length == 1 ? [.. core]
            : [.. core.Distinct()];
    }

    private bool IsOpen(int spot) => window.Costs[spot] != double.PositiveInfinity;

    // The largest comes first.
    private void FindPieces(float least)
    {
        pieces.Clear();
        Array.Fill(pieceOf, -1);
        for (int first = 0; first < shares.Length; first++)
        {
            if (!(shares[first] > least) || pieceOf[first] == 0)
                continue;
            List<int> piece = [first];
            pieceOf[first] = 0;
            for (int at = 0; at < piece.Count; at++)
            {
                foreach (int step in window.Steps)
                {
                    if (shares[piece[at] + step] > least && pieceOf[piece[at] + step] < 0)
                    {
                        pieceOf[piece[at] + step] = 0;
                        piece.Add(piece[at] + step);
                    }
                }
            }

            pieces.Add(piece);
        }

        List<int>[] bySize = [.. pieces.OrderByDescending(piece => piece.Sum(spot => shares[spot]))];
        for (int piece = 0; piece < bySize.Length; piece++)
            (pieces[piece] = bySize[piece]).ForEach(spot => pieceOf[spot] = piece);
    }

    // Pieces before the rank end the count, and the others are passed for nothing.
    private double Surround(int[] core, MoatFamily keep, int rank)
    {
        (List<int> reached, int met) = DistancesFrom(core, rank);
        float wanted = keep.ShareIn(shares);
        double shortfall = 0;
        if (met >= 0)
        {
            List<Moat> moats = tracer.Trace(reached, steps, met, CannotHoldASite);
            if (keep.IsVisited && core.Length <= window.Rows + window.Columns)
                moats.Add(new Moat(core, [], []));
            foreach (Moat moat in moats)
            {
                (float onSpots, float onEdges) = (wanted * moat.Width, moat.Edges is [] ? 0 : wanted);
                foreach (int spot in moat.Spots)
                    onSpots -= shares[spot];
                foreach (int edge in moat.Edges)
                    onEdges -= OutlineOn(edge) / 2;
                foreach ((int spot, double weight) in moat.Loops)
                    onEdges -= (float)weight * shares[spot];
                if (Math.Max(onSpots, onEdges) < LeastShortfall || !known.Add(Name(keep, moat)))
                    continue;

                keep.Moats.Add(moat);
                shortfall += Math.Max(onSpots, onEdges);
            }

            work += tracer.Work;
        }

        reached.ForEach(spot => steps[spot] = Unreached);
        work += reached.Count;
        if (keep.Moats.Count > 0)
            field.Families.Add(keep with { Origin = (core, window.Top, window.Left, stride) });
        return shortfall;
    }

    private float OutlineOn(int edge) => Math.Abs(shares[edge / 2] - shares[(edge / 2) - (edge % 2 == 0 ? 1 : stride)]);

    private bool CannotHoldASite(int spots, Block around) =>
        spots < land.Box.Size.Min || Array.Exists(stops, stop => !Array.Exists(stop, block => block.Meets(around)));

    // Returns the spots in the order of their counts, and the first spot of a larger piece that was met, or -1.
    private (List<int> Reached, int Met) DistancesFrom(int[] core, int rank)
    {
        List<int> reached = [.. core];
        reached.ForEach(spot => steps[spot] = 0);
        for (int count = 0, first = 0; first < reached.Count; count++)
        {
            for (int at = first; at < reached.Count; at++)
            {
                foreach (int step in window.Steps)
                {
                    int next = reached[at] + step;
                    if (pieceOf[next] < 0 || steps[next] != Unreached)
                        continue;
                    if (pieceOf[next] < rank)
                        return (reached, next);
                    steps[next] = count;
                    reached.Add(next);
                }
            }

            for (int end = reached.Count; first < end; first++)
            {
                foreach (int step in window.Steps)
                {
                    int next = reached[first] + step;
                    if (steps[next] != Unreached || !IsOpen(next))
                        continue;
                    steps[next] = count + 1;
                    reached.Add(next);
                }
            }
        }

        return (reached, -1);
    }
}
