using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.SearchCore.Numerics;
using Siting.Studies.Results;

namespace Siting.Studies.Places;

/// <summary>How far it is from each of some places to each of some others: by a travel table, a straight line or a great circle.</summary>
internal sealed record Distances(PlaceSet From, PlaceSet To, PairTable? Travel)
{
    public const double EarthRadiusMetres = 6_371_008.8;
    public const string UnitInWords =
        "the unit of the distances: metres for lon and lat, and otherwise that of x and y or of the table of distances";
    private readonly Lazy<NearbyIndex> targets = new(() => new NearbyIndex(To));

    /// <exception cref="InputException">There is no travel table, and the coordinates are missing or of two kinds.</exception>
    public static Distances Of(PlaceTable from, PlaceTable to, string? travelPath)
    {
        if (travelPath is not null)
            return new(from.Places, to.Places, PairReader.Read(travelPath, from, to));
        foreach (PlaceTable table in new[] { from, to }.Where(table => table.Places.X is null))
            throw table.Lacks(
                table.Has("x") ? "y"
                    : table.Has("lon") ? "lat"
                    : table.Has("lat") ? "lon"
                    : "x",
                "Give x and y, or lon and lat, or name your own columns under [columns], or give a table of distances."
            );
        if (
            from.Places.Crs is { } system
            && to.Places is { Crs: { } own, X: { } xs, Y: { } ys }
            && Alignment.Between(to.Path, own, system, _ => { }) is { IsNone: false } move
        )
        {
            (double X, double Y)[] moved = [.. xs.Zip(ys, move.Apply)];
            return moved.All(point => double.IsFinite(point.X + point.Y))
                ? new Distances(
                    from.Places,
                    new PlaceSet(
                        to.Places.Ids,
                        [.. moved.Select(point => point.X)],
                        [.. moved.Select(point => point.Y)],
                        from.Places.IsLonLat,
                        system
                    ),
                    null
                )
                : throw new InputException(to.Path, $"its points cannot be put into {system.Name}.", "Check its coordinate system.");
        }

        return from.Places.IsLonLat == to.Places.IsLonLat
            ? new Distances(from.Places, to.Places, null)
            : throw new InputException(
                to.Path,
                $"only one of this table and {from.Path} has lon and lat; the other has x and y.",
                "Give both the same kind of coordinates."
            );
    }

    public double Between(int from, int to)
    {
        if (Travel is not null)
            return Travel[from, to];
        double across = From.X![from] - To.X![to],
            up = From.Y![from] - To.Y![to];
        if (!From.IsLonLat)
            return double.Hypot(across, up);
        static double Haversine(double degrees) => Math.Pow(Math.Sin(double.DegreesToRadians(degrees) / 2), 2);
        double cosines = Math.Cos(double.DegreesToRadians(From.Y[from])) * Math.Cos(double.DegreesToRadians(To.Y[to]));
        return 2 * EarthRadiusMetres * Math.Asin(Math.Sqrt(Math.Min(1, Haversine(up) + (cosines * Haversine(across)))));
    }

    /// <summary>The same, to be compared with limits. Places at 0.1 and 0.4 are just 0.3 apart, though in binary they are further.</summary>
    public double Between(int from, int to, ReadOnlySpan<double> limits)
    {
        double distance = Between(from, to);
        if (Travel is not null || From.IsLonLat)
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

    /// <summary>For each place of origin in turn, the targets within the largest of some radii, rising.</summary>
    public IEnumerable<(int Target, double Distance)[]> Within(params double[] radii)
    {
        double radius = radii.Max();
        Func<int, int[]> near = Travel is null ? targets.Value.Near(From, radius) : from => Travel.Targets[from];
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

    /// <summary>Null unless x and y are in Web Mercator, or could be degrees and the radius is far too large for those.</summary>
    public string? UnitWarning(double radius) =>
        Travel is null && From.Crs is { IsWebMercator: true }
            ? "the places are in Web Mercator, which overstates distances away from the equator. Reproject them to lon and lat, or to a local system."
        : Travel is null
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
        if (section.Number(key) is not (> 0 and var radius) || Within(radius).Any(near => near.Any(pair => pair.Distance > 0)))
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
}
