namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// Turns counts of steps from a core into moats. The outside grows toward the core one count at a time, and each moat is what then
/// borders it. So a moat has no part around a pocket, where a site could meet it without leaving.
/// </summary>
/// <remarks>
/// A site that has a spot of the core and one of the outside has a bordering spot, and so one with some but not all of its corners on
/// the outside. The moat's edges are the sides with one end there. Each spot has an even number of them, so they form loops, and
/// a loop that a site meets and does not cover crosses its outline twice. A corner is named by the spot below it and to its right.
/// </remarks>
internal sealed class MoatTracer(Window window, int minWidth)
{
    private readonly int stride = window.Stride;
    private readonly int[] outsideFrom = new int[window.Costs.Length + window.Stride],
        tracedIn = new int[window.Costs.Length + window.Stride],
        listedIn = new int[window.Costs.Length + window.Stride];
    private readonly bool[] isOuterCorner = new bool[window.Costs.Length + window.Stride];
    private readonly byte[] outerCorners = new byte[window.Costs.Length + window.Stride];
    private readonly List<int> mixed = [];
    private int stamp;

    public int Work { get; private set; }

    /// <param name="reached">The spots that have a count, the highest last.</param>
    /// <param name="met">A spot of the outside.</param>
    /// <param name="cannotHoldASite">Of so many spots within a block of the grid.</param>
    public List<Moat> Trace(List<int> reached, int[] steps, int met, Func<int, Block, bool> cannotHoldASite)
    {
        Block inner = Block.Of(reached[0], stride);
        foreach (int spot in reached)
            inner = inner.Around(Block.Of(spot, stride));
        int last = steps[reached[^1]];
        Work = (inner.Bottom - inner.Top + 3) * (inner.Right - inner.Left + 3) * 3;
        List<Moat> moats = Flood(steps, [met, .. Rim(inner)], inner, last);

        // What is not outside a moat only grows with its count, so the nearest ones hold.
        var within = new (int Spots, Block Around)[last + 2];
        for (int row = inner.Top; row <= inner.Bottom; row++)
        {
            for (int column = inner.Left, spot = (row * stride) + column; column <= inner.Right; column++, spot++)
            {
                if (!IsOpen(spot))
                    continue;
                (int top, int left) = (window.Top + row - 1, window.Left + column - 1);
                Add(ref within[outsideFrom[spot]], 1, new Block(top, top, left, left));
            }
        }

        int holding = 0;
        for (; holding < last; holding++)
        {
            if (!cannotHoldASite(within[holding].Spots, within[holding].Around))
                break;
            int at = last - holding - 1;
            moats[at] = moats[at] with { Width = WidthOf(holding + 1, within[holding].Around, cannotHoldASite) };
            Add(ref within[holding + 1], within[holding].Spots, within[holding].Around);
        }

        Clear(inner);
        return moats.GetRange(last - holding, holding);
    }

    private static void Add(ref (int Spots, Block Around) land, int spots, Block around) =>
        land = (land.Spots + spots, land.Spots == 0 ? around : land.Around.Around(around));

    // A square of side k with fewer than k of the moat's spots has a whole row and column on one side of it, and sliding cannot change
    // that side. It is the inner one on the core, if that is k steps from the moat, and the outer one k steps beyond all that is within.
    private int WidthOf(int count, Block within, Func<int, Block, bool> cannotHoldASite)
    {
        int side = Math.Min(minWidth, count);
        while (
            side > 1
            && !cannotHoldASite(int.MaxValue, new Block(within.Top - side, within.Bottom + side, within.Left - side, within.Right + side))
        )
            side--;
        return side;
    }

    private bool IsOpen(int spot) => window.Costs[spot] != double.PositiveInfinity;

    // All land beyond the counted block is outside, and it can be entered only here.
    private IEnumerable<int> Rim(Block inner)
    {
        for (int row = inner.Top - 1; row <= inner.Bottom + 1; row++)
        {
            int step = row < inner.Top || row > inner.Bottom ? 1 : inner.Right - inner.Left + 2;
            for (int column = inner.Left - 1; column <= inner.Right + 1; column += step)
            {
                if (IsOpen((row * stride) + column))
                    yield return (row * stride) + column;
            }
        }
    }

