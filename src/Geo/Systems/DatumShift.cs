using Siting.Geo.Projections;

namespace Siting.Geo.Systems;

/// <summary>One published step to another datum.</summary>
/// <param name="Terms">Three shifts in metres, three turns of the position vector in radians, and the change of scale.</param>
internal sealed record Helmert(string To, double ErrorMetres, LonLatBox Area, double[] Terms)
{
    public Helmert Reversed(string to) => this with { To = to, Terms = Array.ConvertAll(Terms, term => -term) };

    public Vector3d Apply(Vector3d at) =>
        new Vector3d(Terms[0], Terms[1], Terms[2])
        + (
            new Vector3d(
                at.X - (Terms[5] * at.Y) + (Terms[4] * at.Z),
                at.Y + (Terms[5] * at.X) - (Terms[3] * at.Z),
                at.Z - (Terms[4] * at.X) + (Terms[3] * at.Y)
            ) * (1 + Terms[6])
        );
}

/// <summary>The way from one datum to another that suits a place.</summary>
/// <param name="Steps">Empty where lon and lat are taken as they are.</param>
/// <param name="ErrorMetres">As published. Infinite if no shift is known to hold there.</param>
internal sealed record DatumShift(Datum From, Datum To, Helmert[] Steps, double ErrorMetres)
{
    private const double Unpublished = 999,
        AmongModernDatums = 2;

    // Outside every area of use, the nearest shift is still far better than none.
    private static readonly double[] DegreesOutside = [1, 5, 20];

    /// <summary>As PROJ chooses, so that a GIS shows the same: of the shifts that hold there, the fewest steps, then the most accurate.</summary>
    public static DatumShift Between(Datum from, Datum to, (double Lon, double Lat) place)
    {
        if (from.Matches(to))
            return new(from, to, [], 0);
        bool areModern = from.IsModern && to.IsModern;
        Helmert[]? route = Route(from, to, place, 0);
        double error = route?.Sum(step => step.ErrorMetres) is < Unpublished and { } known ? known : double.PositiveInfinity;
        route ??= DegreesOutside.Select(within => Route(from, to, place, within)).FirstOrDefault(found => found is not null);
        var shift = new DatumShift(from, to, route ?? [], error);

        // Between modern datums, a shift that is smaller than its own error says nothing, and none at all is nearly right.
        Vector3d start = from.Figure.InSpace(double.DegreesToRadians(place.Lon), double.DegreesToRadians(place.Lat));
        bool isNeedless = route is null
            ? from.Code is not null && to.Code is not null
            : (shift.Apply(start) - start).Length <= Math.Min(error, AmongModernDatums);
        return areModern && isNeedless ? new(from, to, [], double.IsFinite(error) ? error : AmongModernDatums) : shift;
    }

    /// <summary>In degrees. A longitude stays in the range that it had.</summary>
    public (double Lon, double Lat) Apply(double lon, double lat)
    {
        if (Steps.Length == 0)
            return (lon, lat);
        (double east, double north) = To.Figure.Below(
            Apply(From.Figure.InSpace(double.DegreesToRadians(lon), double.DegreesToRadians(lat)))
        );
        return (lon + Math.IEEERemainder(double.RadiansToDegrees(east) - lon, 360), double.RadiansToDegrees(north));
    }

    private static Helmert[]? Route(Datum from, Datum to, (double, double) place, double within)
    {
        (string start, string end) = (from.Code ?? "start", to.Code ?? "end");
        Dictionary<string, Helmert[]> known = [];
        Helmert[] Leaving(string datum) =>
            known.GetValueOrDefault(datum)
            ?? (known[datum] = [.. Catalog.ShiftsFrom(datum).Where(step => step.Area.DegreesTo(place) <= within)]);

        // A file's own figures serve where the catalog has none. A modern datum without any is as good as WGS 84.
        Helmert? Fallback(Datum datum, string name) =>
            name == Datum.Wgs84 || Leaving(name).Length > 0
                ? null
                : datum.OwnShift
                    ?? (
                        datum is { IsModern: true, Code: not null }
                            ? new(Datum.Wgs84, AmongModernDatums, new(-180, -90, 180, 90), new double[7])
                            : null
                    );
        Helmert[] Ends(Datum datum, string name) => Fallback(datum, name) is { } own ? [own] : Leaving(name);

        // The search starts from both ends, since WGS 84 has a thousand neighbours.
        Helmert[] first = start == Datum.Wgs84 ? [] : Ends(from, start),
            last = end == Datum.Wgs84 ? [] : Ends(to, end);
        (string At, Helmert[] Steps)[] heads = [(start, []), .. first.Select(step => (step.To, new[] { step }))],
            tails = [(end, []), .. last.Select(step => (step.To, new[] { step.Reversed(end) }))];
        IEnumerable<Helmert[]> Joined() =>
            from head in heads
            from tail in tails
            where head.At == tail.At
            select (Helmert[])[.. head.Steps, .. tail.Steps];
        IEnumerable<Helmert[]> Bridged() =>
            from head in heads
            from tail in tails
            from bridge in head.At == Datum.Wgs84
                ? Leaving(tail.At).Where(step => step.To == head.At).Select(step => step.Reversed(tail.At))
                : Leaving(head.At).Where(step => step.To == tail.At)
            select (Helmert[])[.. head.Steps, bridge, .. tail.Steps];
        static Helmert[]? Best(IEnumerable<Helmert[]> routes) =>
            routes
                .OrderBy(route => route.Length)
                .ThenBy(route => route.Sum(step => step.ErrorMetres))
                .ThenByDescending(route => route.Min(step => step.Area.Size))
                .FirstOrDefault();
        return start == end ? null : Best(Joined()) ?? Best(Bridged());
    }

    private Vector3d Apply(Vector3d at)
    {
        foreach (Helmert step in Steps)
            at = step.Apply(at);
        return at;
    }
}
