namespace Siting.Geo.Roads;

/// <summary>A straight piece of road. Stored jobs hold it as bytes, so its fields stay as they are.</summary>
/// <param name="Forward">The cost from its first vertex to its second. Infinite against a one-way street.</param>
/// <param name="Speed">In km/h, or 0 if it is not known. The costs have taken it in already.</param>
internal readonly record struct Segment(int From, int To, double Forward, double Backward, double Speed = 0)
{
    public Segment Reversed => new(To, From, Backward, Forward, Speed);

    public int OtherEnd(int vertex) => vertex == From ? To : From;

    /// <summary>The same segment, turned to start at one of its ends.</summary>
    public Segment Leaving(int vertex) => vertex == From ? this : Reversed;

    /// <summary>The cost of a share of a way. No way at all costs nothing, even against a one-way street.</summary>
    public static double Part(double cost, double share) => share > 0 ? cost * share : 0;
}

/// <summary>A point of a network.</summary>
/// <param name="Share">Of the way along its segment.</param>
/// <param name="Metres">From the place that was sought.</param>
internal readonly record struct RoadPoint(int Segment, double Share, double Metres);

/// <summary>Roads in flat arrays. A table of links has no coordinates.</summary>
internal sealed record RoadNetwork(int Vertices, Segment[] Segments, double[] X, double[] Y)
{
    /// <summary>
    /// Points this close are one. Otherwise rounding could put a place that stands at a junction just inside a one-way
    /// street, and send it round the block. OpenStreetMap's coordinates are good to a centimetre.
    /// </summary>
    public const double SameMetres = 0.02;

    public bool HasCoordinates => X.Length > 0;

    public (double X, double Y) At(int vertex) => (X[vertex], Y[vertex]);

    public (double X, double Y) At(RoadPoint point) =>
        Segments[point.Segment] is var (from, to, _, _, _)
            ? (double.Lerp(X[from], X[to], point.Share), double.Lerp(Y[from], Y[to], point.Share))
            : default;

    /// <summary>Segments between the same two vertices become one, with the better cost each way, and those that lead nowhere go.</summary>
    public RoadNetwork WithoutDoubles()
    {
        var around = new Incidence(this);
        List<Segment> kept = new(Segments.Length);
        var keptAt = new int[Vertices];
        for (int vertex = 0; vertex < Vertices; vertex++)
        {
            int first = kept.Count;
            foreach (int at in around[vertex])
            {
                Segment segment = Segments[at].Leaving(vertex);
                if (segment.To <= vertex)
                    continue;
                if (keptAt[segment.To] > first && kept[keptAt[segment.To] - 1] is var twin)
                {
                    kept[keptAt[segment.To] - 1] = new(
                        vertex,
                        segment.To,
                        Math.Min(twin.Forward, segment.Forward),
                        Math.Min(twin.Backward, segment.Backward),
                        Math.Max(twin.Speed, segment.Speed)
                    );
                    continue;
                }

                kept.Add(segment);
                keptAt[segment.To] = kept.Count;
            }
        }

        return this with
        {
            Segments = [.. kept],
        };
    }

    /// <summary>Makes a vertex of each of some points. No trip changes.</summary>
    public (RoadNetwork Network, int[] Vertices) SplitAt(RoadPoint[] points, Ruler ruler)
    {
        var vertices = new int[points.Length];
        Segment[] segments = [.. Segments];
        List<Segment> added = [];
        List<(double X, double Y)> places = [];
        foreach (IGrouping<int, int> along in Enumerable.Range(0, points.Length).GroupBy(at => points[at].Segment))
        {
            Segment whole = Segments[along.Key];
            double same = SameMetres / ruler.Metres(At(whole.From), At(whole.To)),
                done = 0;
            int last = whole.From;
            Segment Piece(int to, double share) =>
                new(last, to, whole.Forward * (share - done), whole.Backward * (share - done), whole.Speed);
            foreach (int at in along.OrderBy(at => points[at].Share))
            {
                double share = points[at].Share;
                bool isAtTheEnd = share > 0.5 && 1 - share <= same;
                if (!isAtTheEnd && share - done > same)
                {
                    added.Add(Piece(Vertices + places.Count, share));
                    places.Add(At(points[at]));
                    (last, done) = (added[^1].To, share);
                }

                vertices[at] = isAtTheEnd ? whole.To : last;
            }

            segments[along.Key] = Piece(whole.To, 1);
        }

        return (
            new(
                Vertices + places.Count,
                [.. segments, .. added],
                [.. X, .. places.Select(place => place.X)],
                [.. Y, .. places.Select(place => place.Y)]
            ),
            vertices
        );
    }
}
