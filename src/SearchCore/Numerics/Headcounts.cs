namespace Siting.SearchCore.Numerics;

/// <summary>
/// Numbers of people that add up the same in any grouping, so that a front keeps no plan that only rounding favours. Short
/// decimals do as they are. Long fractions are first rounded to eleven digits of their total.
/// </summary>
internal sealed class Headcounts
{
    private const int BitsKept = 36;

    // A sum of more digits is no decimal that a double can name.
    private const double MostSteps = 1e15;
    private readonly Amount[] people;

    public Headcounts(double[] counts)
    {
        double grain = Math.ScaleB(1, Math.ILogB(Math.Max(counts.Sum(), double.Epsilon)) - BitsKept);
        DecimalStep step = DecimalStep.Of(counts);
        people =
            step.CountsAll && counts.Sum(step.Count) < MostSteps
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
