namespace Siting.Geo.Roads;

/// <summary>A network's runs of segments from one junction to the next.</summary>
internal static class Chains
{
    /// <summary>Each run, with its segments turned to follow each other. The list is used again for the next.</summary>
    /// <param name="isLeftOut">By segment. The chains use it to mark what they have taken.</param>
    /// <param name="ends">Whether a chain ends at a vertex, where one segment would lead into another.</param>
    public static IEnumerable<List<Segment>> Of(RoadNetwork network, Incidence around, bool[] isLeftOut, Func<Segment, Segment, bool> ends)
    {
        int[] degrees = Degrees(network, isLeftOut);
        List<Segment> chain = [];
        void Extend()
        {
            while (chain[^1].To is var vertex && degrees[vertex] == 2 && Other(around[vertex], isLeftOut) is >= 0 and var next)
            {
                Segment onward = network.Segments[next].Leaving(vertex);
                if (ends(chain[^1], onward))
                    return;
                isLeftOut[next] = true;
                chain.Add(onward);
            }
        }

        for (int at = 0; at < isLeftOut.Length; at++)
        {
            if (isLeftOut[at])
                continue;
            isLeftOut[at] = true;
            chain.Clear();
            chain.Add(network.Segments[at].Reversed);
            Extend();
            chain.Reverse();
            for (int link = 0; link < chain.Count; link++)
                chain[link] = chain[link].Reversed;
            Extend();
            yield return chain;
        }
    }

    /// <summary>
    /// A smaller network with the same trips between some vertices. No shortest trip enters a dead end that holds none of
    /// them, and none turns round in the middle of a chain.
    /// </summary>
    /// <returns>With the new number of each vertex that is kept.</returns>
    public static (RoadNetwork Network, int[] Numbers) Contract(RoadNetwork network, IEnumerable<int> kept)
    {
        var isKept = new bool[network.Vertices];
        foreach (int vertex in kept)
            isKept[vertex] = true;
        var around = new Incidence(network);
        List<Segment> links = [];
        foreach (List<Segment> chain in Of(network, around, DeadEnds(network, around, isKept), (before, _) => isKept[before.To]))
        {
            var link = new Segment(chain[0].From, chain[^1].To, 0, 0);
            foreach (Segment segment in chain)
                link = link with { Forward = link.Forward + segment.Forward, Backward = link.Backward + segment.Backward };
            if (link.From != link.To)
                links.Add(link);
        }

        foreach (Segment link in links)
            isKept[link.From] = isKept[link.To] = true;
        int[] junctions = [.. Enumerable.Range(0, network.Vertices).Where(vertex => isKept[vertex])];

        // A search then stays in one part of the memory.
        if (network.HasCoordinates)
            HilbertCurve.Sort(junctions, network.At);
        var numbers = new int[network.Vertices];
        foreach ((int number, int vertex) in junctions.Index())
            numbers[vertex] = number;
        return (
            new(junctions.Length, [.. links.Select(link => link with { From = numbers[link.From], To = numbers[link.To] })], [], []),
            numbers
        );
    }

    private static bool[] DeadEnds(RoadNetwork network, Incidence around, bool[] isKept)
    {
        var isDead = new bool[network.Segments.Length];
        int[] degrees = Degrees(network, isDead);
        for (int start = 0; start < network.Vertices; start++)
        {
            for (int vertex = start; degrees[vertex] == 1 && !isKept[vertex];)
            {
                int last = Other(around[vertex], isDead);
                (isDead[last], degrees[vertex]) = (true, 0);
                vertex = network.Segments[last].OtherEnd(vertex);
                degrees[vertex]--;
            }
        }

        return isDead;
    }

    private static int[] Degrees(RoadNetwork network, bool[] isLeftOut)
    {
        var degrees = new int[network.Vertices];
        for (int at = 0; at < isLeftOut.Length; at++)
        {
            degrees[network.Segments[at].From] += isLeftOut[at] ? 0 : 1;
            degrees[network.Segments[at].To] += isLeftOut[at] ? 0 : 1;
        }

        return degrees;
    }

    private static int Other(ReadOnlySpan<int> segments, bool[] isTaken)
    {
        foreach (int segment in segments)
        {
            if (!isTaken[segment])
                return segment;
        }

        return -1;
    }
}
