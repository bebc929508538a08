namespace Siting.SearchCore.Numerics;

/// <summary>
/// Numbers of people that add up the same in any grouping, so that a front keeps no plan that only rounding favours. Decimals
/// do as they are. Long fractions are first rounded to eleven digits of their total.
/// </summary>
internal sealed class Headcounts
{
    private const int BitsKept = 36;
    private readonly Amount[] people;

    public Headcounts(double[] counts)
    {
        double grain = Math.ScaleB(1, Math.ILogB(Math.Max(counts.Sum(), double.Epsilon)) - BitsKept);
        people = DecimalStep.Of(counts).CountsAll
            ? Array.ConvertAll(counts, Amount.Of)
            : Array.ConvertAll(counts, count => Amount.Binary(Math.Round(count / grain) * grain));
    }

    public double Total(IEnumerable<int> places) => places.Aggregate(default(Amount), (total, place) => total + people[place]).Value;

    public double Total(Func<int, bool> isCounted)
    {
        Amount total = default;
        for (int place = 0; place < people.Length; place++)
        {
            if (isCounted(place))
                total += people[place];
        }

        return total.Value;
    }
}
