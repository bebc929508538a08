namespace Siting.Geo.Roads;

/// <summary>A network's ways out of each vertex, as compressed sparse rows.</summary>
internal sealed class Graph
{
    private readonly int[] first;
    private readonly Arc[] arcs;

    /// <param name="isReversed">Then a search from a place gives the trips to it.</param>
    public Graph(RoadNetwork network, bool isReversed)
    {
        first = new int[network.Vertices + 1];
        foreach (Segment segment in network.Segments)
        {
            first[segment.From] += double.IsFinite(isReversed ? segment.Backward : segment.Forward) ? 1 : 0;
            first[segment.To] += double.IsFinite(isReversed ? segment.Forward : segment.Backward) ? 1 : 0;
        }

        for (int vertex = 0; vertex < network.Vertices; vertex++)
            first[vertex + 1] += first[vertex];
        arcs = new Arc[first[^1]];
        void Add(int from, int to, double cost)
        {
            if (double.IsFinite(cost))
                arcs[--first[from]] = new Arc(cost, to);
        }

        foreach (Segment segment in network.Segments)
        {
            Add(segment.From, segment.To, isReversed ? segment.Backward : segment.Forward);
            Add(segment.To, segment.From, isReversed ? segment.Forward : segment.Backward);
        }
    }

    public int Vertices => first.Length - 1;

    public ReadOnlySpan<Arc> this[int vertex] => arcs.AsSpan(first[vertex], first[vertex + 1] - first[vertex]);

    /// <summary>A cost above 0 that about one arc in ten stays under.</summary>
    public double ShortArc()
    {
        const int Sampled = 1000;
        double[] sample =
        [
            .. Enumerable
                .Range(0, Math.Min(Sampled, arcs.Length))
                .Select(at => arcs[(long)at * arcs.Length / Math.Min(Sampled, arcs.Length)].Cost)
                .Where(cost => cost > 1e-9)
                .Order(),
        ];
        return sample is [] ? 1 : sample[sample.Length / 10];
    }

    /// <summary>Tarjan's strongly connected components. Vertices that can all reach each other get the same number.</summary>
    public int[] StrongComponents()
    {
        const int Open = -1;
        (int[] number, int[] low, int[] component) = (new int[Vertices], new int[Vertices], new int[Vertices]);
        Array.Fill(component, Open);
        Stack<int> waiting = [];
        Stack<(int Vertex, int NextArc)> path = [];
        int visited = 0;
        void Enter(int vertex)
        {
            number[vertex] = low[vertex] = ++visited;
            waiting.Push(vertex);
            path.Push((vertex, first[vertex]));
        }

        for (int root = 0; root < Vertices; root++)
        {
            if (number[root] == 0)
                Enter(root);
            while (path.TryPop(out (int Vertex, int NextArc) top))
            {
                if (top.NextArc < first[top.Vertex + 1] && arcs[top.NextArc].To is var next)
                {
                    path.Push((top.Vertex, top.NextArc + 1));
                    if (number[next] == 0)
                        Enter(next);
                    else if (component[next] == Open)
                        low[top.Vertex] = Math.Min(low[top.Vertex], number[next]);
                    continue;
                }

                while (low[top.Vertex] == number[top.Vertex] && component[top.Vertex] == Open)
                    component[waiting.Pop()] = top.Vertex;
                if (path.TryPeek(out (int Vertex, int NextArc) parent))
                    low[parent.Vertex] = Math.Min(low[parent.Vertex], low[top.Vertex]);
            }
        }

        return component;
    }

    [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential, Pack = 4)]
    internal readonly record struct Arc(double Cost, int To);
}
