namespace Siting.SearchCore.Engine;

/// <summary>The best objective and bound after some time searched. The best is infinite while there is none.</summary>
internal readonly record struct TracePoint(double Seconds, double Best, double Bound)
{
    public static TracePoint Of(TimeSpan searched, Conclusion answer) =>
        new(searched.TotalSeconds, answer.Solutions.Count > 0 ? answer.Solutions[0].Objective : double.PositiveInfinity, answer.Bound);
}

/// <summary>What has been spent on a job, over all its runs.</summary>
/// <param name="Searched">Without time queued, with no node, or with the seed down.</param>
/// <param name="FoundAfter">The value of <paramref name="Searched"/> when the incumbent last improved.</param>
internal sealed record JobHistory(
    TimeSpan Searched,
    TimeSpan FoundAfter,
    IReadOnlyDictionary<string, long> BranchesByNode,
    IReadOnlyList<TracePoint> Trace
);

/// <summary>Best and bound over time. Points grow further apart, so that a month takes under a thousand.</summary>
internal sealed class SearchTrace(IEnumerable<TracePoint> earlier)
{
    private const double Growth = 1.02;
    private readonly List<TracePoint> points = [.. earlier];

    public bool IsDue(TimeSpan searched) => points.Count == 0 || searched.TotalSeconds > points[^1].Seconds * Growth;

    public void Add(TracePoint point) => points.Add(point);

    public TracePoint[] ToArray() => [.. points];
}
