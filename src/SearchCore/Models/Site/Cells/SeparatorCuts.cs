using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Cells;

/// <summary>
/// Finds rows that a fractional site breaks by being in pieces. If some cells separate a target cell from the root,
/// a connected site that has the target has one of them too. The lightest separator is a minimum cut, with the shares
/// as the capacities of the cells.
/// </summary>
internal sealed class SeparatorCuts
{
    private const double Violation = 0.02,
        Tiny = 1e-6;
    private const int MostTargets = 24;

    private readonly Fixing[] cells;
    private readonly double[] shares,
        through,
        arcFlow;
    private readonly int[] steps,
        seen,
        cameFrom,
        queue,
        marks;
    private readonly bool[] settled;
    private readonly List<int> cut = [],
        touched = [];
    private readonly int root;
    private int stamp,
        reached;

    /// <param name="shares">Read afresh at each search.</param>
    public SeparatorCuts(Window window, Fixing[] cells, double[] shares)
    {
        (this.cells, this.shares, steps) = (cells, shares, window.Steps);
        int spots = cells.Length;
        (through, arcFlow, settled, marks) = (new double[spots], new double[4 * spots], new bool[spots], new int[spots]);
        (seen, cameFrom, queue) = (new int[2 * spots], new int[2 * spots], new int[2 * spots]);
        root = Patches.LargestPiece([.. Enumerable.Range(0, spots).Where(spot => cells[spot] == Fixing.In)], window.Stride)[0];
    }

    public void Find(Action<List<int>, int> addCut, Visit visit)
    {
        Array.Clear(settled);
        List<int> targets = [];
        for (int spot = 0; spot < shares.Length; spot++)
        {
            if (shares[spot] > 5 * Violation)
                targets.Add(spot);
        }

        targets.Sort((a, b) => shares[a] != shares[b] ? shares[b].CompareTo(shares[a]) : a.CompareTo(b));
        Settle(root);
        int found = 0;
        foreach (int target in targets)
        {
            if (settled[target])
                continue;
            if (Flow(target, visit) >= shares[target] - Violation)
            {
                Settle(target);
                continue;
            }

            // The search ran from the target, so it has marked the target's side of the cut nearest to it.
            CutAroundReached();
            for (int i = 0; i < reached; i++)
                settled[queue[i] / 2] |= queue[i] % 2 == 1;
            KeepFacing(root);
            addCut(cut, target);
            if (++found == MostTargets)
                return;
        }
    }

    // Cells joined to a well-connected cell by shares as large as their own are well connected too.
    private void Settle(int from)
    {
        settled[queue[0] = from] = true;
        for (int head = 0, tail = 1; head < tail; head++)
        {
            foreach (int step in steps)
            {
                int next = queue[head] + step;
                if (!settled[next] && shares[next] > Tiny && shares[next] <= shares[queue[head]] + Tiny)
                    settled[queue[tail++] = next] = true;
            }
        }
    }

    // Each spot is two points, 2 * spot on the way in and 2 * spot + 1 on the way out, with its share between them.
    private double Flow(int target, Visit visit)
    {
        foreach (int spot in touched)
        {
            through[spot] = 0;
            arcFlow.AsSpan(4 * spot, 4).Clear();
        }

        touched.Clear();
        double total = 0;
        while (total < shares[target] - Violation && FindPath(target))
        {
            visit.Spend(15L * reached);
            double amount = shares[target] - total;
            for (int point = 2 * root; point != (2 * target) + 1; point = cameFrom[point])
                amount = Math.Min(amount, Spare(cameFrom[point], point));
            for (int point = 2 * root; point != (2 * target) + 1; point = cameFrom[point])
                Push(cameFrom[point], point, amount);
            total += amount;
        }

        return total;
    }

    private bool FindPath(int target)
    {
        stamp++;
        reached = 0;
        Reach((2 * target) + 1, -1);
        for (int head = 0; head < reached && seen[2 * root] != stamp; head++)
        {
            int point = queue[head],
                spot = point / 2;
            bool isOut = point % 2 == 1;
            if (isOut ? through[spot] > Tiny : Capacity(spot) - through[spot] > Tiny)
                Reach(point ^ 1, point);
            for (int side = 0; side < 4; side++)
            {
                int next = spot + steps[side];
                if (isOut ? cells[next] != Fixing.Out : arcFlow[(4 * next) + 3 - side] > Tiny)
                    Reach((2 * next) + (isOut ? 0 : 1), point);
            }
        }

        return seen[2 * root] == stamp;
    }

    private void Reach(int point, int from)
    {
        if (seen[point] == stamp)
            return;
        (seen[point], cameFrom[point]) = (stamp, from);
        queue[reached++] = point;
    }

    // A cell that is fixed in has no column, so it must never be part of a cut.
    private double Capacity(int spot) => cells[spot] == Fixing.In ? double.PositiveInfinity : shares[spot];

    private double Spare(int from, int to) =>
        from / 2 == to / 2 ? (from % 2 == 0 ? Capacity(from / 2) - through[from / 2] : through[from / 2])
        : from % 2 == 1 ? double.PositiveInfinity
        : arcFlow[Arc(to / 2, from / 2)];

    private void Push(int from, int to, double amount)
    {
        touched.Add(from / 2);
        if (from / 2 == to / 2)
            through[from / 2] += from % 2 == 0 ? amount : -amount;
        else if (from % 2 == 1)
            arcFlow[Arc(from / 2, to / 2)] += amount;
        else
            arcFlow[Arc(to / 2, from / 2)] -= amount;
    }

    private int Arc(int from, int to) => (4 * from) + Array.IndexOf(steps, to - from);

    private void CutAroundReached()
    {
        cut.Clear();
        for (int i = 0; i < reached; i++)
        {
            if (queue[i] % 2 == 0 && seen[queue[i] + 1] != stamp)
                cut.Add(queue[i] / 2);
        }
    }

    // A path from the root meets the cut first at a cell that faces the root, so those cells alone still separate.
    private void KeepFacing(int from)
    {
        int inCut = ++stamp,
            visited = ++stamp;
        foreach (int spot in cut)
            marks[spot] = inCut;
        cut.Clear();
        marks[queue[0] = from] = visited;
        for (int head = 0, tail = 1; head < tail; head++)
        {
            foreach (int step in steps)
            {
                int next = queue[head] + step;
                if (cells[next] == Fixing.Out || marks[next] == visited)
                    continue;
                if (marks[next] == inCut)
                    cut.Add(next);
                else
                    queue[tail++] = next;
                marks[next] = visited;
            }
        }
    }
}
