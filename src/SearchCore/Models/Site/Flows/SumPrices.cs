using System.Numerics;
using Siting.SearchCore.Models.Site.Rules;

namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// Moves the prices of the size and of the totals toward those at which the relaxed site meets them. A total mostly follows the
/// size, so its price acts on each value's difference from the site's mean, or the two prices would fight each other.
/// </summary>
internal sealed class SumPrices
{
    // Chosen by trial on several areas. They bear on speed alone.
    private const double SizeRate = 0.03,
        TotalRate = 0.03,
        MostRate = 0.12,
        LeastSpread = 0.2,
        Hastening = 1.4,
        Slowing = 0.4;
    private const int Halvings = 14;
    private const float Beyond = 1e9f;

    private readonly SumLimit[] limits;
    private readonly FlowField field;
    private readonly Interval size;
    private readonly double[] means,
        rates,
        before,
        drifts;

    public SumPrices(SumLimit[] limits, Window window, Interval size, FlowField field)
    {
        (this.limits, this.size, this.field) = (limits, size, field);
        (before, drifts) = ([.. field.TotalPrices], new double[limits.Length]);
        (means, rates, Values) = (new double[limits.Length], new double[limits.Length], new float[limits.Length * field.Shares.Length]);
        for (int at = 0; at < limits.Length; at++)
        {
            (double[] values, double scale) = (limits[at].Values, 1 / limits[at].Spread);
            for (int row = 0; row < window.Rows; row++)
            {
                ReadOnlySpan<double> given = window.RowOf(values, row);
                Span<float> line = Values.AsSpan((at * field.Shares.Length) + window.Spot(row, 0), window.Columns);
                for (int column = 0; column < line.Length; column++)
                    line[column] = float.ClampNative((float)(scale * given[column]), -Beyond, Beyond);
            }
        }
    }

    /// <summary>Each limit's values in turn, laid out like the shares, in units of its spread.</summary>
    public float[] Values { get; }

    public int Count => limits.Length;

    /// <summary>What a unit of a limit's <see cref="Values"/> costs.</summary>
    public double PriceOf(int limit) => field.TotalPrices[limit] * limits[limit].Spread;

    /// <summary>Sets the steps by the mean and the variance of the values on the relaxed site.</summary>
    public void Measure()
    {
        float[] shares = field.Shares;
        for (int at = 0; at < limits.Length; at++)
        {
            float even = (float)(limits[at].Most / limits[at].Spread / size.Min);
            Vector<float> cells = Vector<float>.Zero,
                sum = cells,
                squares = cells;
            for (int spot = 0; spot < shares.Length; spot += Vector<float>.Count)
            {
                Vector<float> share = new(shares, spot),
                    value = new Vector<float>(Values, (at * shares.Length) + spot) - new Vector<float>(even);
                (cells, sum, squares) = (cells + share, sum + (share * value), squares + (share * value * value));
            }

            double count = Vector.Sum(cells) + 1,
                mean = Vector.Sum(sum) / count;
            double variance = Math.Max(0, ((Vector.Sum(squares) + 1) / count) - (mean * mean)) + 1e-9,
                usual = TotalRate / (variance + (LeastSpread * LeastSpread)),
                drift = field.TotalPrices[at] - before[at];

            // A price that keeps going one way is far from its place, and one that turns has passed it.
            field.StepMultipliers[at] = Math.Clamp(
                field.StepMultipliers[at]
                    * (
                        drift * drifts[at] > 0 ? Hastening
                        : drift * drifts[at] < 0 ? Slowing
                        : 1
                    ),
                1,
                Math.Max(1, MostRate / variance / usual)
            );
            (means[at], rates[at], before[at], drifts[at]) = (even + mean, field.StepMultipliers[at] * usual, field.TotalPrices[at], drift);
        }
    }

    /// <param name="reach">The price that moves a share by 1 in one sweep.</param>
    /// <param name="cells">The size that the relaxed site is heading for.</param>
    /// <param name="totals">The same for the sums of its values.</param>
    public void Adjust(double reach, double cells, ReadOnlySpan<double> totals)
    {
        double pace = reach / Math.Max(size.Min, 0.25 * cells);

        // A positive price stands for the least size, and a negative one for the most. Between them lies the size whose price is 0.
        (double low, double high) = (size.Min, size.Max);
        (double aim, double price) = (low, PriceAt(low, pace, cells, totals));
        if (price < 0 && size.Slack > 0)
        {
            (aim, price) = (high, Math.Min(0, PriceAt(high, pace, cells, totals)));
            for (int halving = 0; price == 0 && limits.Length > 0 && halving < Halvings; halving++)
            {
                aim = (low + high) / 2;
                (low, high) = PriceAt(aim, pace, cells, totals) < 0 ? (aim, high) : (low, aim);
            }
        }

        field.Price = price;
        for (int at = 0; at < limits.Length; at++)
            field.TotalPrices[at] = (PriceOf(at) + Rise(at, aim, pace, cells, totals)) / limits[at].Spread;
    }

    private double PriceAt(double aim, double pace, double cells, ReadOnlySpan<double> totals)
    {
        double price = field.Price + (SizeRate * pace * (aim - cells));
        for (int at = 0; at < limits.Length; at++)
            price += means[at] * Rise(at, aim, pace, cells, totals);
        return price;
    }

    private double Rise(int at, double aim, double pace, double cells, ReadOnlySpan<double> totals) =>
        Math.Max(-PriceOf(at), pace * rates[at] * (totals[at] + (means[at] * (aim - cells)) - (limits[at].Most / limits[at].Spread)));
}
