using System.Runtime.InteropServices;

namespace Siting.Geo.Roads;

/// <summary>
/// Shortest paths up to a limit. A run takes time only for what it reaches. The queue orders costs only roughly, so a vertex
/// whose cost falls after its turn has another, and the costs end exact. For one thread.
/// </summary>
internal sealed class Dijkstra
{
    private readonly Graph graph;
    private readonly double[] costs;
    private readonly int[] parents;
    private readonly List<int> reached = [];
    private readonly BucketQueue queue;

    public Dijkstra(Graph graph)
    {
        (this.graph, costs, parents) = (graph, new double[graph.Vertices], new int[graph.Vertices]);
        queue = new BucketQueue(graph.ShortArc());
        Array.Fill(costs, double.PositiveInfinity);
    }

    /// <summary>The vertices within the limit.</summary>
    public ReadOnlySpan<int> Reached => CollectionsMarshal.AsSpan(reached);

    /// <summary>Infinite beyond the limit.</summary>
    public double CostOf(int vertex) => costs[vertex];

    /// <summary>The vertex before one that was reached. For a start, the complement of its number among the starts.</summary>
    public int ParentOf(int vertex) => parents[vertex];

    public void Run(ReadOnlySpan<(int Vertex, double Cost)> starts, double limit)
    {
        foreach (int vertex in Reached)
            costs[vertex] = double.PositiveInfinity;
        reached.Clear();
        queue.Rewind();
        for (int at = 0; at < starts.Length; at++)
        {
            if (starts[at] is var (vertex, cost) && cost <= limit && cost < costs[vertex])
                Improve(vertex, cost, ~at);
        }

        while (queue.TryTake(out int vertex, out double cost))
        {
            if (cost > costs[vertex])
                continue;
            foreach (Graph.Arc arc in graph[vertex])
            {
                if (cost + arc.Cost is var further && further < costs[arc.To] && further <= limit)
                    Improve(arc.To, further, vertex);
            }
        }
    }

    /// <summary>For each vertex, the number of the start that it was reached from, or -1.</summary>
    public int[] Origins()
    {
        var origins = new int[graph.Vertices];
        Array.Fill(origins, -1);
        foreach (int vertex in Reached)
        {
            int known = vertex;
            while (origins[known] < 0 && parents[known] >= 0)
                known = parents[known];
            int origin = origins[known] < 0 ? ~parents[known] : origins[known];
            for (int on = vertex; on >= 0 && origins[on] < 0; on = parents[on])
                origins[on] = origin;
        }

        return origins;
    }

    private void Improve(int vertex, double cost, int parent)
    {
        if (costs[vertex] == double.PositiveInfinity)
            reached.Add(vertex);
        (costs[vertex], parents[vertex]) = (cost, parent);
        queue.Add(vertex, cost);
    }
}
