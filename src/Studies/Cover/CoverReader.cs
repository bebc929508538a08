using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.SearchCore.Models.Cover;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Studies.Report;
using Siting.Studies.Roads;

namespace Siting.Studies.Cover;

/// <summary>Reads a cover problem: its places, and who has which candidate in reach.</summary>
internal sealed class CoverReader(Section root, Action<string> warn)
{
    private const long MostPairs = 150_000_000;
    private readonly Faults faults = root.Source.Faults;

    public CoverStudy Read()
    {
        root.Allow(
            "model",
            "method",
            "demand",
            PopulationRaster.SizeKey,
            "candidates",
            "distances",
            "network",
            "columns",
            "epsg",
            "level1",
            "level2",
            "report"
        );
        CoverMethod method = faults.Try(() => root.Choice("method", "auto", "paper")) == "paper" ? CoverMethod.Paper : CoverMethod.Auto;
        Section? columns = faults.Try(() => root.Table("columns"));
        columns?.Allow(["id", "x", "y", "lon", "lat", "weight", "existing", .. TravelColumns.Keys]);
        Crs? system = faults.Try(() => SystemKey.Read(root));
        Level? one = faults.Try(() =>
            Level.Read(root.Table("level1") ?? throw root.Missing("level1", "[level1], followed by count = 5 and radius = 1000"))
        );
        Level? two = faults.Try(() => root.Table("level2") is { } section ? Level.Read(section, "level1_radius") : null);
        PlaceSource? demand = faults.Try(() => PlaceSource.Demand(root, "demand", columns, system, faults));
        PlaceSource? candidates = faults.Try(() =>
            root.Path("candidates") is { } path ? new PlaceTable(path, columns, system, faults) : demand
        );
        double[]? weights = faults.Try(() => demand?.Amounts("weight"));
        int[][]? existing = faults.Try(() => candidates?.Existing(levels: 2));
        PlaceTable.CheckOwnNames(columns, faults, demand, candidates);
        faults.Try(() => two?.Section.Quantity("level1_radius", 0));
        (Section, string)[] radii = [.. one?.Radii ?? [], .. two?.Radii ?? []];
        NetworkKeys? network = faults.Try(() => NetworkKeys.Read(root, radii));
        Distances? distances = faults.Try(() =>
            root.Path("distances") is var travel && demand is not null && candidates is not null && !root.Has("network")
                ? new PlacePair(demand, candidates, columns, warn).By(travel)
                : null
        );
        var report = new ReportKeys(root, warn, "levels");
        string[]? levelNames = faults.Try(() => LevelNames(root.Raw("report") as Section));
        faults.ThrowIfAny();

        distances ??= new RoadTrips(network!, new PlacePair(demand!, candidates!, columns, warn), weights, warn).Within(columns, radii);
        double? Radius(Level? level, string key) => level is null ? null : faults.Try(() => distances.Limit(level.Section, key));
        (double radius, double? basicRadius, double? level2Radius) = (
            Radius(one, "radius") ?? 0,
            Radius(two, "level1_radius"),
            Radius(two, "radius")
        );
        int count = candidates!.Places.Ids.Length;
        faults.Try(() => one!.CheckRoom(count, existing![0].Length, candidates.Path));
        faults.Try(() => two?.CheckRoom(count, existing![1].Length, candidates.Path));
        if (weights is null && columns?.Has("weight") == true)
            throw demand!.Lacks(TextFile.Quote(columns.Text("weight")), "Correct the name under [columns].");
        faults.ThrowIfAny();

        WarnOfColumns(demand!, candidates, hasWeights: weights is not null);
        string[] notes = [.. demand!.Notes.Union(candidates.Notes), .. distances.Roads?.Notes ?? []];
        var context = new CoverContext(distances, radius, basicRadius ?? radius, level2Radius, notes, Provenance.Of(root.Source))
        {
            Backdrop = report.Finish(PlaceMap.Area(distances), [], []),
            LevelNames = levelNames ?? [],
        };
        WarnOfDistances(distances, radius, radii);
        DemandPoint[] points = Reach(context, weights, two is not null || existing![1].Length > 0, one!.Section);
        var problem = new CoverProblem(points, count, one.Count, two?.Count ?? 0, new CoverPlan(existing![0], existing[1]), method);
        return new CoverStudy(problem, context);
    }

    private static string[] LevelNames(Section? report) =>
        report?.Raw("levels") switch
        {
            null => [],
            List<object> { Count: 1 or 2 } names when names.TrueForAll(name => name is string { Length: > 0 }) => [.. names.Cast<string>()],
            _ => throw report.Wrong("levels", "one or two names, such as [\"clinic\", \"hospital\"]"),
        };

