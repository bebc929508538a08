using System.Numerics;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Fronts;

/// <summary>
/// Grows each site that has a given top cell exactly once, by Redelmeier's method. A part is dropped when even its
/// ideal, with the best cells in reach for each measure apart, is matched or beaten by the front, or breaks a limit.
/// </summary>
internal sealed class Growth
{
    private const long EffortOfAVisit = 2_000_000;
    private readonly Terrain terrain;
    private readonly FrontIndex front;
    private readonly Precision[] precisions;
    private readonly Window window;
    private readonly (int Spot, double Value)[][] ranked;
    private readonly int[][] ranks;
    private readonly ulong[] reachedRanks;
    private readonly double[][] values;
    private readonly double[] totals,
        ideal;
    private readonly bool[] isIn,
        isSeen;
    private readonly int[] steps,
        reached;
    private readonly List<int> site = [],
        untried = [];
    private readonly int factors;
    private long until;

    public Growth(FrontSearch search, int top, FrontIndex front, Visit visit)
    {
        (terrain, Top, this.front, factors) = (search.Best.Terrain, top, front, search.Values.Length);
        (SiteShape shape, SiteRules rules, precisions) = (terrain.Shape, terrain.Rules, search.Precisions);
        int mostSpan = Math.Min(shape.MaxCells + 1, shape.Cap(shape.MaxCells));
        (int row, int column) = Math.DivRem(top, terrain.Columns);
        (int across, int down) = (
            Math.Clamp(mostSpan - 2, 0, rules.MaxReachX ?? int.MaxValue),
            Math.Clamp(mostSpan - 2, 0, rules.MaxReachY ?? int.MaxValue)
        );
        window = new Window(
            terrain,
            SiteBox.Within(
                row,
                Math.Min(terrain.Rows - 1, row + down),
                Math.Max(0, column - across),
                Math.Min(terrain.Columns - 1, column + across),
                1,
                1
            )
        );
        int spots = window.Costs.Length,
            first = window.SpotOf(top);
        int[] open = [.. Enumerable.Range(first, spots - first).Where(spot => double.IsFinite(window.Costs[spot]))];

        // The factors, then the cost, then the limits.
        values =
        [
            .. search
                .Values.Append(terrain.Costs)
                .Concat(terrain.Limits.Select(limit => limit.Values))
                .Select(byCell =>
                {
                    var bySpot = new double[spots];
                    foreach (int spot in open)
                        bySpot[spot] = byCell[window.CellOf(spot)];
                    return bySpot;
                }),
        ];
        ranked = [.. values.Select(bySpot => open.Select(spot => (spot, bySpot[spot])).OrderBy(entry => entry.Item2).ToArray())];
        ranks =
        [
            .. ranked.Select(order =>
            {
                var bySpot = new int[spots];
                for (int rank = 0; rank < order.Length; rank++)
                    bySpot[order[rank].Spot] = rank;
                return bySpot;
            }),
        ];
        reachedRanks = new ulong[(spots / 64) + 1];
        (totals, ideal, isIn, isSeen) = (new double[values.Length], new double[factors + 1], new bool[spots], new bool[spots]);
        (steps, reached) = (new int[spots], new int[spots]);
        visit.Spend(100L * values.Length * open.Length);
    }

    public int Top { get; }

    /// <summary>Searches for a while, and makes children of what is then left.</summary>
    public void Search(ReadOnlySpan<int> part, ReadOnlySpan<int> mayAdd, Visit visit)
    {
        front.Begin(visit);
        site.Clear();
        untried.Clear();
        Array.Clear(isIn);
        for (int spot = 0; spot < isSeen.Length; spot++)
            isSeen[spot] = spot < window.SpotOf(Top) || double.IsInfinity(window.Costs[spot]);
        var bounds = new Bounds(int.MaxValue, 0, 0, 0);
        foreach (int cell in part)
        {
            int spot = window.SpotOf(cell);
            bounds = Add(spot, bounds);
            foreach (int step in window.Steps.Append(0))
                isSeen[spot + step] = true;
        }

        foreach (int cell in mayAdd)
        {
            untried.Add(window.SpotOf(cell));
            isSeen[untried[^1]] = true;
        }

        until = visit.Effort + EffortOfAVisit;
        Extend(0, bounds, visit);
    }

    private Bounds Add(int spot, Bounds before)
    {
        int half = before.Half + 2;
        foreach (int step in window.Steps)
            half -= isIn[spot + step] ? 1 : 0;
        site.Add(spot);
        isIn[spot] = true;
        (int row, int column) = Math.DivRem(spot, window.Stride);
        return new Bounds(Math.Min(before.Left, column), Math.Max(before.Right, column), Math.Max(before.Bottom, row), half);
    }

