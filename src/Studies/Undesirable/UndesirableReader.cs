using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.SearchCore.Numerics;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Roads;

namespace Siting.Studies.Undesirable;

/// <summary>Reads an undesirable-facility problem. A column or a distance is asked for only where a key uses it.</summary>
internal sealed class UndesirableReader(Section root, Action<string> warn)
{
    private const long MostPairs = 20_000_000,
        MostCandidates = 5000;
    private readonly Faults faults = root.Source.Faults;

    public UndesirableStudy Read()
    {
        root.Allow(UndesirableKeys.Names);
        Section? columns = ReadColumns();
        var keys = UndesirableKeys.Read(root);
        var report = new ReportKeys(root, warn);
        Tables tables = ReadTables(keys, columns);
        (PlaceSource users, PlaceSource sites) = (tables.Users, tables.Sites);
        CheckCounts(users.Places.Ids.Length, sites.Places.Ids.Length);
        var places = new PlacePair(users, sites, columns, warn) { Source = root.Source };
        Reach reach = ReadReach(keys, places, columns, tables);
        PairTable? hauls = faults.Try(() => root.Path("assignment_costs") is { } costs ? places.Table(costs, PairKind.Costs) : null);
        faults.ThrowIfAny();

        WarnOfDoubts(keys, places, reach);
        (int[][]? clashes, string? apart) = keys.MinSeparation is null ? default : Separation.Clashes(root, places, reach.Trips, warn);
        Candidate[] candidates = Candidates(keys, tables, reach, hauls, clashes);
        int[] barred = CandidateRules.Read(root, CandidateRules.Barred, sites.Places),
            required = CandidateRules.Required(root, sites.Places, barred, tables.Existing, count: null);
        CandidateRules.CheckBarred(root, sites.Places, barred, tables.Existing);
        Decide(candidates, required, barred);
        var problem = new UndesirableProblem(
            candidates,
            tables.Waste!,
            keys.MaxSites ?? candidates.Length,
            keys.Asked.Kind,
            keys.Asked.Increase
        )
        {
            MaySplit = keys.MaySplit,
            CountedOnce = keys.CountsOnce ? SharedResidentsOf(reach, tables.Residents!) : [],
        };
        if (keys.MaySplit && !problem.HasCapacities)
            warn($"{root.PlaceOf("split")}: no site has a capacity, so each user goes whole to its cheapest, and split changes nothing.");
        CheckSizes(problem);
        return new UndesirableStudy(
            problem,
            ContextOf(places, reach, apart, report) with
            {
                Residents = tables.Residents,
                Required = required,
                Barred = barred,
                CountsOnce = keys.CountsOnce,
            }
        );
    }

    private Section? ReadColumns()
    {
        Section? columns = faults.Try(() => root.Table("columns"));
        columns?.Allow([
            "id",
            "x",
            "y",
            "lon",
            "lat",
            "residents",
            "waste",
            "fixed_cost",
            "capacity",
            "existing",
            .. TravelColumns.Keys,
            "cost",
        ]);
        return columns;
    }

    private Reach ReadReach(UndesirableKeys keys, PlacePair places, Section? columns, Tables tables)
    {
        Distances? distances = faults.Try(() => Trips(keys, places, columns, tables));
        Distances? nuisance =
            keys.ImpactRadius is null ? null
            : keys.ImpactDistance == "straight" ? faults.Try(() => places.Straight)
            : distances;
        return new Reach(
            distances,
            faults.Try(() => distances?.Limit(root, "max_haul")),
            nuisance,
            faults.Try(() => nuisance?.Limit(root, "impact_radius"))
        );
    }

    private UndesirableContext ContextOf(PlacePair places, Reach reach, string? apart, ReportKeys report)
    {
        (Distances? distances, Distances? nuisance) = (reach.Trips, reach.Nuisance);
        Distances mapped = distances ?? nuisance ?? places.Unmeasured();
        return new UndesirableContext(
            mapped,
            (distances ?? nuisance) is not null,
            reach.ImpactRadius,
            [.. places.From.Notes.Union(places.To.Notes), .. distances?.Roads?.Notes ?? []],
            Provenance.Of(root.Source)
        )
        {
            OwnNuisance = ReferenceEquals(nuisance, mapped) ? null : nuisance,
            Rules =
            [
                .. new[]
                {
                    reach.MaxHaul is { } haul ? $"No haul is longer than {distances!.InWords(haul)}." : null,
                    apart is null ? null : $"Open sites are at least {apart} apart.",
                }.OfType<string>(),
            ],
            Backdrop = report.Finish(PlaceMap.Area(mapped), [], []),
        };
    }

