using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site;

/// <summary>How some values are spread over the open land, from an even sample of it without its barriers.</summary>
internal sealed class CostSample
{
    private const int SampleSize = 20_000;
    private readonly double[] sorted;

    /// <param name="costs">Infinite where the land is closed.</param>
    public CostSample(double[] values, double[] costs)
    {
        for (int cell = 0; cell < costs.Length; cell++)
        {
            if (costs[cell] == double.PositiveInfinity)
                continue;
            OpenCells++;
            if (values[cell] < Least)
                Least = values[cell];
            if (values[cell] > Most)
                Most = values[cell];
            if (values[cell] < LeastFraction && !double.IsInteger(values[cell]))
                LeastFraction = values[cell];
        }

        List<double> sample = [];
        for (int cell = 0, every = (OpenCells / SampleSize) + 1, wait = 1; cell < costs.Length; cell++)
        {
            if (costs[cell] == double.PositiveInfinity || --wait > 0)
                continue;
            sample.Add(values[cell]);
            wait = every;
        }

        sample.Sort();
        int ordinary = Barriers.CountOrdinary(sample);
        sample.RemoveRange(ordinary, sample.Count - ordinary);
        (sorted, Least) = sample.Count > 0 ? (sample.ToArray(), Least) : ([0], 0);
    }

    public int OpenCells { get; }

    /// <summary>Of all open cells, not only the sample.</summary>
    public double Least { get; } = double.PositiveInfinity;

    public double Most { get; } = double.NegativeInfinity;

    /// <summary>All values below this are whole numbers.</summary>
    public double LeastFraction { get; } = double.PositiveInfinity;

    /// <summary>A typical difference between values, never 0.</summary>
    public double Spread => SpreadOr(1);

    public double SpreadOr(double whenAllEqual) =>
        Quantile(0.75) - Quantile(0.02) is > 0 and var usual ? usual
        : Quantile(0.99) - Least is > 0 and var rare ? rare
        : whenAllEqual;

    public double Quantile(double share) => sorted[(int)(share * (sorted.Length - 1))];
}
