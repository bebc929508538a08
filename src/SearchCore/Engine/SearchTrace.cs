namespace Siting.SearchCore.Engine;

/// <summary>The best objective and bound after some time searched. The best is infinite while there is none.</summary>
internal readonly record struct TracePoint(double Seconds, double Best, double Bound)
{
    public static TracePoint Of(TimeSpan searched, Conclusion answer) =>
        new(searched.TotalSeconds, answer.Solutions.Count > 0 ? answer.Solutions[0].Objective : double.PositiveInfinity, answer.Bound);
}

/// <summary>Best and bound over time. Points grow further apart, so that a month takes under a thousand.</summary>
internal sealed class SearchTrace(IEnumerable<TracePoint> earlier)
{
    private const double Growth = 1.02;
    private readonly List<TracePoint> points = [.. earlier];

    public bool IsDue(TimeSpan searched) => points.Count == 0 || searched.TotalSeconds > points[^1].Seconds * Growth;

    public void Add(TracePoint point) => points.Add(point);

    public TracePoint[] ToArray() => [.. points];
}