    private Tables ReadTables(UndesirableKeys keys, Section? columns)
    {
        Crs? system = faults.Try(() => SystemKey.Read(root));
        PlaceSource? users = faults.Try(() => PlaceSource.Demand(root, "users", columns, system, faults)),
            sites = faults.Try(() =>
                new PlaceTable(
                    root.Path("candidates") ?? throw root.Missing("candidates", "candidates = \"sites.csv\""),
                    columns,
                    system,
                    faults
                )
            );
        double[]? capacities = sites?.Amounts("capacity", double.PositiveInfinity);
        double[]? fixedCosts = faults.Try(() =>
            sites is null
                ? null
                : sites.Amounts("fixed_cost") ?? throw sites.Lacks("fixed_cost", "Add it, or name your own under [columns].")
        );
        double[]? residents = faults.Try(() =>
            users is null || (keys.ImpactRadius is null && !root.Has("waste_per_resident"))
                ? null
                : users.Amounts("residents") ?? throw users.Lacks("residents", "Add it, or name your own under [columns].")
        );
        double[]? waste = faults.Try(() =>
            users is null ? null : ReadWaste(users, residents, isNeeded: keys.TransportCost is not null || capacities is not null)
        );
        int[]? existing = sites?.Existing(levels: 1)[0];
        PlaceTable.CheckOwnNames(columns, faults, users, sites);

        if (root.Has("transport_cost") == root.Has("assignment_costs"))
            faults.Add(
                root.Error(
                    "transport_cost",
                    "hauls need exactly one of transport_cost and assignment_costs.",
                    "Give the cost of a unit of waste over a unit of distance, or a table of whole costs."
                )
            );
        if (users is null || sites is null)
            faults.ThrowIfAny();
        return new Tables(users!, sites!, residents, waste, fixedCosts, capacities, existing!);
    }

    private Distances? Trips(UndesirableKeys keys, PlacePair places, Section? columns, Tables tables)
    {
        if (NetworkKeys.Read(root, (root, "max_haul")) is not { } network)
            return keys.NeedsDistances ? places.By(root.Path("distances")) : null;
        if (!keys.NeedsDistances)
            warn($"{root.PlaceOf("network")}: neither transport_cost nor max_haul is given, so the roads only show where the hauls go.");

        // Roads take long to read, so other mistakes are told first.
        return faults.Any
            ? null
            : new RoadTrips(network, places, tables.Residents ?? tables.Waste, warn).Within(columns, (root, "max_haul"));
    }

    private void CheckCounts(int users, int sites)
    {
        if ((long)users * sites > MostPairs || sites > MostCandidates)
            throw root.Error(
                "candidates",
                $"{users:N0} users and {sites:N0} candidates are too many.",
                $"The limits are {MostCandidates:N0} candidates and {MostPairs:N0} pairs. Merge small users, or drop candidates."
            );
    }

    private void WarnOfDoubts(UndesirableKeys keys, PlacePair places, Reach reach)
    {
        (PlaceSource users, PlaceSource sites) = (places.From, places.To);
        foreach (
            string slip in sites
                .Misspelt("capacity", "every site can take any load")
                .Union(sites.Misspelt("existing", "no site is taken to be open already"))
                .Union(PlaceTable.Doubts(users, sites))
        )
            warn(slip);
        if (reach.Nuisance?.ShortRadiusWarning(root, "impact_radius") is { } tooShort)
            warn(tooShort);
        if ((reach.Nuisance ?? reach.Trips)?.UnitWarning(Math.Max(reach.ImpactRadius ?? 0, keys.MinSeparation?.Number ?? 0)) is { } doubt)
            warn(doubt);
        if (root.Has("candidate_distances") && keys.MinSeparation is null)
            warn($"{root.PlaceOf("candidate_distances")}: candidate_distances is not used, since there is no min_separation.");
        if (
            root.Has("distances")
            && reach.Trips is null
            && !(keys.MinSeparation is not null && Separation.IsByUsersTable(root, sites.Places))
        )
            warn($"{root.PlaceOf("distances")}: distances is not used, since no key is measured by it.");
        if (keys.ImpactDistance is not null || !root.Has("distances"))
            return;
        if (keys.ImpactRadius is not null && places.HasCoordinates)
            warn(
                $"{root.PlaceOf("impact_radius")}: impact_radius is measured by the table of distances, so a site next to a town affects nobody if the road is long. "
                    + "Add impact_distance = \"straight\" to measure as the crow flies, or \"table\" to keep this."
            );
        if (keys.MinSeparation is not null && sites.Places.X is not null && !root.Has("candidate_distances"))
            warn(
                $"{root.PlaceOf("min_separation")}: min_separation is measured as the crow flies, and not by the table of distances. "
                    + "Add impact_distance = \"straight\" to keep this, or \"table\"."
            );
    }

