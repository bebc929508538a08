namespace Siting.SearchCore.Models.Site.Flows;

/// <summary>
/// Sets of strips in one direction that every site of a branch must cross, since it joins the box's four sides and the
/// waypoints. On open land they are the rows, or columns, that it must span; beside a stream they are the way around.
/// A site has two outline edges in each, so the capacity that a gate's edges leave unused is paid for certain.
/// </summary>
internal sealed class Gates
{
    private readonly List<int[]> gates = [];
    private readonly List<(Block[] From, Block[] To)> between = [];
    private readonly float[] capacities;

    /// <param name="stops">The places that the site visits. Gates between earlier ones are laid first.</param>
    public Gates(StripGraph graph, IReadOnlyList<Block[]> stops, FlowField field, float[] flows, float[] limits, float[]? charges)
    {
        (Graph, Limits) = (graph, limits);
        IsGated = new bool[graph.Strips.Length];
        List<int>[] ends = [.. stops.Select(graph.Meeting)];
        for (int one = 0; one < ends.Length; one++)
        {
            for (int other = one + 1; other < ends.Length; other++)
            {
                foreach (int[] gate in graph.Separators(ends[one], ends[other], IsGated))
                {
                    gates.Add(gate);
                    between.Add((stops[one], stops[other]));
                    foreach (int strip in gate)
                        IsGated[strip] = true;
                }
            }
        }

        capacities = new float[gates.Count];
        for (int gate = 0; gate < gates.Count; gate++)
        {
            float used = 0;
            foreach (int strip in gates[gate])
            {
                (int spot, int length, _) = graph.Strips[strip];
                for (; length >= 0; length--, spot += graph.Step)
                    used = float.MaxNative(
                        used,
                        charges is null ? Math.Abs(flows[spot]) : Math.Max(-flows[spot], flows[spot] - charges[spot])
                    );
            }

            Limit(gate, used < field.Capacity ? used : float.PositiveInfinity);
        }
    }

    public StripGraph Graph { get; }

    public bool[] IsGated { get; }

    public int Count => gates.Count;

    /// <summary>For certificates: each with the stops that it parts, and what its edges carry.
    /// Those between the same stops run from the second to the first.</summary>
    public IEnumerable<((Block[] From, Block[] To) Between, int[] Strips, float Capacity)> All => between.Zip(gates, capacities);

    private float[] Limits { get; }

    /// <summary>The capacity that the gates hold back, for two edges of each.</summary>
    public double HeldBack(float capacity) => capacities.Sum(own => 2 * Math.Max(0, (double)capacity - own));

    /// <summary>
    /// Narrows each gate that the relaxed site crosses less than once, and widens the others. Returns by how much the runs
    /// in narrowed gates fall short of the one that each is paid for.
    /// </summary>
    public float Adjust(Func<Strip, float> runsIn, float capacity, float rate)
    {
        float unused = 0;
        for (int gate = 0; gate < gates.Count; gate++)
        {
            float runs = 0;
            foreach (int strip in gates[gate])
                runs += runsIn(Graph.Strips[strip]);
            if (capacities[gate] >= capacity && runs >= 1)
            {
                Limit(gate, float.PositiveInfinity);
                continue;
            }

            unused += 1 - runs;
            Limit(gate, Math.Max(0, Math.Min(capacities[gate], capacity) + (rate * Math.Min(runs - 1, 1))));
        }

        return unused;
    }

    private void Limit(int gate, float capacity)
    {
        if (capacities[gate] == capacity && capacity > 0)
            return;
        capacities[gate] = capacity;
        foreach (int strip in gates[gate])
        {
            (int spot, int length, _) = Graph.Strips[strip];
            if (Graph.Step == 1)
                Limits.AsSpan(spot, length + 1).Fill(capacity);
            else
                for (; length >= 0; length--, spot += Graph.Step)
                    Limits[spot] = capacity;
        }
    }
}
