using System.Globalization;

namespace Siting.Tests.Unit.Exact;

/// <summary>Draws amounts as users write them, in decimal arithmetic, which is exact.</summary>
/// <param name="Steps">The largest amount, in steps.</param>
internal sealed record Money(Random Random, decimal Step, long Steps, bool HasNearTies, bool HasConstant)
{
    public static Money Draw(Random random, decimal step, long mostSteps) =>
        new(
            random,
            step,
            Math.Max(1000, mostSteps / Pick(random, 1, 1, 10, 1000, 1_000_000, 1_000_000_000)),
            random.Next(3) > 0,
            random.Next(3) == 0
        );

    public static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    public static string Text(decimal amount) => amount.ToString(CultureInfo.InvariantCulture);

    /// <summary>The nearest double, which a cast does not always give.</summary>
    public static double Nearest(decimal amount) => double.Parse(Text(amount), CultureInfo.InvariantCulture) + 0.0;

    /// <summary>With near ties, amounts come in a few sizes, each a few steps apart.</summary>
    public decimal Next()
    {
        long range = HasConstant ? Math.Min(Steps / 2, 100_000) : Steps;
        long steps = HasNearTies ? (Random.Next(4) * (range / 4)) + Random.Next(3) : Random.NextInt64(range);
        return Step * (steps + (HasConstant ? Steps / 2 : 0));
    }

    /// <summary>The amount itself, or one a step to either side.</summary>
    public decimal Near(decimal amount) => amount + (Step * Pick(Random, 0, 0, -1, 1));
}
