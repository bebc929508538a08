using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Improves a connected site by simulated annealing. It moves one cell at a time and always stays in one piece.</summary>
internal sealed class Annealer
{
    private const int Stages = 40;

    // By the eight cells around a cell, clockwise from the one above: whether its neighbours stay joined without it.
    private static readonly bool[] StaysJoined = [.. Enumerable.Range(0, 256).Select(NeighboursStayJoined)];

    private readonly Window window;
    private readonly SiteShape shape;
    private readonly RulePenalties? fines;
    private readonly Random random;
    private readonly int[] ring,
        rim,
        placeOnRim;
    private readonly byte[] isIn,
        neighbours;
    private readonly double capPenalty;
    private int rimCount,
        size,
        half,
        cap;
    private double cellCost;

    public Annealer(Terrain terrain, int[] start, Random random)
    {
        SiteBox at = SiteBox.Of(start, terrain.Columns);
        int margin = 4 + (int)Math.Sqrt(start.Length);
        window = new Window(
            terrain,
            SiteBox.Within(
                Math.Max(0, at.Rows.First.Min - margin),
                Math.Min(terrain.Rows - 1, at.Rows.Last.Max + margin),
                Math.Max(0, at.Columns.First.Min - margin),
                Math.Min(terrain.Columns - 1, at.Columns.Last.Max + margin),
                1,
                1
            )
        );
        (shape, this.random, capPenalty) = (terrain.Shape, random, terrain.Spread * Math.Sqrt(start.Length));
        int stride = window.Stride,
            spots = window.Costs.Length;
        ring = [-stride, 1 - stride, 1, stride + 1, stride, stride - 1, -1, -1 - stride];
        (rim, placeOnRim, isIn, neighbours) = (new int[spots], new int[spots], new byte[spots], new byte[spots]);
        fines = terrain.Rules.ConcernOutline || terrain.Limits.Length > 0 ? new RulePenalties(terrain, window, isIn) : null;
        foreach (int cell in start)
            Toggle(window.SpotOf(cell));
        cap = shape.Cap(size);
    }

    public double Score => cellCost + (shape.Compactness * half);

    public int RimCells => rimCount;

    /// <summary>Adds or removes the best cell on the rim until the size is allowed. False if it gets stuck.</summary>
    public bool Resize(double edgePrice, Visit visit)
    {
        while (size < shape.MinCells || size > shape.MaxCells)
        {
            visit.Spend(10L * rimCount);
            (int Spot, double Rise) best = (-1, double.PositiveInfinity);
            double Worth(int spot) => window.Costs[spot] + (edgePrice * (2 - neighbours[spot]));
            foreach (int spot in rim.AsSpan(0, rimCount))
            {
                if (size > shape.MaxCells)
                {
                    if (-Worth(spot) < best.Rise && CanRemove(spot, spot))
                        best = (spot, -Worth(spot));
                    continue;
                }

                foreach (int step in window.Steps)
                {
                    if (isIn[spot + step] == 0 && Worth(spot + step) < best.Rise)
                        best = (spot + step, Worth(spot + step));
                }
            }

            if (best.Spot < 0)
                return false;
            Toggle(best.Spot);
        }

        cap = shape.Cap(size);
        return true;
    }

    /// <summary>The best site seen that keeps to the cap and the rules, if any.</summary>
    public int[]? Run(long moves, double temperature, Visit visit)
    {
        var best = new byte[isIn.Length];
        double bestEnergy = double.PositiveInfinity;
        bool unsaved = true;
        for (int stage = 0; stage < Stages; stage++, temperature *= 0.9)
        {
            fines?.Adapt();
            for (long move = 0; move <= moves / Stages; move++)
            {
                if (move % 1024 == 0)
                    visit.Spend(30 * Math.Min(1024, moves / Stages));
                if (unsaved && half <= cap && Energy(cellCost, half, cap) < bestEnergy && fines?.AreAllMet() != false)
                {
                    bestEnergy = Energy(cellCost, half, cap);
                    isIn.CopyTo(best, 0);
                }

                unsaved = TryMove(temperature);
            }
        }

        return double.IsFinite(bestEnergy)
            ? [.. Enumerable.Range(0, best.Length).Where(spot => best[spot] == 1).Select(window.CellOf)]
            : null;
    }

