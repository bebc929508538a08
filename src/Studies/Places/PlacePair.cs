using NetTopologySuite.Geometries;
using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Systems;
using Siting.Studies.Layers;

namespace Siting.Studies.Places;

/// <summary>Two tables of places, and the ways to measure from those of one to those of the other. All is in the first one's system.</summary>
internal sealed class PlacePair(PlaceSource from, PlaceSource to, Section? ownNames, Action<string> warn)
{
    // These matter only if straight lines are measured.
    private readonly List<string> doubts = [];

    /// <summary>Of x and y, where neither table names one.</summary>
    public Crs? SharedSystem { get; init; }

    /// <summary>Keeps a table of pairs from one variant to the next.</summary>
    public TomlSource? Source { get; init; }

    public PlaceSource From => from;

    public PlaceSource To => to;

    public bool HasCoordinates => from.Places.X is not null && to.Places.X is not null;

    /// <summary>As the crow flies.</summary>
    /// <exception cref="InputException">The coordinates are missing, or cannot be brought into one system.</exception>
    public Distances Straight
    {
        get
        {
            Distances measured = Measured;
            doubts.ForEach(warn);
            return measured;
        }
    }

    private Distances Measured => field ??= Measure();

    /// <summary>The places alone, for maps. Where they share no system, each table keeps its own coordinates.</summary>
    public Distances Unmeasured()
    {
        try
        {
            return HasCoordinates ? new(Measured.From, Measured.To, null) : new(from.Places, to.Places, null);
        }
        catch (InputException)
        {
            return new(from.Places, to.Places, null);
        }
    }

    /// <summary>By a travel table if there is one, or else straight.</summary>
    public Distances By(string? travelPath, PairKind kind = PairKind.Trips) =>
        travelPath is null ? Straight : Unmeasured() with { Travel = Table(travelPath, kind) };

    public PairTable Table(string path, PairKind kind)
    {
        PairTable Read() => PairReader.Read(path, from, to, new TravelColumns(ownNames, kind), warn);
        return Source is null ? Read() : Source.Once($"{kind} of {path}", Read);
    }

    private Distances Measure()
    {
        foreach (PlaceSource table in new[] { from, to }.Where(table => table.Places.X is null))
            throw table.Lacks(
                table.Has("x") ? "y"
                    : table.Has("lon") ? "lat"
                    : table.Has("lat") ? "lon"
                    : "x",
                "Give x and y, or lon and lat, or name your own columns under [columns], or give a table of distances."
            );
        (PlaceSet origins, PlaceSet targets) = (from.Places, Moved());
        Unit? unit = Unit.OfMetres((origins.Crs ?? targets.Crs ?? SharedSystem)?.MetresPerUnit) ?? from.StatedUnit;
        (origins, targets) = (
            origins.Crs is null ? origins.Converted(from.StatedUnit, unit) : origins,
            targets.Crs is null ? targets.Converted(to.StatedUnit, unit) : targets
        );
        if (origins.IsLonLat != targets.IsLonLat)
            throw new InputException(
                to.Path,
                $"only one of this table and {from.Path} has lon and lat; the other has x and y.",
                "Give both the same kind of coordinates, or name the system of x and y with epsg."
            );

        // A table that names no system shares the other's.
        Crs? crs = origins.Crs ?? targets.Crs ?? (origins.IsLonLat ? null : SharedSystem);
        Envelope extent = origins.Extent().ExpandedBy(targets.Extent());
        var straight = new Distances(origins with { Crs = crs }, targets with { Crs = crs }, null)
        {
            IsOffScale =
                !origins.IsLonLat
                && new MapScale(crs, extent).System is { } system
                && AreOnTheMap(origins, system)
                && AreOnTheMap(targets, system),
            StatedUnit = from.StatedUnit,
        };
        if (!origins.IsLonLat && SystemDoubts.UnknownScale(crs) is { } unknown)
            doubts.Add(unknown);

        if (from != to && PlaceDoubts.Apart(from.Path, to.Path, straight) is { } doubt)
            warn(doubt);
        return straight;
    }

    private static bool AreOnTheMap(PlaceSet places, MapSystem system) => places.X!.Zip(places.Y!, system.InSpace).All(at => at.IsFinite);

    private PlaceSet Moved()
    {
        (PlaceSet places, StudyArea study) = (to.Places, from.Places.Area());
        if (
            study.Crs is null
            || places.System is null
            || Alignment.Between(to.Path, places.Area(), study, doubts.Add) is not { IsNone: false } move
        )
            return places;
        (double X, double Y)[] moved = [.. places.X!.Zip(places.Y!, move.Apply)];
        double Near(double x) =>
            !from.Places.IsLonLat && study.Crs.System!.Period is { } period ? Longitudes.Near(x, study.Extent.Centre.X, period) : x;
        return Array.FindIndex(moved, point => !double.IsFinite(point.X + point.Y)) is >= 0 and int lost
            ? throw new InputException(
                to.Path,
                $"{TextFile.Quote(places.Ids[lost])} cannot be put into {study.Crs.Name}.",
                "Check its coordinates, and the table's system."
            )
            : new PlaceSet(
                places.Ids,
                [.. moved.Select(point => Near(point.X))],
                [.. moved.Select(point => point.Y)],
                from.Places.IsLonLat,
                from.Places.Crs
            );
    }
}
