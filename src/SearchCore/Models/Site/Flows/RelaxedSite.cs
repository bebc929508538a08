namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>What the relaxed site of a flow bound suggests: where to branch, and a real site.</summary>
internal sealed class RelaxedSite(FlowBound bound)
{
    private const float LeastShare = 0.2f,
        Whole = 0.02f;

    public FlowBound Bound => bound;

    /// <summary>The allowed size that is nearest its own.</summary>
    public int Size { get; } = (int)Math.Clamp(bound.Field.Shares.Sum(), bound.Box.Size.Min, bound.Box.Size.Max);

    /// <summary>The core that it has a part of, and so pays only a part of the dearest way to. Null if none is worth so much.</summary>
    public Block[]? FractionalCore(double worth, Waypoint[] decided) =>
        bound
            .Field.Families.Where(keep => !keep.IsVisited)
            .Select(keep => (keep.Core, Share: keep.ShareIn(bound.Field.Shares), keep.Toll))
            .Select(keep => (keep.Core, Fractionality: bound.Unit * keep.Toll * Math.Min(keep.Share, 1 - keep.Share)))
            .Where(keep => keep.Fractionality >= worth)
            .OrderByDescending(keep => keep.Fractionality)
            .Select(keep => BlocksOf(keep.Core))
            .FirstOrDefault(blocks => IsNew(blocks, decided));

    /// <summary>Half of the dearest moat that it crosses thinly in many places. Null if there is none.</summary>
    public Block[]? HalfOfThinMoat(Waypoint[] decided)
    {
        (float[] shares, int stride) = (bound.Field.Shares, bound.Window.Stride);
        foreach (MoatFamily keep in bound.Field.Families.Where(keep => keep.ShareIn(shares) > 0.5).OrderByDescending(keep => keep.Toll))
        {
            Moat[] thin =
            [
                .. keep.Moats.Where(moat => !moat.IsIdle && moat.Spots.Length > 1 && moat.Spots.Max(spot => shares[spot]) < 0.5),
            ];
            if (thin is [])
                continue;
            int[] spots = thin[thin.Length / 2].Spots;
            float Weight(int spot) => shares[spot] + (0.05f / spots.Length);
            double Scatter(Func<int, int> place)
            {
                double mean = spots.Sum(spot => Weight(spot) * place(spot)) / spots.Sum(Weight);
                return spots.Sum(spot => Weight(spot) * Math.Abs(place(spot) - mean));
            }

            int[] along =
                Scatter(spot => spot / stride) > Scatter(spot => spot % stride)
                    ? [.. spots.Order()]
                    : [.. spots.OrderBy(spot => spot % stride)];
            (int count, float left) = (1, (spots.Sum(Weight) / 2) - Weight(along[0]));
            for (; count < along.Length - 1 && left > Weight(along[count]) / 2; count++)
                left -= Weight(along[count]);
            if (BlocksOf([.. along[..count].Order()]) is var half && IsNew(half, decided))
                return half;
        }

        return null;
    }

    // Only the latest visits get gates and moats, so an earlier one may come up again. Asking it would never end.
    private static bool IsNew(Block[] blocks, Waypoint[] decided) => !decided.Any(waypoint => waypoint.Blocks.SequenceEqual(blocks));

    private Block[] BlocksOf(int[] spots) =>
        [
            .. CellRun
                .Of(spots, bound.Window.Stride)
                .Select(run => new Block(
                    bound.Window.Top + run.Row - 1,
                    bound.Window.Top + run.Row - 1,
                    bound.Window.Left + run.Left - 1,
                    bound.Window.Left + run.Right - 1
                )),
        ];

    /// <summary>
    /// The way in to a piece that it has without paying to get there, if that saves more outline than the box's slack does.
    /// A site either visits that way, and so crosses gates all along it, or does without the piece.
    /// </summary>
    public Block[]? Detour(Waypoint[] decided) =>
        ((Gates[])[bound.Rows, bound.Columns]).Select(Detour).MaxBy(detour => detour?.Saved ?? 0) is var (way, saved)
        && saved >= Math.Max(2, bound.Box.Slack / 2.0)
        && IsNew(way, decided)
            ? way
            : null;

    private (Block[] Way, int Saved)? Detour(Gates gates)
    {
        (StripGraph graph, float[] shares) = (gates.Graph, bound.Field.Shares);
        var areas = new float[graph.Strips.Length];
        var isPaid = (bool[])gates.IsGated.Clone();
        for (int strip = 0; strip < areas.Length; strip++)
        {
            (int spot, int length, _) = graph.Strips[strip];
            for (; length > 0; length--, spot += graph.Step)
            {
                areas[strip] += shares[spot];
                isPaid[strip] |= shares[spot] > LeastShare;
            }
        }

        List<List<int>> pieces = [.. graph.Pieces(strip => isPaid[strip]).OrderByDescending(piece => piece.Sum(strip => areas[strip]))];
        List<int> gated = [.. Enumerable.Range(0, areas.Length).Where(strip => gates.IsGated[strip])];
        (Block[] Way, int Saved)? best = null;
        foreach (List<int> piece in pieces.Where(piece => !piece.Exists(strip => gates.IsGated[strip])).Take(3))
        {
            List<int[]> separators = graph.Separators(gated, piece, isPaid);
            if (separators.Count > (best?.Saved ?? 0) && piece.Sum(strip => areas[strip]) > 0.02 * bound.Box.Size.Min)
                best = ([.. separators[0].Select(strip => graph.Strips[strip].Block)], separators.Count);
        }

        return best;
    }

    /// <summary>
    /// The free cell whose share is furthest from whole, and its neighbours' too. If all are whole, the one on the rim whose
    /// moved cost is nearest the price. Null if there is neither.
    /// </summary>
    public Block[]? MostFractionalCell(Window within, Fixing[] cells)
    {
        (Window window, float[] shares) = (bound.Window, bound.Field.Shares);
        float Fractionality(int spot) => Math.Min(shares[spot], 1 - shares[spot]);
        (int Spot, double Score) best = (-1, double.NegativeInfinity);
        for (int free = 0; free < cells.Length; free++)
        {
            if (cells[free] != Fixing.Free)
                continue;
            int spot = window.SpotOf(within.CellOf(free));
            (float around, bool isOnRim) = (0, false);
            foreach (int step in window.Steps)
                (around, isOnRim) = (around + Fractionality(spot + step), isOnRim || Math.Abs(shares[spot] - shares[spot + step]) > 0.5);
            double score =
                Fractionality(spot) > Whole ? (4 * Fractionality(spot)) + around
                : isOnRim ? -Math.Abs(bound.Net(spot))
                : double.NegativeInfinity;
            if (score > best.Score)
                best = (spot, score);
        }

        return best.Spot < 0 ? null : BlocksOf([best.Spot]);
    }

    public bool IsInPieces(int gridColumns) =>
        Rounded(0.5f) is [_, ..] cells && Patches.LargestPiece(cells, gridColumns).Length < cells.Length;

    /// <summary>The cells that it has more than a given share of, in reading order.</summary>
    public int[] Rounded(float least)
    {
        List<int> cells = [];
        foreach (Strip strip in bound.Rows.Graph.Strips)
        {
            for (int spot = strip.Start, cell = bound.Window.CellOf(spot); spot < strip.Start + strip.Length; spot++, cell++)
            {
                if (bound.Field.Shares[spot] > least)
                    cells.Add(cell);
            }
        }

        return [.. cells];
    }
}
