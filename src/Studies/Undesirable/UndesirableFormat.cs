using Siting.Formats.Places;
using Siting.Formats.Problems;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;
using Siting.SearchCore.Undesirable;

namespace Siting.Formats.Undesirable;

/// <summary>Reads an undesirable-facility problem. A column or a distance is asked for only where a key uses it.</summary>
internal sealed class UndesirableFormat : IModelFormat
{
    private const long MostPairs = 20_000_000,
        MostCandidates = 5000;

    public IModel Model => UndesirableProblem.UndesirableModel;

    public IStudy Restore(IProblem problem, byte[] context) =>
        new UndesirableStudy((UndesirableProblem)problem, StudyContext.Decode<UndesirableContext>(context));

    public IStudy Read(Section root, Action<string> warn)
    {
        root.Allow(
            "model",
            "users",
            "candidates",
            "distances",
            "candidate_distances",
            "assignment_costs",
            "columns",
            "transport_cost",
            "waste_per_resident",
            "max_sites",
            "max_haul",
            "min_separation",
            "impact_radius",
            "max_cost_increase",
            "max_impact_increase"
        );
        Faults faults = root.Source.Faults;
        Section? columns = faults.Try(() => root.Table("columns"));
        columns?.Allow("id", "x", "y", "lon", "lat", "residents", "waste", "fixed_cost", "capacity", "existing");
        double? Setting(string key) => faults.Try(() => root.Number(key, 0));
        (double? rate, double? maxHaul, double? separation, double? radius) = (
            Setting("transport_cost"),
            Setting("max_haul"),
            Setting("min_separation"),
            Setting("impact_radius")
        );
        int? maxSites = faults.Try(() => root.Whole("max_sites", 1));
        (Question question, double increase) = faults.Try(() => ReadQuestion(root));
        PlaceTable? Places(string key, string example) =>
            faults.Try(() => new PlaceTable(root.Path(key) ?? throw root.Missing(key, $"{key} = \"{example}\""), columns, faults));
        PlaceTable? users = Places("users", "towns.csv"),
            sites = Places("candidates", "sites.csv");
        double[]? capacities = sites?.Amounts("capacity", double.PositiveInfinity);
        double[]? fixedCosts = faults.Try(() =>
            sites is null
                ? null
                : sites.Amounts("fixed_cost") ?? throw sites.Lacks("fixed_cost", "Add it, or name your own under [columns].")
        );
        double[]? residents = faults.Try(() =>
            users is null || (radius is null && !root.Has("waste_per_resident"))
                ? null
                : users.Amounts("residents") ?? throw users.Lacks("residents", "Add it, or name your own under [columns].")
        );
        double[]? waste = faults.Try(() =>
            users is null ? null : ReadWaste(root, users, residents, isNeeded: rate is not null || capacities is not null)
        );
        int[]? existing = sites?.Existing(levels: 1)[0];
        PlaceTable.CheckOwnNames(columns, faults, users, sites);
        if (columns?.Has("capacity") == true && sites?.Has("capacity") == false)
            faults.Add(sites.Lacks(TextFile.Quote(columns.Text("capacity")), "Correct the name under [columns]."));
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

        (string[] userIds, string[] siteIds) = (users!.Places.Ids, sites!.Places.Ids);
        if ((long)userIds.Length * siteIds.Length > MostPairs || siteIds.Length > MostCandidates)
            throw root.Error(
                "candidates",
                $"{userIds.Length:N0} users and {siteIds.Length:N0} candidates are too many.",
                $"The limits are {MostCandidates:N0} candidates and {MostPairs:N0} pairs. Merge small users, or drop candidates."
            );
        Distances? distances = (rate ?? maxHaul ?? radius) is null
            ? null
            : faults.Try(() => Distances.Of(users, sites, root.Path("distances")));
        PairTable? given = faults.Try(() => root.Path("assignment_costs") is { } costs ? PairReader.Read(costs, users, sites) : null);
        faults.ThrowIfAny();
        foreach (
            string slip in sites
                .Misspelt("capacity", "every site can take any load")
                .Union(sites.Misspelt("existing", "no site is taken to be open already"))
                .Union(users.MisspeltPlaces())
                .Union(sites.MisspeltPlaces())
        )
            warn(slip);
        if (distances?.ShortRadiusWarning(root, "impact_radius") is { } tooShort)
            warn(tooShort);
        if (distances?.UnitWarning(Math.Max(radius ?? 0, separation ?? 0)) is { } doubt)
            warn(doubt);
        int[][]? clashes = separation is { } least ? Separation.Clashes(root, users, sites, distances?.Travel, least) : null;
        Headcounts? people = residents is null ? null : new Headcounts(residents);
        double[] limits = [.. new[] { maxHaul, radius }.OfType<double>()];
        Amount[] rates = [.. waste!.Select(amount => Amount.Of(amount) * Amount.Of(rate ?? 0))];

        Candidate Build(int site)
        {
            double[] away = [.. userIds.Select((_, user) => distances?.Between(user, site, limits) ?? 0)];
            double Carriage(double distance, int user) =>
                rates[user] * Amount.Of(distance) is { IsRough: false } exact ? exact.Value : waste![user] * rate!.Value * distance;
            double Haul(double distance, int user) =>
                distance > maxHaul
                    ? double.PositiveInfinity
                    : given?[user, site] ?? (double.IsFinite(distance) ? Carriage(distance, user) : distance);
            double impact = people?.Total(user => away[user] < radius) ?? 0;
            return new Candidate(
                fixedCosts![site],
                capacities?[site] ?? double.PositiveInfinity,
                impact,
                existing!.Contains(site),
                [.. away.Select(Haul)],
                clashes?[site] ?? []
            );
        }

        var problem = new UndesirableProblem(
            [.. siteIds.Select((_, site) => Build(site))],
            waste!,
            maxSites ?? siteIds.Length,
            question,
            increase
        );
        CheckSizes(root, problem);
        return new UndesirableStudy(
            problem,
            new UndesirableContext(
                distances ?? new Distances(users.Places, sites.Places, null),
                distances is not null,
                radius,
                [.. users.Notes.Union(sites.Notes)],
                Provenance.Of(root.Source)
            )
        );
    }

    // Amounts that are all huge or all tiny are a slip of units, and the outputs keep six decimals.
    private static void CheckSizes(Section root, UndesirableProblem problem)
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
            root.Source.Faults.Add(root.Error(key, $"no {what} is above {most:G3}, which is too small to compare.", "Use a smaller unit."));
    }

    private static (Question Question, double Increase) ReadQuestion(Section root) =>
        (root.Percentage("max_cost_increase"), root.Percentage("max_impact_increase")) switch
        {
            (null, null) => (Question.WholeFront, 0),
            (not null, not null) => throw root.Error(
                "max_impact_increase",
                "this is the mirror of max_cost_increase, and both are given.",
                "Keep one."
            ),
            _ when !root.Has("impact_radius") => throw root.Missing(
                "impact_radius",
                "impact_radius = 160. Without it no plan has an impact to trade against its cost"
            ),
            ({ } share, _) => (Question.CostIncrease, (double)share),
            (_, { } share) => (Question.ImpactIncrease, (double)share),
        };

    private static double[] ReadWaste(Section root, PlaceTable users, double[]? residents, bool isNeeded)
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
}
