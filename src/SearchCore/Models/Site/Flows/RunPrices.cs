using System.Numerics;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// Prices a least width into a flow, along the rows or along the columns. Each spot gets a discount, and an edge where a run
/// starts is charged the discounts of the side's worth of spots after it. A wide enough site has all those spots, and no other
/// start before they end, so it is charged no more than it saves. A flow into the site may use the charge as capacity.
/// </summary>
internal sealed class RunPrices
{
    private const float MostDiscount = 1000;

    private readonly int side,
        step;
    private readonly float[] work;

    /// <param name="step">From a spot to the next in its run.</param>
    /// <param name="discounts">They are changed in place.</param>
    public RunPrices(int side, int step, float[] discounts)
    {
        (this.side, this.step, Discounts) = (side, step, discounts);
        (Charges, Starts, work) = (new float[discounts.Length], new float[discounts.Length], new float[discounts.Length]);
        Charge();
    }

    public float[] Discounts { get; }

    public float[] Charges { get; }

    /// <summary>What each edge could not carry into the relaxed site, which shows how much of a run starts there.</summary>
    public float[] Starts { get; }

    /// <summary>Raises the discount of each spot that the relaxed site has less of than of the runs that started just before it.</summary>
    public void Adjust(float[] shares, float flowStep, float rate)
    {
        SumWindows(Starts, Charges, forward: false);
        Vector<float> perStart = new(rate / flowStep),
            perShare = new(rate);
        for (int spot = 0; spot < Discounts.Length; spot += Vector<float>.Count)
        {
            Vector<float> moved =
                new Vector<float>(Discounts, spot)
                + (perStart * new Vector<float>(Charges, spot))
                - (perShare * new Vector<float>(shares, spot));
            Vector.ClampNative(moved, Vector<float>.Zero, new Vector<float>(MostDiscount)).CopyTo(Discounts, spot);
        }

        Charge();
    }

    private static void Add(Span<float> to, ReadOnlySpan<float> from, int shift)
    {
        int count = to.Length - Math.Abs(shift),
            lanes = Vector<float>.Count;
        if (count <= 0)
            return;
        from = from.Slice(Math.Max(0, shift), count);
        to = to.Slice(Math.Max(0, -shift), count);
        int at = 0;
        for (; at + lanes <= count; at += lanes)
            (new Vector<float>(to[at..]) + new Vector<float>(from[at..])).CopyTo(to[at..]);
        for (; at < count; at++)
            to[at] += from[at];
    }

    private void Charge()
    {
        SumWindows(Discounts, Charges, forward: true);
        for (int spot = 0; spot < Charges.Length; spot += Vector<float>.Count)
            (new Vector<float>(Charges, spot) * (1 - Rounding.ErrorOfASingleSum)).CopyTo(Charges, spot);
    }

    // Each window is doubled, and lengthened by one, as the binary digits of the side say.
    private void SumWindows(float[] values, float[] sums, bool forward)
    {
        int way = forward ? step : -step;
        values.CopyTo(sums, 0);
        for (int digit = BitOperations.Log2((uint)side) - 1, length = 1; digit >= 0; digit--)
        {
            sums.CopyTo(work, 0);
            Add(sums, work, way * length);
            length *= 2;
            if (((side >> digit) & 1) == 1)
                Add(sums, values, way * length++);
        }
    }
}
