using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Siting.SearchCore.Cover;

/// <summary>
/// Nears the linear relaxations of eight branches of one matrix at once, one in each lane of a vector. It is the
/// primal-dual method of Chambolle and Pock, with Halpern's pull toward the start of each period: shares rise on
/// well-paid columns, and prices on needs that are not met. Its arithmetic is rough, so it only suggests prices.
/// </summary>
internal sealed unsafe class LaneSolver
{
    public const int Count = 8;

    // Steps of prices against steps of shares.
    private const float Balance = 0.8f;

    // The scale of a share or price that rests at its limit, so that it can still leave it.
    private const float IdleScale = 0.1f;

    private readonly CoverMatrix matrix;

    // After the matrix's columns comes one for each gate, for missing it. For other needs a cap on the price does that.
    private readonly int[] gates,
        rowStarts,
        rowEntries,
        columnStarts,
        columnEntries;
    private readonly float[] shareSteps,
        priceSteps,
        columnScales,
        rowScales,
        costs,
        meanSteps = new float[2];
    private readonly Lanes[] shares,
        firstShares,
        ahead,
        lower,
        upper,
        prices,
        firstPrices,
        caps,
        roomPrices = new Lanes[2];

    public LaneSolver(CoverMatrix matrix)
    {
        this.matrix = matrix;
        int rows = matrix.Needs.Length,
            facilities = matrix.Facilities.Length;
        gates = [.. matrix.Needs.Select(need => need.Gate).Where(gate => gate >= 0).Distinct().Order()];
        int[] GateColumn(int row) => Array.BinarySearch(gates, row) is >= 0 and int at ? [facilities + at] : [];
        int[][] byRow = [.. matrix.Needs.Select((need, row) => (int[])[.. need.Columns, .. GateColumn(need.Gate >= 0 ? need.Gate : row)])];
        ILookup<int, int> behind = Enumerable.Range(0, rows).ToLookup(row => matrix.Needs[row].Gate);
        int[][] byColumn = [.. matrix.NeedsOf, .. gates.Select(gate => (int[])[gate, .. behind[gate]])];
        (rowStarts, rowEntries) = Flatten(byRow);
        (columnStarts, columnEntries) = Flatten(byColumn);
        costs = [.. new float[facilities], .. gates.Select(gate => (float)matrix.Stakes[gate])];
        (shareSteps, priceSteps, columnScales, rowScales) = (
            new float[costs.Length],
            new float[rows],
            new float[costs.Length],
            new float[rows]
        );
        (shares, firstShares, ahead, lower, upper) = (
            new Lanes[costs.Length],
            new Lanes[costs.Length],
            new Lanes[costs.Length],
            new Lanes[costs.Length],
            new Lanes[costs.Length]
        );
        (prices, firstPrices, caps) = (new Lanes[rows], new Lanes[rows], new Lanes[rows]);
    }

    /// <summary>Starts every lane at one point of one branch.</summary>
    public void Load(Estimate start, Domain domain)
    {
        for (int column = 0; column < start.Shares.Length; column++)
        {
            (lower[column], upper[column]) = (
                domain.Columns[column] == Choice.Open ? Lanes.One : Lanes.Zero,
                domain.Columns[column] == Choice.Barred ? Lanes.Zero : Lanes.One
            );
            shares[column] = Vector256.Create(start.Shares[column]);
        }

        for (int i = 0, column = start.Shares.Length; i < gates.Length; i++, column++)
            (upper[column], shares[column]) = (domain.IsHard[gates[i]] ? Lanes.Zero : Lanes.One, Vector256.Create(start.Missed[gates[i]]));
        for (int row = 0; row < prices.Length; row++)
            (prices[row], caps[row]) = (
                Vector256.Create((float)start.Prices[row]),
                Vector256.Create(domain.IsHard[row] ? 1e30f : (float)matrix.Stakes[row])
            );
        for (int level = 0; level < 2; level++)
            roomPrices[level] = Vector256.Create(roomPrices[level][0]);
    }

    /// <summary>Narrows one lane to one side of a split.</summary>
    public void Decide(int lane, Split split, bool yes)
    {
        void Set(Lanes[] values, int index, float value) => values[index] = values[index].WithElement(lane, value);
        if (!split.IsNeed)
            Set(yes ? lower : upper, split.Index, yes ? 1 : 0);
        else if (!yes)
            foreach (int column in matrix.Needs[split.Index].Columns)
                Set(upper, column, 0);
        else
            Set(caps, split.Index, 1e30f);
        if (split.IsNeed && yes && Array.BinarySearch(gates, split.Index) is >= 0 and int at)
            Set(upper, matrix.Facilities.Length + at, 0);
    }

