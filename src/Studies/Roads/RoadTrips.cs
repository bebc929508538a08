using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Formats.Vectors;
using Siting.Geo;
using Siting.Geo.Roads;
using Siting.Studies.Places;

namespace Siting.Studies.Roads;

/// <summary>Works out the trips between a study's demand points and its candidates.</summary>
/// <param name="weights">Of the demand points, if they have any.</param>
internal sealed class RoadTrips(NetworkKeys keys, PlacePair places, double[]? weights, Action<string> warn)
{
    private readonly ProgressReporter pace = new(keys.Section.Source);

    /// <param name="ownNames">The table [columns].</param>
    /// <param name="limits">The keys that may limit a trip. Trips beyond the largest are left out.</param>
    /// <exception cref="InputException">The roads are wrong, or there are too many trips.</exception>
    public Distances Within(Section? ownNames, params (Section Section, string Key)[] limits)
    {
        TomlSource source = keys.Section.Source;
        Distances joined = source.Once($"roads in{keys.Unit.Suffix}", () => keys.Kind == RoadFile.Links ? OnLinks(ownNames) : OnLines());
        double limit = limits.Max(each => joined.Limit(each.Section, each.Key)) ?? double.MaxValue;
        (double Limit, Distances Trips) Find()
        {
            PairTable trips = Search(joined.Roads!, limit);
            AddSamePlaces(trips, joined);
            return (limit, joined with { Travel = trips with { Unit = joined.Unit } });
        }

        // Every model tests a trip against its own limits, so longer ones do no harm.
        return source.Once($"trips in{keys.Unit.Suffix}", Find, kept => kept.Limit >= limit).Trips;
    }

    private static TripRow[] Transposed(TripRow[] rows, int places)
    {
        var counts = new int[places];
        foreach (TripRow row in rows)
        {
            foreach (int place in row.Places)
                counts[place]++;
        }

        TripRow[] turned = Array.ConvertAll(counts, count => new TripRow(new int[count], new double[count]));
        for (int source = rows.Length - 1; source >= 0; source--)
        {
            foreach ((int at, int place) in rows[source].Places.Index())
                (turned[place].Places[--counts[place]], turned[place].Costs[counts[place]]) = (source, rows[source].Costs[at]);
            rows[source] = default;
        }

        return turned;
    }

    // A facility in a village serves it without a walk to the road and back.
    private static void AddSamePlaces(PairTable trips, Distances between)
    {
        if (between is not { From: { X: not null } demand, To: { X: not null } candidates } || demand.IsLonLat != candidates.IsLonLat)
            return;

        // The last digits may differ where a table has been converted.
        int digits = (between.Roads!.System ?? demand.System) is { IsGeographic: false } ? 3 : 8;
        (double, double) At(PlaceSet set, int place) => (Math.Round(set.X![place], digits), Math.Round(set.Y![place], digits));
        ILookup<(double, double), int> byPlace = Enumerable
            .Range(0, candidates.Ids.Length)
            .ToLookup(candidate => At(candidates, candidate));
        for (int point = 0; point < demand.Ids.Length; point++)
        {
            foreach (int candidate in byPlace[At(demand, point)])
            {
                (int[] targets, double[] values) = (trips.Targets[point], trips.Values[point]);
                if (Array.BinarySearch(targets, candidate) is var at && at >= 0)
                    values[at] = 0;
                else
                    (trips.Targets[point], trips.Values[point]) = (
                        [.. targets[..~at], candidate, .. targets[~at..]],
                        [.. values[..~at], 0, .. values[~at..]]
                    );
            }
        }
    }

    private Distances OnLinks(Section? ownNames)
    {
        var links = new LinkTable(keys, ownNames, pace, warn);
        Joins demand = links.Join(places.From, weights),
            candidates = places.From == places.To ? demand : links.Join(places.To, null);
        Distances mapped = places.Unmeasured();
        if (RoadDoubts.Namesake(mapped) is { } id)
            warn(
                $"{places.From.Path} and {places.To.Path} both have the id {TextFile.Quote(id)}, at different coordinates. In {keys.Path} that is one junction, so they are taken to be 0 apart."
            );
        return mapped with
        {
            Travel = new PairTable([], []) { Unit = links.Unit },
            Roads = new Routes(links.Network, demand, candidates, keys.IsToFacility, keys.Way) { Notes = [links.Note] },
        };
    }

