namespace Siting.Bench.Cliffs;

internal static class Draws
{
    public static double Between(this Random random, double least, double most) => double.Lerp(least, most, random.NextDouble());

    /// <summary>Each order of magnitude is as likely as the next.</summary>
    public static double Scale(this Random random, double least, double most) => least * Math.Pow(most / least, random.NextDouble());

    public static bool Chance(this Random random, double share) => random.NextDouble() < share;
}
