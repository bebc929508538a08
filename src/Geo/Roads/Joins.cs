namespace Siting.Geo.Roads;

/// <summary>Where each of some places joins a network.</summary>
/// <param name="Legs">The cost of the way between the place and its vertex.</param>
internal sealed record Joins(int[] Vertices, double[] Legs)
{
    public (int Vertex, double Cost) this[int place] => (Vertices[place], Legs[place]);

    public Joins Renumbered(int[] numbers) => this with { Vertices = Array.ConvertAll(Vertices, vertex => numbers[vertex]) };
}