    public void RunPeriod(int steps, Action<long> spend)
    {
        Rescale();
        shares.CopyTo(firstShares, 0);
        prices.CopyTo(firstPrices, 0);
        for (int step = 0; step < steps; step++)
        {
            spend((3L * rowEntries.Length / 2) + (8 * prices.Length) + (12 * shares.Length));

            // A step is reflected and pulled toward the start, but for the last, which lands on a feasible point.
            (float reflection, float keep) = step == steps - 1 ? (0, 1) : (1, (step + 1f) / (step + 2));
            PayColumns();
            for (int level = 0; level < 2; level++)
                MoveShares(level, reflection, keep);
            MoveShares(matrix.Facilities.Length, shares.Length, Lanes.Zero, reflection, keep);
            MovePrices(reflection, keep);
        }
    }

    /// <summary>
    /// For each lane, less the matrix's ideal: roughly the bound that its prices give, and a guess at the bound that
    /// they are heading for. The guess weighs each column at its share, where errors of shares and prices cancel.
    /// </summary>
    public (Lanes Bound, Lanes Guess) Losses()
    {
        Lanes bound = -(roomPrices[0] * matrix.Room[0]) - (roomPrices[1] * matrix.Room[1]);
        foreach (Lanes price in prices)
            bound += price;
        Lanes guess = bound;
        fixed (Lanes* price = prices)
        fixed (int* entries = columnEntries)
        {
            for (int column = 0; column < shares.Length; column++)
            {
                Lanes cost =
                    (column < matrix.Facilities.Length ? roomPrices[matrix.LevelOf(column)] : Vector256.Create(costs[column]))
                    - Sum(price, entries + columnStarts[column], entries + columnStarts[column + 1]);
                (bound, guess) = (bound + Vector256.MinNative(cost * lower[column], cost * upper[column]), guess + (cost * shares[column]));
            }
        }

        return (bound, guess);
    }

    /// <summary>
    /// Sets the step sizes for the lanes' current points. Steps that are inverse to scaled row and column sums make the
    /// method converge for any scales, so the shares and prices that are in play get large scales, and so long steps.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Rescale()
    {
        float typical = (float)(-(matrix.Ideal + matrix.Covered) / Math.Max(1, prices.Length)) + 1e-9f;
        for (int column = 0; column < shares.Length; column++)
        {
            float share = Vector256.Sum(shares[column] * (upper[column] - lower[column])) / Count;
            columnScales[column] = upper[column] == lower[column] ? 0 : IdleScale + MathF.Sqrt(Math.Clamp(share, 0, 0.5f));
        }

        for (int row = 0; row < prices.Length; row++)
        {
            float price = Vector256.Sum(prices[row]) / Count,
                stake = (float)matrix.Stakes[row],
                sum = 1e-2f;
            bool isHard = Vector256.GreaterThanAny(caps[row], Vector256.Create(1e29f));
            rowScales[row] = isHard
                ? (3 * typical) + stake + (price / 2)
                : (IdleScale * stake) + MathF.Sqrt(Math.Max(0, price * (stake - ((1 - IdleScale) * price))));
            for (int entry = rowStarts[row]; entry < rowStarts[row + 1]; entry++)
                sum += columnScales[rowEntries[entry]];
            priceSteps[row] = Balance * rowScales[row] / sum;
        }

        for (int column = 0; column < shares.Length; column++)
        {
            float sum = 1e-3f * typical;
            for (int entry = columnStarts[column]; entry < columnStarts[column + 1]; entry++)
                sum += rowScales[columnEntries[entry]];
            shareSteps[column] = (columnScales[column] + 1e-6f) / (Balance * sum);
        }

        for (int level = 0; level < 2; level++)
            meanSteps[level] = shareSteps[..matrix.Facilities.Length][matrix.ColumnsOf(level)] is [_, ..] steps ? steps.Average() : 1;
    }

    /// <summary>Each lane becomes a copy of the lane that it names.</summary>
    public void Rearrange(Vector256<int> sources)
    {
        foreach (Lanes[] values in (ReadOnlySpan<Lanes[]>)[shares, lower, upper, prices, caps, roomPrices])
        {
            foreach (ref Lanes value in values.AsSpan())
                value = Vector256.Shuffle(value, sources);
        }
    }

    public float Share(int column, int lane) => shares[column][lane];

    public Estimate Read(int lane)
    {
        var estimate = Estimate.Cold(matrix);
        for (int column = 0; column < estimate.Shares.Length; column++)
            estimate.Shares[column] = shares[column][lane];
        for (int i = 0; i < gates.Length; i++)
            estimate.Missed[gates[i]] = shares[estimate.Shares.Length + i][lane];
        for (int row = 0; row < prices.Length; row++)
            estimate.Prices[row] = prices[row][lane] is > 0 and < float.MaxValue and var price ? price : 0;
        return estimate;
    }

