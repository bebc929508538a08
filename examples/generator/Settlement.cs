namespace Siting.Generator;

internal sealed record Settlement(string Name, double X, double Y, int People)
{
    // The south-west corner of the area, in UTM zone 33N.
    public const int West = 440_000,
        South = 5_160_000;
    private static readonly string[] Starts =
    [
        "Ash",
        "Bel",
        "Cold",
        "Dun",
        "Elm",
        "Fair",
        "Glen",
        "High",
        "Ivy",
        "Kings",
        "Long",
        "Mill",
        "North",
        "Oak",
        "Pine",
        "Red",
        "Stone",
        "Thorn",
        "West",
        "Yew",
    ];
    private static readonly string[] Ends =
    [
        "bridge",
        "brook",
        "bury",
        "combe",
        "dale",
        "field",
        "ford",
        "gate",
        "ham",
        "hill",
        "ley",
        "mere",
        "moor",
        "stead",
        "ton",
        "wick",
    ];

    /// <summary>Largest first, with sizes that fall by rank. Half of the small ones lie near a larger one.</summary>
    public static Settlement[] Scatter(int count, double width, double height, Random random)
    {
        string[] names = [.. Starts.SelectMany(start => Ends.Select(end => start + end))];
        random.Shuffle(names);
        var places = new Settlement[count];
        for (int rank = 0; rank < count; rank++)
        {
            (double x, double y) = (width * random.NextDouble(), height * random.NextDouble());
            if (rank > 8 && random.Next(2) == 0 && places[random.Next(8)] is var town)
                (x, y) = (double.Lerp(town.X, x, 0.3), double.Lerp(town.Y, y, 0.3));
            places[rank] = new Settlement(names[rank], x, y, (int)(40_000 / Math.Pow(rank + 1, 0.85)));
        }

        return Array.ConvertAll(places, place => place with { X = West + place.X, Y = South + place.Y });
    }
}
