namespace Siting.Geo.Roads;

/// <summary>The longest part of a network within which every point can reach every other.</summary>
internal sealed class MainPart
{
    private readonly int[] components;
    private readonly int main;

    public MainPart(RoadNetwork network, Ruler ruler)
    {
        components = new Graph(network, isReversed: false).StrongComponents();
        var lengths = new double[network.Vertices];
        foreach (Segment segment in network.Segments)
        {
            double metres = ruler.Metres(network.At(segment.From), network.At(segment.To));
            AllMetres += metres;
            if (components[segment.From] == components[segment.To])
                lengths[components[segment.From]] += metres;
        }

        Metres = lengths.Max();
        main = Array.IndexOf(lengths, Metres);
    }

    /// <summary>0 if one-way streets leave no way back from anywhere.</summary>
    public double Metres { get; }

    public double AllMetres { get; }

    public bool Holds(Segment segment) => components[segment.From] == main && components[segment.To] == main;
}
