namespace Siting.Tests.Cluster.Combined;

/// <summary>What the models of points share: places, candidates and the trips between them.</summary>
internal abstract class DrawnPlaces : DrawnProblem
{
    protected const double Side = 4000;
    private readonly (string Id, double East, double North)[] people,
        candidates;

    protected DrawnPlaces(int seed, bool isPlain, string model)
        : base(seed, isPlain)
    {
        Top($"model = '{model}'");
        Trips = Pick("straight", "straight", "list", "matrix", "roads by time", "roads by length");
        IsRaster = Trips is not ("list" or "matrix") && Chance(0.3);
        people = Scatter("Église ", IsSmall ? Random.Next(6, 14) : Random.Next(30, 70));
        candidates = Scatter("c", IsSmall ? 6 : Random.Next(12, 20));
        Ids = [.. candidates.Select(place => place.Id)];
        Existing = Chance(0.3) ? Ids[0] : null;
        if (Frame.IsKnown && !Frame.IsDegrees)
            Top($"epsg = {Frame.Epsg}");
        if (Chance(0.25))
            Top($"barred = ['{Ids[1]}']");
        MustOpen = Chance(0.25) ? [$"must_open = ['{Ids[2]}']"] : [];
    }

    protected string Trips { get; }

    protected bool IsRaster { get; }

    protected string[] Ids { get; }

    protected string Existing { get; }

    protected string[] MustOpen { get; }

    /// <summary>A limit on a trip that is about that long.</summary>
    protected string Trip(double metres) =>
        Trips switch
        {
            "roads by time" or "matrix" => $"'{(metres / 400) + 4:F1} min'",
            "roads by length" or "list" => Length(1.3 * metres),
            _ => Straight(metres),
        };

    /// <summary>Plain coordinates have no unit that a length could be related to.</summary>
    protected string Straight(double metres) => Frame.IsKnown ? Length(metres) : $"{metres:F0}";

    /// <param name="columns">The headings of the candidates' own columns, whose cells <paramref name="cells"/> draws.</param>
    protected void WriteData(string peopleKey, string weightHeading, string columns, Func<string> cells)
    {
        string Row((string Id, double East, double North) place) => $"{place.Id},{string.Join(',', Frame.At(place.East, place.North))}";
        bool isWhole = Chance(0.6);
        string[] rows = [.. people.Select(place => $"{Row(place)},{Between(10, 900, isWhole ? 0 : 2)}")];
        Top($"{peopleKey} = {(IsRaster ? Population() : Data.Places("people", [$"id,{Frame.Axes},{weightHeading}", .. rows], false))}");
        rows = [.. candidates.Select(place => $"{Row(place)},{(place.Id == Existing ? 1 : 0)}{cells()}")];
        Top($"candidates = {Data.Places("candidates", [$"id,{Frame.Axes},existing{columns}", .. rows], true)}");
        if (Trips is "list" or "matrix")
            Top($"distances = {Data.Table("trips", Trips == "list" ? TripList() : TripMatrix())}");
        else if (Trips != "straight")
            Network(Side, $"measure = '{Trips.Split(' ')[^1]}'", $"direction = '{Pick("to_facility", "from_facility")}'");
    }

    private (string, double, double)[] Scatter(string prefix, int count) =>
        [.. Enumerable.Range(0, count).Select(at => ($"{prefix}{at}", Between(0, Side), Between(0, Side)))];

    private string Population()
    {
        var cells = new double[20, 20];
        foreach ((_, double east, double north) in people)
            cells[(int)(north / Side * 19.99), (int)(east / Side * 19.99)] = Between(10, 900, 1);
        if (Chance(0.5))
            Top("demand_cell_size = '400 m'");
        return Data.Raster("people", cells, Side / 20);
    }

    private double Detour((string, double East, double North) from, (string, double East, double North) to) =>
        double.Hypot(from.East - to.East, from.North - to.North) * Between(1.1, 1.5);

    private string[] TripList() =>
        [
            "from,to,metres",
            .. from place in people from to in candidates where Chance(0.95) select $"{place.Id},{to.Id},{Detour(place, to):F0}",
        ];

    private string[] TripMatrix() =>
        [
            $"minutes,{string.Join(',', Ids)}",
            .. people.Select(place => $"{place.Id},{string.Join(',', candidates.Select(to => $"{(Detour(place, to) / 500) + 4:F1}"))}"),
        ];
}
