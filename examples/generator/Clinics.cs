namespace Siting.Generator;

/// <summary>A made-up province of 80 by 60 km: a few towns, many villages, and the larger places as candidates.</summary>
internal static class Clinics
{
    public static void Write(string folder)
    {
        Settlement[] places = Settlement.Scatter(260, 80_000, 60_000, new Random(4));
        File.WriteAllLines(
            Path.Combine(folder, "villages.csv"),
            ["id,x,y,population", .. places.Select(place => $"{place.Name},{place.X:0},{place.Y:0},{place.People}")]
        );
        File.WriteAllLines(
            Path.Combine(folder, "candidates.csv"),
            [
                "id,x,y,existing",
                .. places
                    .Take(120)
                    .Select((place, rank) => $"{place.Name},{place.X:0},{place.Y:0},{(rank == 0 ? 2 : rank < 4 ? 1 : 0)}"),
            ]
        );
    }
}