    private void WarnOfColumns(PlaceSource demand, PlaceSource candidates, bool hasWeights)
    {
        string[] misspeltWeight = [.. demand.Misspelt("weight", "every point counts as 1")];
        foreach (
            string slip in misspeltWeight
                .Union(candidates.Misspelt("existing", "no facility is taken to be open already"))
                .Union(demand.MisspeltPlaces())
                .Union(candidates.MisspeltPlaces())
                .Union(demand.Warnings)
                .Union(candidates.Warnings)
        )
            warn(slip);
        if (!hasWeights && misspeltWeight is [] && demand.UnusedNumberColumns.ToArray() is [var first, ..] unused)
            warn(
                $"{demand.Path} has no weight column, so every point counts as 1. To use one of {string.Join(", ", unused)}, add [columns] with weight = {first}."
            );
        if (candidates.Has("capacity"))
            warn($"{candidates.Path} has a capacity column. The cover model does not use it: a facility serves everyone in reach.");
    }

    private void WarnOfDistances(Distances distances, double radius, (Section, string)[] radii)
    {
        if (distances.UnitWarning(radius) is { } doubt)
            warn(doubt);
        foreach (string tooShort in ShortRadii(distances, radii))
            warn(tooShort);
        if (root.Path("distances") is not { } travel)
            return;
        if (distances.Travel?.Targets.Count(targets => targets.Length == 0) is > 0 and var cutOff)
            warn($"{travel} has no distance from {cutOff:N0} of the demand points, so they cannot be covered.");
        if (distances.To.Ids.Length - distances.Travel?.Targets.SelectMany(targets => targets).Distinct().Count() is > 0 and var idle)
            warn($"{travel} has no distance to {idle:N0} of the candidates, so they serve nobody.");
    }

    // Once a radius reaches something, all longer ones do.
    private static IEnumerable<string> ShortRadii(Distances distances, (Section Section, string Key)[] radii) =>
        radii
            .Where(radius => distances.Limit(radius.Section, radius.Key) > 0)
            .OrderBy(radius => distances.Limit(radius.Section, radius.Key))
            .Select(radius => distances.ShortRadiusWarning(radius.Section, radius.Key))
            .TakeWhile(warning => warning is not null)
            .OfType<string>();

    private static DemandPoint[] Reach(CoverContext context, double[]? weights, bool hasLevel2Facilities, Section level1)
    {
        long pairs = 0;
        List<int> candidates = [];
        return
        [
            .. context
                .Distances.Within(context.Level1Radius, context.Level1FromLevel2Radius, context.Level2Radius ?? 0)
                .Select(
                    (near, point) =>
                    {
                        int[] Within(double radius)
                        {
                            candidates.Clear();
                            foreach ((int target, double distance) in near)
                            {
                                if (distance <= radius)
                                    candidates.Add(target);
                            }

                            return (pairs += candidates.Count) <= MostPairs
                                ? [.. candidates]
                                : throw level1.Error(
                                    "radius",
                                    $"over {MostPairs:N0} pairs of a point and a candidate are in reach of each other.",
                                    "Check the radii's unit, or use fewer candidates."
                                );
                        }

                        return new DemandPoint(
                            weights?[point] ?? 1,
                            Within(context.Level1Radius),
                            hasLevel2Facilities ? Within(context.Level1FromLevel2Radius) : [],
                            context.Level2Radius is { } reach ? Within(reach) : null
                        );
                    }
                ),
        ];
    }

    private sealed record Level(Section Section, int Count)
    {
        public (Section, string)[] Radii =>
            Section.Has("level1_radius") ? [(Section, "radius"), (Section, "level1_radius")] : [(Section, "radius")];

        public static Level Read(Section section, params string[] moreKeys)
        {
            section.Allow(["count", "radius", .. moreKeys]);
            int count = section.Source.Faults.Try(() => section.Whole("count", 0) ?? throw section.Missing("count", "count = 5"));
            return section.Quantity("radius", 0) is null ? throw section.Missing("radius", "radius = 1000") : new Level(section, count);
        }

        public void CheckRoom(int candidates, int existing, string file)
        {
            if (Count > candidates - existing)
                throw Section.Error(
                    "count",
                    $"count is {Count}, but {file} has only {candidates - existing} candidates{(existing > 0 ? " without such a facility" : "")}.",
                    "Ask for fewer, or add candidates."
                );
        }
    }
}
