namespace Siting.Geo.Roads;

/// <summary>The segments that meet at each vertex, whichever way they may be driven.</summary>
internal sealed class Incidence
{
    private readonly int[] first,
        segments;

    public Incidence(RoadNetwork network)
    {
        (first, segments) = (new int[network.Vertices + 1], new int[2 * network.Segments.Length]);
        foreach (Segment segment in network.Segments)
        {
            first[segment.From]++;
            first[segment.To]++;
        }

        for (int vertex = 0; vertex < network.Vertices; vertex++)
            first[vertex + 1] += first[vertex];
        for (int at = network.Segments.Length - 1; at >= 0; at--)
        {
            segments[--first[network.Segments[at].To]] = at;
            segments[--first[network.Segments[at].From]] = at;
        }
    }

    public ReadOnlySpan<int> this[int vertex] => segments.AsSpan(first[vertex], first[vertex + 1] - first[vertex]);
}