    // Each untried spot is added in turn, and is then barred from the sites that follow.
    private void Extend(int from, Bounds bounds, Visit visit)
    {
        for (int at = from, end = untried.Count; at < end; at++)
        {
            if (site.Count > 0 && !IsPromising(at, bounds, visit))
                break;
            if (site.Count > 0 && visit.Effort >= until)
            {
                visit.AddChild(Bytes.From<int>([site.Count, .. site.Concat(untried[at..end]).Select(window.CellOf)]));
                break;
            }

            int spot = untried[at];
            Bounds grown = Add(spot, bounds);
            if (site.Count >= terrain.Shape.MinCells)
                Offer(grown, visit);
            if (site.Count < terrain.Shape.MaxCells)
            {
                foreach (int step in window.Steps)
                {
                    if (!isSeen[spot + step])
                        untried.Add(spot + step);
                    isSeen[spot + step] = true;
                }

                Extend(at + 1, grown, visit);
                for (int added = end; added < untried.Count; added++)
                    isSeen[untried[added]] = false;
                untried.RemoveRange(end, untried.Count - end);
            }

            isIn[spot] = false;
            site.RemoveAt(site.Count - 1);
        }
    }

    private void Offer(Bounds bounds, Visit visit)
    {
        if (bounds.Half > terrain.Shape.Cap(site.Count))
            return;
        for (int measure = 0; measure < factors; measure++)
            totals[measure] = SiteTotal(measure);
        if (!IsCovered(bounds.Half, visit))
            terrain.TryOffer([.. site.Select(window.CellOf)], visit);
    }

    private bool IsPromising(int from, Bounds bounds, Visit visit)
    {
        SiteShape shape = terrain.Shape;
        int span = bounds.Bottom + bounds.Right - bounds.Left + 1,
            least = Math.Max(1, shape.MinCells - site.Count),
            most = shape.MaxCells - site.Count;

        // A cell that fills a hole takes 2 off the half perimeter, and none takes more.
        int half = Math.Max(Math.Max(span, SiteShape.LeastHalfPerimeter(site.Count + least)), bounds.Half - (2 * most));
        if (half > shape.Cap(shape.MaxCells))
            return false;
        int count = Spread(from, most);
        bool isWithinLimits = count >= least;
        for (int measure = 0; measure < values.Length && isWithinLimits; measure++)
        {
            if (measure == factors && double.IsInfinity(terrain.Scores.Most))
                continue;
            totals[measure] = SiteTotal(measure) + LeastToCome(measure, count, least, most);
            double limit =
                measure < factors ? double.MaxValue
                : measure > factors ? terrain.Limits[measure - factors - 1].Most
                : terrain.Scores.Most - (shape.Compactness * half);
            isWithinLimits = totals[measure] <= limit;
        }

        foreach (int spot in reached.AsSpan(0, count))
            steps[spot] = 0;
        visit.Spend(8 * count);
        return isWithinLimits && !IsCovered(half, visit);
    }

    // Notes how many cells it takes to reach each spot that can still be added, itself included.
    private int Spread(int from, int most)
    {
        int count = 0;
        for (int at = from; at < untried.Count; at++)
            steps[reached[count++] = untried[at]] = 1;
        for (int at = 0; at < count && steps[reached[at]] < most; at++)
        {
            foreach (int step in window.Steps)
            {
                if (reached[at] + step is var next && !isSeen[next] && steps[next] == 0)
                    steps[reached[count++] = next] = steps[reached[at]] + 1;
            }
        }

        return count;
    }

    private double SiteTotal(int measure)
    {
        double total = 0;
        foreach (int spot in site)
            total += values[measure][spot];
        return total;
    }

    // A spot that is n cells away can only be the nth to be added, or later. Such choices form a matroid, so the greedy
    // choice is the least. With more turns than bits the rule is left out, which only allows more.
    private double LeastToCome(int measure, int count, int least, int most)
    {
        (double total, int taken) = (0, 0);
        ulong freeTurns = most < 64 ? (1UL << most) - 1 : ulong.MaxValue;
        (int[] rankOf, ulong[] bits) = (ranks[measure], reachedRanks);
        Array.Clear(bits);
        foreach (int spot in reached.AsSpan(0, count))
            bits[rankOf[spot] >> 6] |= 1UL << rankOf[spot];
        for (int word = 0; taken < most; bits[word] &= bits[word] - 1)
        {
            while (word < bits.Length && bits[word] == 0)
                word++;
            if (word == bits.Length)
                break;
            (int spot, double value) = ranked[measure][(64 * word) + BitOperations.TrailingZeroCount(bits[word])];
            if (taken >= least && value >= 0)
                break;
            if (most < 64)
            {
                ulong turns = freeTurns & (ulong.MaxValue << (steps[spot] - 1));
                if (turns == 0)
                    continue;
                freeTurns ^= turns & (0 - turns);
            }

            (total, taken) = (total + value, taken + 1);
        }

        return taken >= least ? total : double.PositiveInfinity;
    }

    private bool IsCovered(int half, Visit visit)
    {
        ideal[0] = half;
        for (int measure = 0; measure < factors; measure++)
            ideal[measure + 1] = precisions[measure].Generous(totals[measure]);
        visit.Spend(60 * values.Length);
        return front.Covers(ideal, visit);
    }

    /// <summary>Of the part so far, whose first row is row 1.</summary>
    private readonly record struct Bounds(int Left, int Right, int Bottom, int Half);
}