    private static Candidate[] Candidates(UndesirableKeys keys, Tables tables, Reach reach, PairTable? hauls, int[][]? clashes)
    {
        Headcounts? people = tables.Residents is null ? null : new Headcounts(tables.Residents);
        double[] limits = [.. new[] { reach.MaxHaul, reach.ImpactRadius }.OfType<double>()],
            waste = tables.Waste!;
        double rate = keys.TransportCost ?? 0;
        Amount[] rates = [.. waste.Select(amount => Amount.Of(amount) * Amount.Of(rate))];
        double Carriage(double distance, int user) =>
            rates[user] * Amount.Of(distance) is { IsRough: false } exact ? exact.Value : waste[user] * rate * distance;

        Candidate Build(int site)
        {
            double[] Away(Distances? by) => [.. waste.Select((_, user) => by?.Between(user, site, limits) ?? 0)];
            double[] away = Away(reach.Trips),
                near = reach.Nuisance is null || ReferenceEquals(reach.Nuisance, reach.Trips) ? away : Away(reach.Nuisance);
            double Haul(double distance, int user) =>
                distance > reach.MaxHaul
                    ? double.PositiveInfinity
                    : hauls?[user, site] ?? (double.IsFinite(distance) ? Carriage(distance, user) : distance);
            return new Candidate(
                tables.FixedCosts![site],
                tables.Capacities?[site] ?? double.PositiveInfinity,
                people?.Total(user => near[user] < reach.ImpactRadius) ?? 0,
                tables.Existing.Contains(site),
                [.. away.Select(Haul)],
                clashes?[site] ?? []
            );
        }

        return [.. tables.Sites.Places.Ids.Select((_, site) => Build(site))];
    }

    // No plan keeps a site that nobody can use, so one without hauls is barred.
    private static void Decide(Candidate[] candidates, int[] required, int[] barred)
    {
        foreach (int site in barred)
            candidates[site] = candidates[site] with { Hauls = Array.ConvertAll(candidates[site].Hauls, _ => double.PositiveInfinity) };
        foreach (int site in required)
            candidates[site] = candidates[site] with { IsExisting = true };
    }

    // Users that the same sites affect are one neighbourhood.
    private static SharedResidents[] SharedResidentsOf(Reach reach, double[] residents)
    {
        (var people, double[] limits) = (new Headcounts(residents), [.. new[] { reach.MaxHaul, reach.ImpactRadius }.OfType<double>()]);
        int[] Near(int user) =>
            [
                .. Enumerable
                    .Range(0, reach.Nuisance!.To.Ids.Length)
                    .Where(site => reach.Nuisance.Between(user, site, limits) < reach.ImpactRadius),
            ];
        return
        [
            .. Enumerable
                .Range(0, residents.Length)
                .Where(user => residents[user] > 0)
                .GroupBy(Near, ArrayEquality<int>.Comparer)
                .Where(users => users.Key.Length > 1)
                .Select(users => new SharedResidents(people.Total(users), users.Key)),
        ];
    }

    // Amounts that are all huge or all tiny are a slip of units, and the outputs keep six decimals.
    private void CheckSizes(UndesirableProblem problem)
    {
        double dearest = problem.Candidates.Max(site => site.Hauls.Where(double.IsFinite).Append(site.FixedCost).Max());
        if (dearest > 1e18)
            throw root.Error(
                "transport_cost",
                "a haul costs more than 10^18, which is too large to add up.",
                "Check the units of waste, distance and transport_cost."
            );
        (string Key, string What, double Most)[] sizes =
        [
            ("candidates", "cost", dearest),
            ("users", "site's impact", problem.Candidates.Max(site => site.Impact)),
            ("users", "user's waste", problem.Waste.Max()),
        ];
        foreach ((string key, string what, double most) in sizes.Where(size => size.Most is > 0 and < 1e-6))
            faults.Add(root.Error(key, $"no {what} is above {most:G3}, which is too small to compare.", "Use a smaller unit."));
    }

    private double[] ReadWaste(PlaceSource users, double[]? residents, bool isNeeded)
    {
        if (root.Number("waste_per_resident", 0) is not { } each)
            return users.Amounts("waste")
                ?? (
                    isNeeded
                        ? throw users.Lacks("waste", "Add it, or give waste_per_resident in the problem file.")
                        : new double[users.Places.Ids.Length]
                );
        return users.Has("waste")
            ? throw root.Error("waste_per_resident", $"{users.Path} has a waste column too.", "Keep one of the two.")
            :
            [
                .. (residents ?? []).Select(people =>
                    people * each <= Limits.Amount
                        ? Amount.Product(people, each)
                        : throw root.Wrong("waste_per_resident", "small enough to add up exactly: use a larger unit")
                ),
            ];
    }

    /// <summary>How hauls and nuisance are measured, each with its limit in its own unit.</summary>
    private sealed record Reach(Distances? Trips, double? MaxHaul, Distances? Nuisance, double? ImpactRadius);

    /// <summary>A column is null if it is not needed, or could not be read.</summary>
    private sealed record Tables(
        PlaceSource Users,
        PlaceSource Sites,
        double[]? Residents,
        double[]? Waste,
        double[]? FixedCosts,
        double[]? Capacities,
        int[] Existing
    );
}
