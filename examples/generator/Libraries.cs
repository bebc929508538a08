namespace Siting.Generator;

/// <summary>A made-up county of 50 by 40 km, whose two largest towns have a library.</summary>
internal static class Libraries
{
    public static void Write(string folder) =>
        File.WriteAllLines(
            Path.Combine(folder, "towns.csv"),
            [
                "id,x,y,population,existing",
                .. Settlement
                    .Scatter(120, 50_000, 40_000, new Random(11))
                    .Select((place, rank) => $"{place.Name},{place.X:0},{place.Y:0},{place.People},{(rank < 2 ? 1 : 0)}"),
            ]
        );
}
