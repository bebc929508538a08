using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using Lanes = System.Runtime.Intrinsics.Vector256<float>;

namespace Siting.SearchCore.Models.Cover;

/// <summary>
/// The primal-dual hybrid gradient method (Chambolle and Pock 2011) with Halpern restarts, on eight branches of one matrix
/// at once, one in each lane of a vector. It works in single precision, so it only suggests the multipliers that
/// <see cref="LagrangianBound"/> then values.
/// </summary>
internal sealed unsafe class BatchedPdhg
{
    public const int Count = 8;

    // Steps of prices against steps of shares.
    private const float Balance = 0.8f;

    // The scale of a share or price that rests at its limit, so that it can still leave it.
    private const float IdleScale = 0.1f;

    // As a share of the mean weight of a need. It sets the steps of a cut's price.
    private const float StakeOfACut = 0.5f;
    private const float NoCap = 1e30f;

    // Its price follows those of the two levels' room.
    private const int Money = 2;

    private readonly CoverMatrix matrix;
    private readonly BatchedMatrix product;

    // A need that is no gate and in no cut keeps its miss at 0. A cap on its price does that job, and converges faster.
    private readonly bool[] isGate;

    // By variable.
    private readonly float[] shareSteps,
        costs;
    private readonly Lanes[] shares,
        firstShares,
        lower,
        upper;

    // In turn the sums of the columns, the gradient step and the extrapolated point.
    private readonly Lanes[] work;

    // By row: the needs, and then the cuts.
    private float[] priceSteps = [],
        leastSums = [],
        stakes = [];
    private Lanes[] prices = [],
        firstPrices = [],
        caps = [],
        sums = [];

    // By level.
    private readonly float[] meanSteps = new float[2];

    // By level, and then that of money, in which a column's outlay is about 1.
    private readonly Lanes[] roomPrices = new Lanes[3];
    private readonly float[] outlays = [];
    private readonly float funds;

    public BatchedPdhg(CoverMatrix matrix)
    {
        (this.matrix, product) = (matrix, new BatchedMatrix(matrix));
        isGate = new bool[matrix.Needs.Length];
        foreach (Need need in matrix.Needs.Where(need => need.Gate >= 0))
            isGate[need.Gate] = true;
        costs = [.. new float[matrix.Facilities.Length], .. matrix.MissCosts.Select(stake => (float)stake)];
        shareSteps = new float[costs.Length];
        Lanes[] ByVariable() => new Lanes[costs.Length];
        (shares, firstShares, work, lower, upper) = (ByVariable(), ByVariable(), ByVariable(), ByVariable(), ByVariable());
        Use([]);
        if (matrix.Funds is { Left: > 0 and var left, Costs: var money })
            (outlays, funds) = (
                Array.ConvertAll(money, cost => (float)(cost * Math.Max(1, matrix.Room.Max()) / left)),
                Math.Max(1, matrix.Room.Max())
            );
    }

    /// <summary>Starts every lane at one point of one branch.</summary>
    public void Load(Iterate start, Domain domain)
    {
        if (start.Cuts != product.Cuts)
            Use(start.Cuts);
        for (int column = 0; column < start.Shares.Length; column++)
        {
            (lower[column], upper[column]) = (
                domain.Columns[column] == ColumnState.Open ? Lanes.One : Lanes.Zero,
                domain.Columns[column] == ColumnState.Barred ? Lanes.Zero : Lanes.One
            );
            shares[column] = Vector256.Create(start.Shares[column]);
        }

        bool[] hasMiss = [.. isGate];
        foreach (ZeroHalfCut cut in start.Cuts)
        {
            foreach (int row in cut.Rows)
                hasMiss[row] = true;
        }

        for (int row = 0; row < hasMiss.Length; row++)
        {
            int miss = matrix.MissOf(row);
            upper[miss] = hasMiss[row] && !domain.IsHard[row] ? Lanes.One : Lanes.Zero;
            shares[miss] = upper[miss] * start.Missed[row];
            caps[row] = Vector256.Create(domain.IsHard[row] ? NoCap : stakes[row]);
        }

        for (int row = 0; row < prices.Length; row++)
            prices[row] = Vector256.Create((float)start.Prices[row]);
        for (int level = 0; level < roomPrices.Length; level++)
            roomPrices[level] = Vector256.Create(roomPrices[level][0]);
    }

