namespace Siting.SearchCore.Site.Flows;

/// <summary>What the relaxed site of a flow bound suggests: where to branch, and a real site.</summary>
internal sealed class RelaxedSite(FlowBound bound)
{
    private const float LeastShare = 0.2f;

    public double EdgePrice => bound.EdgePrice;

    /// <summary>
    /// The way in to a piece that it has without paying to get there, if that saves more outline than the box's slack does.
    /// A site either visits that way, and so crosses gates all along it, or does without the piece.
    /// </summary>
    /// <param name="decided">Only the latest visits get gates, so an earlier one may come up again. Asking it would never end.</param>
    public Block[]? Detour(Waypoint[] decided) =>
        ((Gates[])[bound.Rows, bound.Columns]).Select(Detour).MaxBy(detour => detour?.Saved ?? 0) is var (way, saved)
        && saved >= Math.Max(2, bound.Box.Slack / 2.0)
        && !decided.Any(waypoint => waypoint.Blocks.SequenceEqual(way))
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

    /// <summary>The undecided cell whose share is furthest from whole, and from its neighbours'. Null if all are decided.</summary>
    public Block[]? LeastDecided()
    {
        (Window window, float[] shares) = (bound.Window, bound.Field.Shares);
        float Doubt(int spot) => Math.Min(shares[spot], 1 - shares[spot]);
        (int Spot, float Doubt) most = (-1, 0);
        for (int spot = 0; spot < window.Costs.Length; spot++)
        {
            if (Doubt(spot) > 0.02 && (4 * Doubt(spot)) + window.Steps.Sum(step => Doubt(spot + step)) is var doubt && doubt > most.Doubt)
                most = (spot, doubt);
        }

        if (most.Spot < 0)
            return null;
        (int row, int column) = (window.Top + (most.Spot / window.Stride) - 1, window.Left + (most.Spot % window.Stride) - 1);
        return [new Block(row, row, column, column)];
    }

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
