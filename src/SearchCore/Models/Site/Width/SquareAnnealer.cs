using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Heuristics;

namespace Siting.SearchCore.Models.Site.Width;

/// <summary>
/// Makes a wide enough site of any shape, and improves it by simulated annealing on the track of its squares. A move may add
/// one cell or a side's worth, so the size is not held but drawn back by a price and a spring.
/// </summary>
internal sealed class SquareAnnealer
{
    private const int Stages = 40;

    private readonly Terrain terrain;
    private readonly Window window;
    private readonly Random random;
    private readonly RulePenalties? penalties;
    private readonly int side,
        stride;
    private readonly bool[] fits;
    private readonly byte[] isIn;
    private readonly int[] layers;
    private readonly Blob track;
    private readonly List<int> changed = [];
    private int size,
        half;
    private double cellCost,
        price,
        spring;

    public SquareAnnealer(Terrain terrain, int[] shape, Random random)
    {
        (this.terrain, this.random, side) = (terrain, random, terrain.Rules.MinWidth);
        window = Window.Around(terrain, shape, 4 + side + (int)Math.Sqrt(Math.Max(shape.Length, terrain.Shape.MinCells)));
        (stride, isIn, layers) = (window.Stride, new byte[window.Costs.Length], new int[window.Costs.Length]);
        fits = new Squares(Array.ConvertAll(window.Costs, double.IsFinite), stride, side).Fits;
        track = new Blob(window);
        penalties = RulePenalties.For(terrain, window, isIn);
        foreach (int position in FirstTrack(shape))
        {
            FindChanges(position);
            changed.ForEach(spot => Toggle(spot));
            Move(position);
        }

        price = (cellCost + (terrain.Shape.Compactness * half / 2)) / Math.Max(1, size);
    }

    private int Excess => size - Math.Clamp(size, terrain.Shape.MinCells, terrain.Shape.MaxCells);

    private double Score => cellCost + (terrain.Shape.Compactness * half);

    /// <summary>The best site seen that keeps to the size, the cap and the rules, if any.</summary>
    public int[]? Run(long moves, double temperature, Visit visit)
    {
        visit.Spend(20L * isIn.Length);
        (byte[] best, double bestScore) = (new byte[isIn.Length], double.PositiveInfinity);
        bool unsaved = true;
        for (int stage = 0; stage < Stages && size > 0; stage++, temperature *= 0.92)
        {
            penalties?.Adapt();
            spring = 2 * (temperature + (0.1 * terrain.Spread)) / (side * side);
            for (long move = 0; move <= moves / Stages; move++)
            {
                if (move % 32 == 0)
                {
                    visit.Spend(32 * (40 + (4 * side)));
                    price -= 0.1 * spring * Math.Clamp(Excess, -4 * side, 4 * side);
                }

                if (unsaved && Excess == 0 && half <= terrain.Shape.Cap(size) && Score < bestScore && penalties?.AreAllMet() != false)
                {
                    bestScore = Score;
                    isIn.CopyTo(best, 0);
                }

                unsaved = TryMove(temperature);
            }
        }

        return double.IsFinite(bestScore) ? window.CellsWhere(spot => best[spot] == 1) : null;
    }

    // The longest track of squares that the shape nearly fills, or fills as well as it does any.
    private List<int> FirstTrack(int[] shape)
    {
        var sums = new int[isIn.Length + stride + 1];
        foreach (int cell in shape)
            sums[window.SpotOf(cell)] = 1;
        for (int spot = isIn.Length - 1; spot >= 0; spot--)
            sums[spot] += spot % stride == stride - 1 ? 0 : sums[spot + 1] + sums[spot + stride] - sums[spot + stride + 1];
        int Filled(int at) => sums[at] - sums[at + side] - sums[at + (side * stride)] + sums[at + (side * (stride + 1))];
        int[] positions = [.. Enumerable.Range(0, fits.Length).Where(at => fits[at])];
        if (positions.Length == 0)
            return [];
        int enough = Math.Min(positions.Max(Filled), (side * side) - (side / 2));
        return [.. Patches.LargestPiece(Array.FindAll(positions, at => Filled(at) >= enough), stride)];
    }

    private double Energy()
    {
        int excess = Excess,
            cap = terrain.Shape.Cap(Math.Max(size, terrain.Shape.MinCells));
        return Score + (excess * ((spring * excess) - price)) + (half > cap ? terrain.Spread * Math.Sqrt(size) * (half - cap) : 0);
    }

    private bool TryMove(double temperature)
    {
        long draw = random.NextInt64();
        int position = track.Rim[(int)(((draw & 0xFFFFFF) * track.Rim.Length) >> 24)];
        if (((draw >> 24) & 1) == 0)
        {
            position += window.Steps[(draw >> 25) & 3];
            if (!fits[position] || track.IsIn[position] == 1)
                return false;
        }
        else if (size == side * side || IsBetween(position, 1) || IsBetween(position, stride) || !track.CanRemove(position, position))
        {
            return false;
        }

        FindChanges(position);
        double rise = -Energy();
        foreach (int spot in changed)
            rise += Toggle(spot);
        rise += Energy();
        if (Metropolis.Rejects(rise, temperature, random))
        {
            foreach (int spot in changed)
                Toggle(spot);
            return false;
        }

        Move(position);
        return true;
    }

    private bool IsBetween(int position, int step) => (track.IsIn[position - step] & track.IsIn[position + step]) == 1;

    // The spots under this square alone. A neighbouring square covers all but its far row or column.
    private void FindChanges(int position)
    {
        byte[] has = track.IsIn;
        changed.Clear();
        for (int row = has[position - stride] * (side - 1); row < (has[position + stride] == 1 ? 1 : side); row++)
        {
            for (int column = has[position - 1] * (side - 1); column < (has[position + 1] == 1 ? 1 : side); column++)
            {
                if (layers[position + (row * stride) + column] == has[position])
                    changed.Add(position + (row * stride) + column);
            }
        }
    }

    private void Move(int position)
    {
        int change = track.Toggle(position);
        for (int row = 0; row < side; row++)
        {
            foreach (ref int count in layers.AsSpan(position + (row * stride), side))
                count += change;
        }
    }

    // Returns the rise in penalties.
    private double Toggle(int spot)
    {
        int change = isIn[spot] == 1 ? -1 : 1;
        double rise = penalties?.Rise(change > 0 ? spot : -1, change > 0 ? -1 : spot) ?? 0;
        penalties?.BeforeToggle(spot);
        isIn[spot] ^= 1;
        half += change * (2 - isIn[spot - 1] - isIn[spot + 1] - isIn[spot - stride] - isIn[spot + stride]);
        (size, cellCost) = (size + change, cellCost + (change * window.Costs[spot]));
        return rise;
    }
}