    private Distances OnLines()
    {
        Distances straight = places.Straight;
        StudyArea area = PlaceMap.Area(straight);
        var roads = new StudyRoads(keys, area, pace, warn);
        if (roads.System is null && straight.StatedUnit is { } unit && unit != Unit.Metre)
            throw keys.Section.Error(
                "roads",
                $"the places' x and y are in{unit.Suffix}, and nothing says what the roads' are in.",
                "Name the system of both with epsg."
            );
        RoadPoint[] Join(PlaceSource source, PlaceSet set, double[]? amounts)
        {
            RoadPoint[] joins = roads.Nearest([
                .. set.X!.Zip(set.Y!, (x, y) => (set.IsLonLat ? Longitudes.Near(x, area.Extent.Centre.X, 360) : x, y)),
            ]);
            if (RoadDoubts.Far(source, joins, amounts) is { } far)
            {
                roads.Notes.Add(far);

                // Some cells of any raster lie far from a road.
                if (
                    source is not PopulationRaster
                    || amounts!.Where((_, place) => joins[place].Metres > RoadDoubts.FarMetres).Sum() > amounts!.Sum() / 10
                )
                    warn($"{keys.Path}: {far}. That way counts at {keys.OffRoadSpeed} km/h.");
            }

            return joins;
        }

        RoadPoint[] demand = Join(places.From, straight.From, weights),
            all = [.. demand, .. places.From == places.To ? demand : Join(places.To, straight.To, null)];
        (RoadNetwork split, int[] vertices) = roads.Network.SplitAt(all, roads.Ruler);
        double[] legs = Array.ConvertAll(all, join => join.Metres * roads.LegCost);
        return straight with
        {
            Travel = new PairTable([], []) { Unit = keys.Unit },
            Roads = new Routes(
                split,
                new(vertices[..demand.Length], legs[..demand.Length]),
                new(vertices[demand.Length..], legs[demand.Length..]),
                keys.IsToFacility,
                keys.Way
            )
            {
                System = roads.System,
                LegCost = roads.LegCost,
                Credit = roads.Credit,
                Notes = [.. roads.Notes],
            },
        };
    }

    // There is one search for each place of the smaller set.
    private PairTable Search(Routes routes, double limit)
    {
        bool isFromCandidates = routes.Candidates.Vertices.Length <= routes.Demand.Vertices.Length;
        (Joins sources, Joins targets) = isFromCandidates ? (routes.Candidates, routes.Demand) : (routes.Demand, routes.Candidates);
        var search = new TripSearch(routes.Network, sources, targets, isReversed: isFromCandidates == routes.IsToFacility);
        var rows = new TripRow[sources.Vertices.Length];
        (int taken, long pairs) = (0, 0);
        void Work()
        {
            Func<int, TripRow> from = search.Within(limit);
            for (int source; (source = Interlocked.Increment(ref taken) - 1) < rows.Length;)
            {
                pace.Step("Finding the trips", (double)source / rows.Length);
                TripRow row = rows[source] = from(source);
                if (!isFromCandidates)
                    Array.Sort(row.Places, row.Costs);

                // The first searches tell of all, within a factor that only an odd order of the places would pass.
                long found = Interlocked.Add(ref pairs, row.Places.Length);
                if (found > Limits.TravelPairs || (source > 100 && found / source * rows.Length > 10L * Limits.TravelPairs))
                    throw keys.Section.Error(
                        "roads",
                        $"over {Limits.TravelPairs:N0} pairs of places are in reach of each other.",
                        "Use a shorter limit, fewer candidates, or a larger demand_cell_size."
                    );
            }
        }

        Task.WhenAll(Enumerable.Range(0, Math.Min(Environment.ProcessorCount, rows.Length)).Select(_ => Task.Run(Work)))
            .GetAwaiter()
            .GetResult();
        rows = isFromCandidates ? Transposed(rows, targets.Vertices.Length) : rows;
        return new PairTable(Array.ConvertAll(rows, row => row.Places), Array.ConvertAll(rows, row => row.Costs));
    }
}
