using Siting.Formats;
using Siting.Formats.Toml;
using Siting.Geo;
using Siting.Studies.Problems;
using Siting.Studies.Roads;

namespace Siting.Studies.Places;

/// <summary>The demand points and candidates of a model that serves people, and the trips between them.</summary>
internal sealed class DemandTables
{
    /// <summary>Those that every model of places has.</summary>
    public static readonly string[] CommonKeys =
    [
        PopulationRaster.SizeKey,
        "candidates",
        "distances",
        "network",
        "columns",
        "epsg",
        CandidateRules.Barred,
    ];
    public static readonly string[] Keys = ["demand", .. CommonKeys];
    private readonly Section root;
    private readonly Action<string> warn;
    private readonly (Section, string)[] limits;
    private readonly Section? columns;
    private readonly PlaceSource? demand,
        candidates;
    private readonly NetworkKeys? network;
    private readonly Distances? unrouted;

    /// <summary>Notes its mistakes and goes on. The members may be used once it is known that there are none.</summary>
    /// <param name="limits">The keys that may limit a trip.</param>
    /// <param name="ownColumns">Further names that [columns] may have.</param>
    public DemandTables(Section root, Action<string> warn, (Section, string)[] limits, params string[] ownColumns)
    {
        (this.root, this.warn, this.limits) = (root, warn, limits);
        Faults faults = root.Source.Faults;
        columns = faults.Try(() => root.Table("columns"));
        columns?.Allow(["id", "x", "y", "lon", "lat", "weight", "existing", .. TravelColumns.Keys, .. ownColumns]);
        Crs? system = faults.Try(() => SystemKey.Read(root));
        demand = faults.Try(() => PlaceSource.Demand(root, "demand", columns, system, faults));
        candidates = faults.Try(() => root.Path("candidates") is { } path ? new PlaceTable(path, columns, system, faults) : demand);
        Weights = faults.Try(() => demand?.Amounts("weight"));
        Existing = faults.Try(() => candidates?.Existing(levels: 2)) ?? [];
        PlaceTable.CheckOwnNames(columns, faults, demand, candidates);
        network = faults.Try(() => NetworkKeys.Read(root, limits));
        unrouted = faults.Try(() =>
            root.Path("distances") is var travel && demand is not null && candidates is not null && !root.Has("network")
                ? new PlacePair(demand, candidates, columns, warn) { Source = root.Source }.By(travel)
                : null
        );
    }

    /// <summary>Null if every point counts as 1.</summary>
    public double[]? Weights { get; }

    /// <summary>The candidates that have a facility of level 1, and of level 2.</summary>
    public int[][] Existing { get; }

    public PlaceSet Candidates => candidates!.Places;

    public int[] Barred => field ??= CandidateRules.Read(root, CandidateRules.Barred, Candidates);

    /// <summary>Roads take long, so they are read only now.</summary>
    public Distances Distances =>
        field ??= unrouted
            ?? new RoadTrips(network!, new PlacePair(demand!, candidates!, columns, warn), Weights, warn).Within(columns, limits);

    public string[] Notes => [.. demand!.Notes.Union(candidates!.Notes), .. Distances.Roads?.Notes ?? []];

    /// <summary>What a facility costs at each candidate. It is infinite where the cell is empty.</summary>
    /// <param name="built">The candidates that have such a facility, and need no cost.</param>
    public double[]? Costs(string column, int[] built)
    {
        double[]? costs = candidates is null
            ? null
            : candidates.Amounts(column, double.PositiveInfinity)
                ?? throw candidates.Lacks(column, "A budget needs it. Add it, or name your own under [columns].");
        if (costs?.Where((cost, candidate) => double.IsInfinity(cost) && !built.Contains(candidate)).Count() is > 0 and var empty)
            warn($"{candidates!.Path}: {column} is empty for {empty:N0} of the candidates, so no such facility is built there.");
        return costs;
    }

    /// <param name="section">Has the count.</param>
    /// <param name="existing">The candidates that are taken.</param>
    public void CheckRoom(Section section, int count, int[] existing)
    {
        if (Room(existing) is var room && count > room)
            throw section.Error(
                "count",
                $"count is {count}, but {candidates!.Path} has only {room} candidates{(existing is [] ? "" : " without such a facility")}{(Barred is [] ? "" : " that are not barred")}.",
                "Ask for fewer, or add candidates."
            );
    }

    /// <summary>How many candidates may get a new facility.</summary>
    public int Room(int[] existing) => Candidates.Ids.Length - existing.Union(Barred).Count();

    /// <summary>Throws the mistakes that have been noted, or else warns of what is doubtful in the columns.</summary>
    public void Finish()
    {
        root.Source.Faults.ThrowIfAny();
        WarnOfColumns(demand!, candidates!);
    }

    private void WarnOfColumns(PlaceSource demand, PlaceSource candidates)
    {
        string[] misspeltWeight = [.. demand.Misspelt("weight", "every point counts as 1")];
        foreach (
            string slip in misspeltWeight
                .Union(candidates.Misspelt("existing", "no facility is taken to be open already"))
                .Union(PlaceTable.Doubts(demand, candidates))
        )
            warn(slip);
        if (Weights is null && misspeltWeight is [] && demand.UnusedNumberColumns.ToArray() is [var first, ..] unused)
            warn(
                $"{demand.Path} has no weight column, so every point counts as 1. To use one of {string.Join(", ", unused)}, add [columns] with weight = {first}."
            );
        if (candidates.Has("capacity"))
            warn(
                $"{candidates.Path} has a capacity column. The {root.Text("model")} model does not use it: a facility serves everyone in reach."
            );
    }
}
