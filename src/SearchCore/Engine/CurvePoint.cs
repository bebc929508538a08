namespace Siting.SearchCore.Engine;

/// <summary>How the search for one number of facilities stands.</summary>
/// <param name="Bound">Infinite if there is no solution with so few.</param>
internal sealed record CurvePoint(int Count, Solution? Best, double Bound, bool IsProved)
{
    public const int MostPoints = 200;

    /// <summary>It has a solution, or is proved to have none.</summary>
    public bool IsListed => Best is not null || IsProved;

    /// <summary>The first point is the answer. Its tolerance is made to hold for them all.</summary>
    public static Conclusion Conclude(IReadOnlyList<CurvePoint> points) =>
        new(points[0].Best is { } best ? [best with { Tolerance = points.Max(point => point.Best?.Tolerance ?? 0) }] : [], points[0].Bound);

    public static Entries CountEntries(IReadOnlyList<CurvePoint> points) =>
        new(points.Count(point => point.IsListed), points.Count(point => point.IsProved), points[0].Count);
}
