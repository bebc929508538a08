namespace Siting.Geo.Roads;

/// <summary>The trips from one place to others, in no order.</summary>
internal readonly record struct TripRow(int[] Places, double[] Costs);

/// <summary>Finds all trips within a limit between two sets of places, by a search from each place of the first.</summary>
internal sealed class TripSearch
{
    private readonly Graph graph;
    private readonly Joins sources,
        targets;

    // Each vertex heads a list of the targets that join there.
    private readonly int[] firstTarget,
        nextTarget;

    /// <param name="isReversed">The trips lead to the sources.</param>
    public TripSearch(RoadNetwork network, Joins sources, Joins targets, bool isReversed)
    {
        (RoadNetwork small, int[] numbers) = Chains.Contract(network, sources.Vertices.Concat(targets.Vertices));
        (graph, this.sources, this.targets) = (new Graph(small, isReversed), sources.Renumbered(numbers), targets.Renumbered(numbers));
        (firstTarget, nextTarget) = (new int[small.Vertices], new int[targets.Vertices.Length]);
        Array.Fill(firstTarget, -1);
        foreach ((int target, int vertex) in this.targets.Vertices.Index())
            (nextTarget[target], firstTarget[vertex]) = (firstTarget[vertex], target);
    }

    /// <summary>
    /// A trip to a millionth of its unit. So it does not depend on the order of its sum, a sum of decimals is that decimal, and
    /// a table of trips holds just what was solved.
    /// </summary>
    public static double Rounded(double cost) => Math.Round(cost, 6);

    /// <summary>A limit for a search, so that no trip that rounds to within it is missed.</summary>
    public static double Beyond(double limit) => (limit * (1 + 1e-12)) + 1e-6;

    /// <summary>A function for one thread, from a source to its trips.</summary>
    public Func<int, TripRow> Within(double limit)
    {
        var search = new Dijkstra(graph);
        (List<int> places, List<double> costs) = ([], []);
        return source =>
        {
            search.Run([sources[source]], Beyond(limit));
            places.Clear();
            costs.Clear();
            foreach (int vertex in search.Reached)
            {
                for (int target = firstTarget[vertex]; target >= 0; target = nextTarget[target])
                {
                    if (Rounded(search.CostOf(vertex) + targets.Legs[target]) is var cost && cost <= limit)
                    {
                        places.Add(target);
                        costs.Add(cost);
                    }
                }
            }

            return new TripRow([.. places], [.. costs]);
        };
    }
}
