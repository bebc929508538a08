using System.Numerics;
using System.Runtime.CompilerServices;

namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// Improves a flow, a relaxed site and the prices together, by the primal-dual method of Chambolle and Pock (2011).
/// It works in single precision and proves nothing: <see cref="FlowBound"/> values whatever flow it leaves.
/// </summary>
internal sealed unsafe class FlowSolver
{
    public const int SweepsInAStep = 6;

    // The method converges while the product of its two steps is below one eighth.
    private const float StepProduct = 0.1156f;
    private const float Beyond = 1e20f;

    // No flow may outweigh the cost of a closed spot.
    private const float MostCapacity = 1e12f;

    // Step sizes, chosen by trial on several areas. They bear on speed alone.
    private const float FirstBalance = 0.24f,
        Calming = 0.4f,
        GateRate = 0.75f,
        CapacityRate = 0.5f,
        RunRate = 0.6f;

    private readonly Window window;
    private readonly FlowField field;
    private readonly SiteBox box;
    private readonly SumPrices sums;
    private readonly float[] costs,
        spillFromLeft,
        spillFromAbove,
        ahead;
    private readonly (int From, int To)[] openParts;
    private readonly double basePrice;
    private readonly int side;
    private readonly float fullCapacity,
        cap;
    private MoatPrices? moats;
    private float[]? moves;
    private float flowStep,
        balance = FirstBalance;

    public FlowSolver(Terrain terrain, Window window, in SiteBox box, FlowField field)
    {
        (this.window, this.field, this.box, basePrice) = (window, field, box, field.Price);
        (Unit, fullCapacity, cap) = (UnitOf(terrain), FullCapacity(terrain), terrain.Shape.Cap(box.Size.Max));
        sums = new SumPrices(terrain.Totals, window, box.Size, field);
        int length = field.Shares.Length,
            lanes = Vector<float>.Count;
        (costs, spillFromLeft, spillFromAbove) = (new float[length], new float[length], new float[length]);
        (LimitsFromLeft, LimitsFromAbove, ahead) = (new float[length], new float[length], new float[2 * (window.Stride + lanes)]);
        Array.Fill(LimitsFromLeft, float.PositiveInfinity);
        Array.Fill(LimitsFromAbove, float.PositiveInfinity);

        // A row's work is its open spots, the edge after them, and the edges below the open spots of the row before.
        openParts = new (int, int)[window.Rows + 2];
        (int First, int Last) before = (window.Stride, -1);
        for (int row = 1; row < openParts.Length; row++)
        {
            ReadOnlySpan<double> line = window.Costs.AsSpan(row * window.Stride, window.Stride);
            (int first, int last) = (window.Stride, -1);
            for (int column = 0, spot = row * window.Stride; column < line.Length; column++, spot++)
            {
                if (line[column] == double.PositiveInfinity)
                {
                    (costs[spot], field.Shares[spot]) = (Beyond, 0);
                    continue;
                }

                costs[spot] =
                    field.Fixings[spot] == Fixing.In
                        ? -Beyond
                        : float.ClampNative((float)((line[column] - basePrice) / Unit), -Beyond, Beyond);
                (first, last) = (Math.Min(first, column), column);
            }

            openParts[row] = (Math.Min(first, before.First) / lanes * lanes, Math.Max(last, before.Last) + 2);
            SpotsInASweep += Math.Max(0, openParts[row].To - openParts[row].From) + (3 * lanes);
            before = (first, last);
        }

        if (terrain.Rules.MinWidth > 1)
        {
            side = terrain.Rules.MinWidth;
            Runs = (new RunPrices(side, 1, field.RowDiscounts), new RunPrices(side, window.Stride, field.ColumnDiscounts));
        }
    }

    private interface ISwitch
    {
        static abstract bool IsOn { get; }
    }

    /// <summary>The cost that a flow of 1 moves. A power of two, so that scaling by it is exact.</summary>
    public double Unit { get; }

    public int SpotsInASweep { get; }

    /// <summary>Null if there is no least width.</summary>
    public (RunPrices InRows, RunPrices InColumns)? Runs { get; }

    /// <summary>What the gates allow each edge, besides the capacity of all.</summary>
    public float[] LimitsFromLeft { get; }

    public float[] LimitsFromAbove { get; }

    public static float FullCapacity(Terrain terrain) => (float)(terrain.Shape.Compactness / 2 / UnitOf(terrain));

