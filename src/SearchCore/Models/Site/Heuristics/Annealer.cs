using Siting.SearchCore.Engine;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>Improves a connected site by simulated annealing. It moves one cell at a time and always stays in one piece.</summary>
internal sealed class Annealer
{
    private const int Stages = 40;

    private readonly Window window;
    private readonly SiteShape shape;
    private readonly RulePenalties? penalties;
    private readonly Random random;
    private readonly Blob site;
    private readonly byte[] isIn,
        neighbours;
    private readonly double capPenalty;
    private int size,
        half,
        cap;
    private double cellCost;

    /// <param name="totalPrices">What a unit of each total is thought to be worth.</param>
    public Annealer(Terrain terrain, int[] start, Random random, double[]? totalPrices = null)
    {
        window = Window.Around(terrain, start, 4 + (int)Math.Sqrt(start.Length));
        (shape, this.random, capPenalty) = (terrain.Shape, random, terrain.Spread * Math.Sqrt(start.Length));
        site = new Blob(window);
        (isIn, neighbours) = (site.IsIn, site.Neighbours);
        penalties = RulePenalties.For(terrain, window, isIn, totalPrices);
        foreach (int cell in start)
            Toggle(window.SpotOf(cell));
        cap = shape.Cap(size);
    }

    /// <summary>With the totals at their prices.</summary>
    public double Score => cellCost + (shape.Compactness * half) + (penalties?.PricedExcess ?? 0);

    public int RimCells => site.Rim.Length;

    /// <summary>Adds or removes the best cell on the rim until it has the size. False if it gets stuck.</summary>
    public bool Resize(int wanted, double edgePrice, Visit visit)
    {
        while (size != wanted)
        {
            visit.Spend(10L * RimCells);
            (int Spot, double Rise) best = (-1, double.PositiveInfinity);
            double Worth(int spot) => window.Costs[spot] + (penalties?.PriceOf(spot) ?? 0) + (edgePrice * (2 - neighbours[spot]));
            foreach (int spot in site.Rim)
            {
                if (size > wanted)
                {
                    if (-Worth(spot) < best.Rise && site.CanRemove(spot, spot))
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
            penalties?.Adapt();
            for (long move = 0; move <= moves / Stages; move++)
            {
                if (move % 1024 == 0)
                    visit.Spend(30 * Math.Min(1024, moves / Stages));
                if (unsaved && half <= cap && Energy(cellCost, half, cap) < bestEnergy && penalties?.AreAllMet() != false)
                {
                    bestEnergy = Energy(cellCost, half, cap);
                    isIn.CopyTo(best, 0);
                }

                unsaved = TryMove(temperature);
            }
        }

        return double.IsFinite(bestEnergy) ? window.CellsWhere(spot => best[spot] == 1) : null;
    }

    private double Energy(double cost, int halfPerimeter, int allowed) =>
        cost + (shape.Compactness * halfPerimeter) + (halfPerimeter > allowed ? capPenalty * (halfPerimeter - allowed) : 0);

    private bool TryMove(double temperature)
    {
        long draw = random.NextInt64();
        ReadOnlySpan<int> rim = site.Rim;
        int added = rim[(int)(((draw & 0xFFFFFF) * rim.Length) >> 24)] + window.Steps[(draw >> 48) & 3];
        int removed = rim[(int)((((draw >> 24) & 0xFFFFFF) * rim.Length) >> 24)];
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
        if (penalties is not null)
            rise += penalties.Rise(adds ? added : -1, removes ? removed : -1);
        if (Metropolis.Rejects(rise, temperature, random))
            return false;
        if (removes && !site.CanRemove(removed, adds ? added : removed))
            return false;

        if (adds)
            Toggle(added);
        if (removes)
            Toggle(removed);
        cap = newCap;
        return true;
    }

    private void Toggle(int spot)
    {
        penalties?.BeforeToggle(spot);
        int change = site.Toggle(spot);
        (size, half, cellCost) = (size + change, half + (change * (2 - neighbours[spot])), cellCost + (change * window.Costs[spot]));
    }
}
