using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo.Projections;
using Siting.SearchCore.Numerics;
using Siting.Studies.Results;
using Siting.Studies.Roads;

namespace Siting.Studies.Places;

/// <summary>How far it is from each of some places to each of some others: by a travel table, a straight line or a great circle.</summary>
internal sealed record Distances(PlaceSet From, PlaceSet To, PairTable? Travel)
{
    private NearbyIndex? index;
    private RouteMap? routeMap;
    private Vector3d[]? origins,
        targets;

    /// <summary>The map of x and y is not true to scale, so distances are those on the ground, in the map's unit.</summary>
    public bool IsOffScale { get; init; }

    /// <summary>That gave the travel table, if any did.</summary>
    public Routes? Roads { get; init; }

    /// <summary>Of x and y in no known system, if their table says.</summary>
    public Unit? StatedUnit { get; init; }

    /// <summary>Of the distances, and so of a bare number that limits them. Null if the data does not say.</summary>
    public Unit? Unit =>
        Travel is not null ? Travel.Unit
        : From.IsLonLat ? Unit.Metre
        : Unit.OfMetres(From.Crs?.MetresPerUnit) ?? StatedUnit;

    private Vector3d[] Origins => origins ??= InSpace(From);

    private Vector3d[] Targets => targets ??= InSpace(To);

    private double MetresPerUnit => field > 0 ? field : field = From.Crs!.MetresPerUnit ?? 1;

    /// <summary>A key that limits these distances, in their unit.</summary>
    public double? Limit(Section section, string key) =>
        section.Measure(
            key,
            Unit,
            0,
            Travel is not null ? (Unit is null ? "Or head the travel table's column with its unit, such as minutes or metres." : "")
                : Unit is null ? "Or name the system of x and y with epsg."
                : "A time needs [network], or a travel table in minutes."
        );

    /// <summary>Null unless there are roads with coordinates. Threads may share it.</summary>
    public RouteMap? RouteMap() =>
        Roads is { Network.HasCoordinates: true } ? LazyInitializer.EnsureInitialized(ref routeMap, () => new RouteMap(this, Roads)) : null;

    /// <summary>How they are measured, for a sentence.</summary>
    public string Way() =>
        Roads is { } roads ? $"{roads.Way}{(roads.IsToFacility ? "" : " from the facility")}"
        : Travel is null ? "in a straight line"
        : "by the table of trips";

    /// <summary>A distance with its unit, for people.</summary>
    public string InWords(double distance) =>
        Unit == Unit.Metre && distance >= 1000 ? $"{Words.Number(distance / 1000)} km" : Words.Number(distance) + Unit?.Suffix;

    public double Between(int from, int to)
    {
        if (Travel is not null)
            return Travel[from, to];
        if (IsOffScale)
            return Ellipsoid.Arc((Origins[from] - Targets[to]).Length) / MetresPerUnit;
        double across = From.X![from] - To.X![to],
            up = From.Y![from] - To.Y![to];
        if (!From.IsLonLat)
            return double.Hypot(across, up);
        static double Haversine(double degrees) => Math.Pow(Math.Sin(double.DegreesToRadians(degrees) / 2), 2);
        double cosines = Math.Cos(double.DegreesToRadians(From.Y[from])) * Math.Cos(double.DegreesToRadians(To.Y[to]));
        return 2 * Ellipsoid.MeanRadius * Math.Asin(Math.Sqrt(Math.Min(1, Haversine(up) + (cosines * Haversine(across)))));
    }

    /// <summary>The same, to be compared with limits. Places at 0.1 and 0.4 are just 0.3 apart, though in binary they are further.</summary>
    public double Between(int from, int to, ReadOnlySpan<double> limits)
    {
        double distance = Between(from, to);
        if (Travel is not null || From.IsLonLat || IsOffScale)
            return distance;
        double doubt = Rounding.Allowance(8, Math.Abs(From.X![from]) + Math.Abs(From.Y![from]) + distance);
        foreach (double limit in limits)
        {
            if (Math.Abs(distance - limit) > doubt)
                continue;
            (Amount across, Amount up) = (Amount.Of(From.X[from]) - Amount.Of(To.X![to]), Amount.Of(From.Y[from]) - Amount.Of(To.Y![to]));
            if ((across * across) + (up * up) - (Amount.Of(limit) * Amount.Of(limit)) is { IsRough: false, Value: 0 })
                return limit;
        }

        return distance;
    }

    /// <summary>For each place of origin the nearest of some targets, or null if none can be reached.</summary>
    public (int Target, double Distance)?[] Nearest(int[] among)
    {
        var nearest = new (int Target, double Distance)?[From.Ids.Length];
        for (int from = 0; from < nearest.Length; from++)
        {
            foreach (int to in among)
            {
                if (Between(from, to) is var distance && distance < (nearest[from]?.Distance ?? double.PositiveInfinity))
                    nearest[from] = (to, distance);
            }
        }

        // The table of a network ends at the problem's largest limit.
        return Roads is not null && nearest.Contains(null) ? [.. nearest.Zip(Roads.Nearest(among), (near, far) => near ?? far)] : nearest;
    }

