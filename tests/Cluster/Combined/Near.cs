namespace Siting.Tests.Cluster.Combined;

internal static class Near
{
    /// <summary>Wide enough for a result's tolerance, and for places that were converted from another system and back.</summary>
    private const double Share = 1e-5;

    public static bool IsAtMost(double value, double limit) => value <= limit + (Share * Math.Max(1, Math.Abs(limit)));

    public static bool Are(double one, double other) => one == other || (IsAtMost(one, other) && IsAtMost(other, one));

    public static void Equal(double expected, double actual) => Equal([expected], [actual]);

    public static void Equal(IEnumerable<double> expected, IEnumerable<double> actual) =>
        Assert.Equal(expected.ToArray(), actual.ToArray(), Are);
}