    private static bool NeighboursStayJoined(int around)
    {
        int sides = 0,
            links = 0;
        for (int side = 0; side < 8; side += 2)
        {
            int bits = (around | (around << 8)) >> side;
            sides += bits & 1;
            if ((bits & 7) == 7)
                links++;
        }

        return sides - links <= 1;
    }

    private double Energy(double cost, int halfPerimeter, int allowed) =>
        cost + (shape.Compactness * halfPerimeter) + (halfPerimeter > allowed ? capPenalty * (halfPerimeter - allowed) : 0);

    private bool TryMove(double temperature)
    {
        long draw = random.NextInt64();
        int added = rim[(int)(((draw & 0xFFFFFF) * rimCount) >> 24)] + window.Steps[(draw >> 48) & 3];
        int removed = rim[(int)((((draw >> 24) & 0xFFFFFF) * rimCount) >> 24)];
        int kind = shape.MinCells == shape.MaxCells ? 0 : (int)(draw >> 50) & 3;
        bool adds = kind != 1,
            removes = kind != 2;
        if (adds && (isIn[added] == 1 || double.IsInfinity(window.Costs[added])))
            return false;
        if ((!adds && size <= shape.MinCells) || (!removes && size >= shape.MaxCells))
            return false;

        double cost = cellCost + (adds ? window.Costs[added] : 0) - (removes ? window.Costs[removed] : 0);
        int newHalf = half + (adds ? 2 - neighbours[added] : 0) - (removes ? 2 - neighbours[removed] : 0);
        if (adds && removes && (Math.Abs(added - removed) == 1 || Math.Abs(added - removed) == window.Stride))
            newHalf++;
        int newCap = adds == removes ? cap : shape.Cap(size + (adds ? 1 : -1));
        double rise = Energy(cost, newHalf, newCap) - Energy(cellCost, half, cap);
        if (fines is not null)
            rise += fines.Rise(adds ? added : -1, removes ? removed : -1);
        if (rise > 0 && (rise > 12 * temperature || random.NextDouble() > Math.Exp(-rise / temperature)))
            return false;
        if (removes && !CanRemove(removed, adds ? added : removed))
            return false;

        if (adds)
            Toggle(added);
        if (removes)
            Toggle(removed);
        cap = newCap;
        return true;
    }

    private bool CanRemove(int spot, int added)
    {
        int around = 0;
        for (int i = 0; i < 8; i++)
            around |= (spot + ring[i] == added ? 1 : isIn[spot + ring[i]]) << i;
        return StaysJoined[around];
    }

    private void Toggle(int spot)
    {
        int change = isIn[spot] == 1 ? -1 : 1;
        fines?.BeforeToggle(spot);
        isIn[spot] ^= 1;
        (size, half, cellCost) = (size + change, half + (change * (2 - neighbours[spot])), cellCost + (change * window.Costs[spot]));
        UpdateRim(spot);
        foreach (int step in window.Steps)
        {
            neighbours[spot + step] = (byte)(neighbours[spot + step] + change);
            UpdateRim(spot + step);
        }
    }

    // The rim lists the site's cells that have a side free. Places count from 1, with 0 for none.
    private void UpdateRim(int spot)
    {
        bool belongs = isIn[spot] == 1 && neighbours[spot] < 4;
        if (belongs == placeOnRim[spot] > 0)
            return;
        if (belongs)
        {
            rim[rimCount++] = spot;
            placeOnRim[spot] = rimCount;
            return;
        }

        int last = rim[placeOnRim[spot] - 1] = rim[--rimCount];
        placeOnRim[last] = placeOnRim[spot];
        placeOnRim[spot] = 0;
    }
}