    // The moat of the highest count comes first. A spot is outside the moats up to its count in outsideFrom.
    private List<Moat> Flood(int[] steps, List<int> border, Block inner, int last)
    {
        List<Moat> moats = [];
        int listed = ++stamp;
        bool leavesCore = true;
        border.ForEach(spot => listedIn[spot] = listed);
        for (int count = last; count > 0; count--)
        {
            List<int> ring = [];
            for (int at = 0; at < border.Count; at++)
            {
                int spot = border[at];
                if (steps[spot] <= count)
                {
                    ring.Add(spot);
                    continue;
                }

                leavesCore &= JoinOutside(spot, count, steps);
                (int row, int column) = Math.DivRem(spot, stride);
                foreach (
                    (int step, bool isWithin) in (ReadOnlySpan<(int, bool)>)
                        [(-stride, row > inner.Top), (stride, row < inner.Bottom), (-1, column > inner.Left), (1, column < inner.Right)]
                )
                {
                    if (!isWithin || listedIn[spot + step] == listed || !IsOpen(spot + step))
                        continue;
                    listedIn[spot + step] = listed;
                    border.Add(spot + step);
                }
            }

            mixed.RemoveAll(spot => outerCorners[spot] == 4 || !inner.Meets(Block.Of(spot, stride)));

            moats.Add(leavesCore ? Outline([.. ring]) : new Moat([.. ring], [], []));
            border = ring;
        }

        return moats;
    }

    // False if that leaves a spot of the core with no corner of its own.
    private bool JoinOutside(int spot, int count, int[] steps)
    {
        bool leavesCore = true;
        outsideFrom[spot] = count;
        foreach (int corner in (ReadOnlySpan<int>)[spot, spot + 1, spot + stride, spot + stride + 1])
        {
            if (isOuterCorner[corner])
                continue;
            isOuterCorner[corner] = true;
            foreach (int around in (ReadOnlySpan<int>)[corner, corner - 1, corner - stride, corner - stride - 1])
            {
                if (outerCorners[around]++ == 0 && IsOpen(around))
                    mixed.Add(around);
                leavesCore &= outerCorners[around] < 4 || steps[around] > 0;
            }
        }

        return leavesCore;
    }

    private Moat Outline(int[] ring)
    {
        List<int> edges = [],
            line = [];
        List<(int Spot, double Weight)> loops = [];
        int traced = ++stamp;
        foreach (int first in mixed)
        {
            if (tracedIn[first] == traced)
                continue;
            line.Clear();
            line.Add(first);
            tracedIn[first] = traced;
            bool meetsClosedLand = false;
            for (int at = 0; at < line.Count; at++)
            {
                int spot = line[at];
                foreach (
                    (int edge, int next) in (ReadOnlySpan<(int, int)>)
                        [
                            (2 * spot, spot - 1),
                            ((2 * spot) + 1, spot - stride),
                            (2 * (spot + 1), spot + 1),
                            ((2 * (spot + stride)) + 1, spot + stride),
                        ]
                )
                {
                    if (isOuterCorner[edge >> 1] == isOuterCorner[(edge >> 1) + ((edge & 1) == 0 ? stride : 1)])
                        continue;
                    meetsClosedLand |= !IsOpen(next);
                    if (!IsOpen(next) || next > spot)
                        edges.Add(edge);
                    if (IsOpen(next) && tracedIn[next] != traced)
                        line.Add(next);
                    tracedIn[next] = traced;
                }
            }

            if (!meetsClosedLand)
                loops.AddRange(line.Select(spot => (spot, 1.0 / line.Count)));
        }

        Work += 4 * edges.Count;
        return new Moat(ring, [.. edges], [.. loops]);
    }

    private void Clear(Block inner)
    {
        mixed.Clear();
        for (int row = Math.Max(0, inner.Top - 2); row <= Math.Min(window.Rows + 2, inner.Bottom + 2); row++)
        {
            int from = (row * stride) + Math.Max(0, inner.Left - 2),
                length = Math.Min(stride - 1, inner.Right + 2) - Math.Max(0, inner.Left - 2) + 1;
            Array.Clear(outsideFrom, from, length);
            Array.Clear(isOuterCorner, from, length);
            Array.Clear(outerCorners, from, length);
        }
    }
}