    /// <summary>A few sweeps, and then one change to the capacities.</summary>
    /// <returns>The effort that it took.</returns>
    public long Advance(Gates rows, Gates columns)
    {
        moats ??= field.Families is [] ? null : new MoatPrices(field, costs, [LimitsFromLeft, LimitsFromAbove]);
        flowStep = balance * Math.Max(field.Capacity, (1 - fullCapacity) / 2);
        sums.Measure();
        float half = (Runs is null ? Sweeps<Off>() : Sweeps<On>()) / (2 * flowStep),
            rate = GateRate * flowStep;
        half += rows.Adjust(RunsInRow, field.Capacity, rate) + columns.Adjust(RunsInColumn, field.Capacity, rate);

        (float unused, int work) = moats?.Adjust(OutlineOn, CostShifts(), flowStep, flowStep / StepProduct / SweepsInAStep) ?? (0, 0);
        half += unused;
        Runs?.InRows.Adjust(field.Shares, flowStep, RunRate * flowStep / side);
        Runs?.InColumns.Adjust(field.Shares, flowStep, RunRate * flowStep / side);

        // The perimeter is priced below its weight while it is shorter than any site's, and above while it passes the cap.
        float pace = CapacityRate * rate / Math.Max(half, box.LeastHalfPerimeter),
            lower = field.Capacity + (pace * (half - box.LeastHalfPerimeter)),
            higher = field.Capacity + (pace * (half - cap));
        field.Capacity = Math.Clamp(Math.Min(lower, Math.Max(higher, fullCapacity)), 0, MostCapacity);
        return ((long)SpotsInASweep * (SweepsInAStep + 2)) + (2L * work);
    }

    /// <summary>From now on the flows take smaller steps, and the shares larger ones.</summary>
    public void ShrinkFlowStep() => balance *= Calming;

    /// <summary>Undoes that.</summary>
    public void ResetFlowStep() => balance = FirstBalance;

    private static double UnitOf(Terrain terrain) => Math.ScaleB(1, Math.ILogB(terrain.Shape.Compactness + terrain.Spread));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> LimitOf(float* gated, float* held, nint spot, Vector<float> capacity)
    {
        Vector<float> limit = Vector.MinNative(Vector.Load(gated + spot), capacity);
        return held is null ? limit : Vector.MaxNative(limit - Vector.Load(held + spot), Vector<float>.Zero);
    }

    // What the final flows and prices add to each spot's cost. Sweep works out the same as it goes, so change both together.
    private float[] CostShifts()
    {
        moves ??= new float[costs.Length];
        Vector<float> price = new((float)((field.Price - basePrice) / Unit));
        for (int spot = 0; spot < costs.Length - window.Stride; spot += Vector<float>.Count)
        {
            Vector<float> At(float[] values, int step = 0) => new(values, spot + step);
            Vector<float> move =
                At(field.FromLeft) - At(field.FromLeft, 1) + At(field.FromAbove) - At(field.FromAbove, window.Stride) - price;
            for (int at = 0; at < sums.Count; at++)
                move += (float)(sums.PriceOf(at) / Unit) * At(sums.Values, at * costs.Length);
            (Runs is null ? move : move - At(field.RowDiscounts) - At(field.ColumnDiscounts)).CopyTo(moves, spot);
        }

        return moves;
    }

    private float OutlineOn(int[] edges)
    {
        float spill = 0;
        foreach (int edge in edges)
            spill += (edge & 1) == 0 ? spillFromLeft[edge >> 1] : spillFromAbove[edge >> 1] - spillFromAbove[(edge >> 1) - window.Stride];
        return spill / flowStep;
    }

    private float RunsInRow(Strip strip)
    {
        float spill = 0;
        ReadOnlySpan<float> edges = spillFromLeft.AsSpan(strip.Start, strip.Length + 1);
        Vector<float> sums = Vector<float>.Zero;
        for (; edges.Length >= Vector<float>.Count; edges = edges[Vector<float>.Count..])
            sums += new Vector<float>(edges);
        foreach (float edge in edges)
            spill += edge;
        return (spill + Vector.Sum(sums)) / (2 * flowStep);
    }

    private float RunsInColumn(Strip strip) =>
        (spillFromAbove[strip.Start + (strip.Length * window.Stride)] - spillFromAbove[strip.Start - window.Stride]) / (2 * flowStep);

    private float Sweeps<TWidth>()
        where TWidth : ISwitch
    {
        for (int sweep = 1; sweep < SweepsInAStep; sweep++)
            _ = sums.Count > 0 ? Sweep<Off, TWidth, On>() : Sweep<Off, TWidth, Off>();
        return sums.Count > 0 ? Sweep<On, TWidth, On>() : Sweep<On, TWidth, Off>();
    }