    private static (int[] Starts, int[] Entries) Flatten(int[][] lists)
    {
        var starts = new int[lists.Length + 1];
        for (int i = 0; i < lists.Length; i++)
            starts[i + 1] = starts[i] + lists[i].Length;
        var entries = new int[starts[^1]];
        for (int i = 0; i < lists.Length; i++)
            lists[i].CopyTo(entries, starts[i]);
        return (starts, entries);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Lanes Sum(Lanes* values, int* entry, int* end)
    {
        Lanes even = Lanes.Zero,
            odd = Lanes.Zero;
        for (; entry + 4 <= end; entry += 4)
            (even, odd) = (even + (values[entry[0]] + values[entry[1]]), odd + (values[entry[2]] + values[entry[3]]));
        for (; entry < end; entry++)
            even += values[*entry];
        return even + odd;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PayColumns()
    {
        fixed (
            Lanes* price = prices,
                share = shares,
                wanted = ahead
        )
        fixed (
            int* entries = columnEntries,
                starts = columnStarts
        )
        {
            for (int column = 0; column < shares.Length; column++)
                wanted[column] =
                    share[column]
                    + (
                        (Sum(price, entries + starts[column], entries + starts[column + 1]) - Vector256.Create(costs[column]))
                        * shareSteps[column]
                    );
        }
    }

    // Newton's method finds the price of a level's room at which its shares just fit. It changes little from step to step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveShares(int level, float reflection, float keep)
    {
        (int first, int length) = matrix.ColumnsOf(level).GetOffsetAndLength(matrix.Facilities.Length);
        Lanes price = roomPrices[level],
            low = Lanes.Zero,
            high = Vector256.Create(float.MaxValue);
        float meanStep = meanSteps[level];
        fixed (
            Lanes* wanted = ahead,
                least = lower,
                most = upper
        )
        fixed (float* steps = shareSteps)
        {
            for (int round = 0; round < 12 && length > 0; round++)
            {
                Lanes excess = Vector256.Create((float)-matrix.Room[level]),
                    slope = Vector256.Create(Math.Max(1e-20f, meanStep * MathF.ScaleB(1, -2 * round)));
                for (int column = first; column < first + length; column++)
                {
                    Lanes step = Vector256.Create(steps[column]),
                        free = wanted[column] - (price * step),
                        share = Vector256.ClampNative(free, least[column], most[column]);
                    (excess, slope) = (excess + share, slope + (Vector256.Equals(share, free) & step));
                }

                Lanes tooLow = Vector256.GreaterThan(excess, Lanes.Zero),
                    next = Vector256.MaxNative(Lanes.Zero, price + (excess / slope));
                (low, high) = (Vector256.ConditionalSelect(tooLow, price, low), Vector256.ConditionalSelect(tooLow, high, price));
                bool fits = Vector256.LessThanAll(Vector256.Abs(next - price) * slope, Vector256.Create(0.1f));
                price = Vector256.ConditionalSelect(
                    Vector256.LessThan(next, low) | Vector256.GreaterThan(next, high),
                    (low + high) * 0.5f,
                    next
                );
                if (fits)
                    break;
            }
        }

        MoveShares(first, first + length, roomPrices[level] = price, reflection, keep);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveShares(int first, int end, Lanes roomPrice, float reflection, float keep)
    {
        fixed (
            Lanes* wanted = ahead,
                least = lower,
                most = upper,
                share = shares,
                start = firstShares
        )
        {
            for (int column = first; column < end; column++)
            {
                Lanes next = Vector256.ClampNative(wanted[column] - (roomPrice * shareSteps[column]), least[column], most[column]),
                    move = next - share[column];
                wanted[column] = next + move;
                share[column] = ((next + (move * reflection)) * keep) + (start[column] * (1 - keep));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MovePrices(float reflection, float keep)
    {
        fixed (
            Lanes* price = prices,
                start = firstPrices,
                cap = caps,
                share = ahead
        )
        fixed (
            int* entries = rowEntries,
                starts = rowStarts
        )
        {
            for (int row = 0; row < prices.Length; row++)
            {
                Lanes shortfall = Lanes.One - Sum(share, entries + starts[row], entries + starts[row + 1]);
                Lanes next = Vector256.ClampNative(price[row] + (shortfall * priceSteps[row]), Lanes.Zero, cap[row]);
                price[row] = ((next + ((next - price[row]) * reflection)) * keep) + (start[row] * (1 - keep));
            }
        }
    }
}