    /// <summary>Straight lines as chords between points, in the distances' unit: of a sphere, or on a plane if its radius is 0.</summary>
    public (Vector3d[] From, Vector3d[] To, double Radius) AsChords()
    {
        double scale = IsOffScale ? 1 / MetresPerUnit : 1;
        Vector3d[] Flat(PlaceSet places) => [.. places.X!.Zip(places.Y!, (x, y) => new Vector3d(x, y, 0))];
        return From.IsLonLat || IsOffScale
            ? (Array.ConvertAll(Origins, at => at * scale), Array.ConvertAll(Targets, at => at * scale), Ellipsoid.MeanRadius * scale)
            : (Flat(From), Flat(To), 0);
    }

    /// <summary>For each place of origin in turn, the targets within the largest of some radii, rising.</summary>
    public IEnumerable<(int Target, double Distance)[]> Within(params double[] radii)
    {
        double radius = radii.Max();
        Func<int, int[]> near = Travel is null
            ? (index ??= Index()).Near(IsOffScale ? radius * MetresPerUnit : radius)
            : from => Travel.Targets[from];
        List<(int Target, double Distance)> within = [];
        for (int from = 0; from < From.Ids.Length; from++)
        {
            within.Clear();
            foreach (int to in near(from))
            {
                if (Between(from, to, radii) is var distance && distance <= radius)
                    within.Add((to, distance));
            }

            yield return [.. within];
        }
    }

    /// <summary>Null unless x and y could be degrees, and the radius is far too large for those.</summary>
    public string? UnitWarning(double radius) =>
        Travel is null
        && From.Crs is not { IsKnown: true }
        && !From.IsLonLat
        && From.X!.All(x => Math.Abs(x) <= 180)
        && From.Y!.All(y => Math.Abs(y) <= 90)
        && radius > Math.Max(10, 2 * double.Hypot(From.X!.Max() - From.X!.Min(), From.Y!.Max() - From.Y!.Min()))
            ? $"x and y look like degrees, and a radius of {radius} then reaches everything. If they are, head them lon and lat, and distances will be in metres."
            : null;

    /// <summary>Null unless a key's radius reaches from no place to another, as when kilometres are written for metres.</summary>
    public string? ShortRadiusWarning(Section section, string key)
    {
        const int PlacesSampled = 20;
        if (Limit(section, key) is not (> 0 and var radius) || Within(radius).Any(near => near.Any(pair => pair.Distance > 0)))
            return null;
        double? apart = Enumerable
            .Range(0, Math.Min(From.Ids.Length, PlacesSampled))
            .SelectMany(from => To.Ids.Select((_, to) => Between(from, to)))
            .Where(distance => distance > 0 && double.IsFinite(distance))
            .Min(distance => (double?)distance);
        string unit =
            Travel is not null ? "the unit of the table of distances"
            : From.IsLonLat || From.Crs?.MetresPerUnit == 1 ? "metres"
            : "the unit of x and y";
        return apart is { } example
            ? $"{section.PlaceOf(key)}: with {key} = {radius}, no candidate reaches any point but its own; "
                + $"near ones are {Words.Number(example)} apart. Check that it is in {unit}."
            : null;
    }

    private static Vector3d[] InSpace(PlaceSet places)
    {
        var sphere = new Ellipsoid(Ellipsoid.MeanRadius, 0);
        Vector3d OnTheSphere(double lon, double lat) => sphere.InSpace(double.DegreesToRadians(lon), double.DegreesToRadians(lat));
        return [.. places.IsLonLat ? places.X!.Zip(places.Y!, OnTheSphere) : places.X!.Zip(places.Y!, places.Crs!.System!.InSpace)];
    }

    // Over the Earth, places are indexed by two of their three coordinates in space. Neither differs by more than the
    // distance over the surface, and there is no seam at the date line or the poles.
    private NearbyIndex Index()
    {
        if (!From.IsLonLat && !IsOffScale)
            return new(from => (From.X![from], From.Y![from]), To.X!.Zip(To.Y!));
        (double x, double y, double z) = (Math.Abs(Targets[0].X), Math.Abs(Targets[0].Y), Math.Abs(Targets[0].Z));
        (double, double) Flat(Vector3d at) =>
            x >= Math.Max(y, z) ? (at.Y, at.Z)
            : y >= z ? (at.Z, at.X)
            : (at.X, at.Y);
        return new(from => Flat(Origins[from]), Targets.Select(Flat));
    }
}