    /// <summary>Narrows one lane to one side of a split.</summary>
    public void Decide(int lane, Split split, bool yes)
    {
        void Set(Lanes[] values, int index, float value) => values[index] = values[index].WithElement(lane, value);
        if (!split.IsNeed)
        {
            Set(yes ? lower : upper, split.Index, yes ? 1 : 0);
        }
        else if (yes)
        {
            Set(caps, split.Index, NoCap);
            Set(upper, matrix.MissOf(split.Index), 0);
        }
        else
        {
            foreach (int column in matrix.Needs[split.Index].Columns)
                Set(upper, column, 0);
        }
    }

    public void RunPeriod(int steps, Action<long> spend)
    {
        Rescale();
        shares.CopyTo(firstShares, 0);
        prices.CopyTo(firstPrices, 0);
        for (int step = 0; step < steps; step++)
        {
            spend((3 * product.Size / 2) + (8 * prices.Length) + (12 * matrix.Facilities.Length) + (6 * matrix.Needs.Length));

            // A step is reflected and pulled toward the start, but for the last, which lands on a feasible point.
            (float reflection, float keep) = step == steps - 1 ? (0, 1) : (1, (step + 1f) / (step + 2));
            PayColumns();
            if (outlays.Length > 0)
                ChargeMoney();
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
        Lanes bound = -(roomPrices[0] * matrix.Room[0]) - (roomPrices[1] * matrix.Room[1]) - (roomPrices[Money] * funds);
        for (int row = 0; row < prices.Length; row++)
            bound += prices[row] * leastSums[row];
        Lanes guess = bound;
        product.SumColumns(prices, work);
        for (int column = 0; column < shares.Length; column++)
        {
            Lanes cost =
                (column < matrix.Facilities.Length ? roomPrices[matrix.LevelOf(column)] : Vector256.Create(costs[column])) - work[column];
            cost += column < outlays.Length ? roomPrices[Money] * outlays[column] : Lanes.Zero;
            (bound, guess) = (bound + Vector256.MinNative(cost * lower[column], cost * upper[column]), guess + (cost * shares[column]));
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
        float typical = (float)matrix.MeanWeight + 1e-9f;

        // The start of the period is copied into these only afterwards.
        Lanes[] columnScales = firstShares,
            rowScales = firstPrices;
        for (int column = 0; column < shares.Length; column++)
        {
            float share = Vector256.Sum(shares[column] * (upper[column] - lower[column])) / Count;
            columnScales[column] = Vector256.Create(
                upper[column] == lower[column] ? 0 : IdleScale + MathF.Sqrt(Math.Clamp(share, 0, 0.5f))
            );
        }

        product.SumRows(columnScales, sums);
        for (int row = 0; row < prices.Length; row++)
        {
            float price = Vector256.Sum(prices[row]) / Count,
                stake = stakes[row],
                scale = row >= isGate.Length ? (IdleScale * stake) + (float)Math.Sqrt(Math.Max(0, (double)price * stake))
                : Vector256.EqualsAny(caps[row], Vector256.Create(NoCap)) ? (3 * typical) + stake + (price / 2)
                : (IdleScale * stake) + (float)Math.Sqrt(Math.Max(0, (double)price * (stake - ((1 - IdleScale) * price))));
            (rowScales[row], priceSteps[row]) = (Vector256.Create(scale), Balance * scale / (1e-2f + sums[row][0]));
        }

        product.SumColumns(rowScales, work);
        for (int column = 0; column < shares.Length; column++)
            shareSteps[column] = (columnScales[column][0] + 1e-6f) / (Balance * ((1e-3f * typical) + work[column][0]));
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

    public Iterate Read(int lane)
    {
        var iterate = new Iterate(matrix, new float[matrix.Facilities.Length], new float[isGate.Length], new double[prices.Length])
        {
            Cuts = product.Cuts,
        };
        for (int column = 0; column < iterate.Shares.Length; column++)
            iterate.Shares[column] = shares[column][lane];
        for (int row = 0; row < isGate.Length; row++)
            iterate.Missed[row] = shares[matrix.MissOf(row)][lane];
        for (int row = 0; row < prices.Length; row++)
            iterate.Prices[row] = prices[row][lane] is > 0 and < float.MaxValue and var price ? price : 0;
        return iterate;
    }

    private void Use(ZeroHalfCut[] cuts)
    {
        product.Use(cuts);
        int rows = isGate.Length + cuts.Length;
        (prices, firstPrices, caps, sums) = (new Lanes[rows], new Lanes[rows], new Lanes[rows], new Lanes[rows]);
        (priceSteps, leastSums, stakes) = (new float[rows], new float[rows], new float[rows]);
        costs.AsSpan(matrix.Facilities.Length).CopyTo(stakes);
        leastSums.AsSpan().Fill(1);
        caps.AsSpan().Fill(Vector256.Create(NoCap));
        for (int cut = 0, row = isGate.Length; cut < cuts.Length; cut++, row++)
            (leastSums[row], stakes[row]) = (cuts[cut].Least, (float)(StakeOfACut * matrix.MeanWeight));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PayColumns()
    {
        product.SumColumns(prices, work);
        fixed (
            Lanes* share = shares,
                wanted = work
        )
        {
            for (int column = 0; column < shares.Length; column++)
                wanted[column] = share[column] + ((wanted[column] - Vector256.Create(costs[column])) * shareSteps[column]);
        }
    }

    // The same method as for a level's room, with those prices as they were a step ago.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void ChargeMoney()
    {
        var search = new PriceSearch(roomPrices[Money]);
        for (int round = 0; round < PriceSearch.MostRounds; round++)
        {
            Lanes excess = Vector256.Create(-funds),
                slope = PriceSearch.LeastSlope(meanSteps[0], round);
            for (int column = 0; column < outlays.Length; column++)
            {
                Lanes free = work[column] - ((roomPrices[matrix.LevelOf(column)] + (search.Price * outlays[column])) * shareSteps[column]),
                    share = Vector256.ClampNative(free, lower[column], upper[column]);
                excess += share * outlays[column];
                slope += Vector256.Equals(share, free) & Vector256.Create(shareSteps[column] * outlays[column] * outlays[column]);
            }

            if (search.Step(excess, slope))
                break;
        }

        roomPrices[Money] = search.Price;
        for (int column = 0; column < outlays.Length; column++)
            work[column] -= search.Price * (outlays[column] * shareSteps[column]);
    }

    // Newton's method finds the price of a level's room at which its shares just fit. It changes little from step to step.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveShares(int level, float reflection, float keep)
    {
        (int first, int length) = matrix.ColumnsOf(level).GetOffsetAndLength(matrix.Facilities.Length);
        var search = new PriceSearch(roomPrices[level]);
        float meanStep = meanSteps[level];
        fixed (
            Lanes* wanted = work,
                least = lower,
                most = upper
        )
        fixed (float* steps = shareSteps)
        {
            for (int round = 0; round < PriceSearch.MostRounds && length > 0; round++)
            {
                Lanes excess = Vector256.Create((float)-matrix.Room[level]),
                    slope = PriceSearch.LeastSlope(meanStep, round),
                    price = search.Price;
                for (int column = first; column < first + length; column++)
                {
                    Lanes step = Vector256.Create(steps[column]),
                        free = wanted[column] - (price * step),
                        share = Vector256.ClampNative(free, least[column], most[column]);
                    (excess, slope) = (excess + share, slope + (Vector256.Equals(share, free) & step));
                }

                if (search.Step(excess, slope))
                    break;
            }
        }

        MoveShares(first, first + length, roomPrices[level] = search.Price, reflection, keep);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MoveShares(int first, int end, Lanes roomPrice, float reflection, float keep)
    {
        fixed (
            Lanes* wanted = work,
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
        product.SumRows(work, sums);
        fixed (
            Lanes* price = prices,
                start = firstPrices,
                cap = caps,
                sum = sums
        )
        {
            for (int row = 0; row < prices.Length; row++)
            {
                Lanes shortfall = Vector256.Create(leastSums[row]) - sum[row];
                Lanes next = Vector256.ClampNative(price[row] + (shortfall * priceSteps[row]), Lanes.Zero, cap[row]);
                price[row] = ((next + ((next - price[row]) * reflection)) * keep) + (start[row] * (1 - keep));
            }
        }
    }
}