    // What an edge cannot carry spills, and the spill shows how much outline lies on it. Down the columns it is kept as a
    // running sum. Returns all spill, if it is measured.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float Sweep<TMeasuring, TWidth, TTotals>()
        where TMeasuring : ISwitch
        where TWidth : ISwitch
        where TTotals : ISwitch
    {
        int lanes = Vector<float>.Count,
            stride = window.Stride;
        float shareStep = StepProduct / flowStep;
        Vector<float> price = new((float)((field.Price - basePrice) / Unit)),
            capacity = new(field.Capacity),
            shareSteps = new(shareStep),
            flowSteps = new(flowStep),
            spilt = Vector<float>.Zero;
        double size = 0;
        (int limits, nint length) = (sums.Count, costs.Length);
        Vector<float>* totalPrices = stackalloc Vector<float>[2 * limits],
            totals = totalPrices + limits;
        for (int at = 0; at < limits; at++)
            (totalPrices[at], totals[at]) = (new((float)(sums.PriceOf(at) / Unit)), Vector<float>.Zero);
        fixed (
            float* cost = costs,
                value = sums.Values,
                leftHeld = moats?.Held[0],
                aboveHeld = moats?.Held[1],
                share = field.Shares,
                left = field.FromLeft,
                above = field.FromAbove,
                leftLimit = LimitsFromLeft,
                aboveLimit = LimitsFromAbove,
                leftSpill = spillFromLeft,
                aboveSpill = spillFromAbove,
                leftCharge = Runs?.InRows.Charges,
                aboveCharge = Runs?.InColumns.Charges,
                leftStart = Runs?.InRows.Starts,
                aboveStart = Runs?.InColumns.Starts,
                rowDiscount = field.RowDiscounts,
                columnDiscount = field.ColumnDiscounts,
                buffers = ahead
        )
        {
            // The flows answer to where the shares are heading, which is kept for this row and the one before.
            float* before = buffers + lanes,
                current = before + stride + lanes;
            new Span<float>(before, stride).Clear();
            for (int row = 1; row < openParts.Length; row++)
            {
                (int from, int to) = openParts[row];
                new Span<float>(current, stride).Clear();
                Vector<float> sum = Vector<float>.Zero;
                for (nint column = from, spot = (row * stride) + from; column < to; column += lanes, spot += lanes)
                {
                    Vector<float> old = Vector.Load(share + spot),
                        flow = Vector.Load(above + spot);
                    Vector<float> net =
                        Vector.Load(cost + spot)
                        - price
                        + (Vector.Load(left + spot) - Vector.Load(left + spot + 1))
                        + (flow - Vector.Load(above + spot + stride));
                    if (TWidth.IsOn)
                        net -= Vector.Load(rowDiscount + spot) + Vector.Load(columnDiscount + spot);
                    for (nint at = 0; TTotals.IsOn && at < limits; at++)
                        net += totalPrices[at] * Vector.Load(value + (at * length) + spot);
                    Vector<float> moved = Vector.ClampNative(old - (shareSteps * net), Vector<float>.Zero, Vector<float>.One),
                        heading = moved + moved - old;
                    moved.Store(share + spot);
                    heading.Store(current + column);
                    sum += heading;
                    for (nint at = 0; TTotals.IsOn && at < limits; at++)
                        totals[at] += heading * Vector.Load(value + (at * length) + spot);

                    Vector<float> wanted = flow + (flowSteps * (heading - Vector.Load(before + column))),
                        limit = LimitOf(aboveLimit, aboveHeld, spot, capacity),
                        carried = Vector.ClampNative(wanted, -limit, TWidth.IsOn ? limit + Vector.Load(aboveCharge + spot) : limit);
                    carried.Store(above + spot);
                    if (!TMeasuring.IsOn)
                        continue;
                    if (TWidth.IsOn)
                        Vector.MaxNative(wanted - carried, Vector<float>.Zero).Store(aboveStart + spot);
                    spilt += Vector.Abs(wanted - carried);
                    (Vector.Load(aboveSpill + spot - stride) + Vector.Abs(wanted - carried)).Store(aboveSpill + spot);
                }

                for (nint column = from, spot = (row * stride) + from; column < to; column += lanes, spot += lanes)
                {
                    Vector<float> wanted =
                            Vector.Load(left + spot) + (flowSteps * (Vector.Load(current + column) - Vector.Load(current + column - 1))),
                        limit = LimitOf(leftLimit, leftHeld, spot, capacity),
                        carried = Vector.ClampNative(wanted, -limit, TWidth.IsOn ? limit + Vector.Load(leftCharge + spot) : limit);
                    carried.Store(left + spot);
                    if (!TMeasuring.IsOn)
                        continue;
                    if (TWidth.IsOn)
                        Vector.MaxNative(wanted - carried, Vector<float>.Zero).Store(leftStart + spot);
                    spilt += Vector.Abs(wanted - carried);
                    Vector.Abs(wanted - carried).Store(leftSpill + spot);
                }

                size += Vector.Sum(sum);
                float* swap = before;
                before = current;
                current = swap;
            }
        }

        Span<double> headed = stackalloc double[limits];
        for (int at = 0; at < limits; at++)
            headed[at] = Vector.Sum(totals[at]);
        sums.Adjust(Unit / shareStep, size, headed);
        return Vector.Sum(spilt);
    }

    private readonly struct On : ISwitch
    {
        public static bool IsOn => true;
    }

    private readonly struct Off : ISwitch
    {
        public static bool IsOn => false;
    }
}
