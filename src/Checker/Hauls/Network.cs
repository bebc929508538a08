namespace Siting.Checker.Hauls;

/// <param name="Impact">Without the people that it shares with others.</param>
internal sealed record Facility(long Cost, long Capacity, long Impact, bool Exists, int[] Clashes);

/// <summary>The sites that a user may go to, with what each costs, the cheapest first.</summary>
/// <param name="First">Numbers its first haul among those of all users.</param>
internal sealed record User(long Waste, int First, int[] Sites, long[] Costs);

/// <summary>People who count once, if any of their sites is open.</summary>
internal sealed record Overlap(long People, int[] Sites);

/// <summary>
/// A plan opens sites, among them all that exist and no two that clash, and sends each user to one of them within its capacity. Its cost
/// is that of its sites and hauls, and its impact that of its sites and their overlaps. No number is negative.
/// </summary>
internal sealed class Network
{
    private const int MostItems = 1 << 26;

    public Network(Reader reader)
    {
        int sites = reader.Between(0, MostItems);
        Sites = Reader.Times(sites, () =>
            new Facility(reader.Number(0), reader.Number(0), reader.Number(0), reader.Flag(), reader.Set(sites))
        );
        Overlaps = reader.List(MostItems, () => new Overlap(reader.Number(0), reader.Set(sites)));
        Users = reader.List(MostItems, () =>
        {
            (long waste, int[] own) = (reader.Number(0), reader.Set(sites));
            long[] costs = Reader.Times(own.Length, () => reader.Number(0));
            Array.Sort(costs, own);
            Hauls += own.Length;
            return new User(waste, Hauls - own.Length, own, costs);
        });
        (AllWaste, AllImpact) = (Users.Sum(user => user.Waste), ImpactOf(_ => true));
        HasCapacities = Sites.Any(site => site.Capacity < AllWaste);
        Beyond = Sites
            .Select(site => site.Cost)
            .Concat(Users.Select(user => user.Costs.LastOrDefault()))
            .Aggregate(Int128.One, (sum, cost) => sum + cost);
    }

    public Facility[] Sites { get; }

    public Overlap[] Overlaps { get; }

    public User[] Users { get; }

    public int Hauls { get; private set; }

    public long AllWaste { get; }

    public long AllImpact { get; }

    public bool HasCapacities { get; }

    /// <summary>No plan costs as much.</summary>
    public Int128 Beyond { get; }

    public long ImpactOf(Func<int, bool> isOpen) =>
        Sites.Where((_, site) => isOpen(site)).Sum(site => site.Impact)
        + Overlaps.Where(overlap => overlap.Sites.Any(isOpen)).Sum(overlap => overlap.People);

    /// <summary>The plans with at most so many sites and so much impact.</summary>
    public Func<Goal[]> Root(Int128 claim, int mostSites, Int128 mostImpact) =>
        new HaulGoal(
            claim,
            this,
            mostSites,
            (long)Int128.Clamp(mostImpact, -1, AllImpact),
            [.. Sites.Select(site => site.Exists ? State.In : State.Free)]
        ).Narrowed;

    /// <summary>Checks a plan, and returns what each user's haul costs.</summary>
    /// <param name="goes">Each user's site. Null takes the cheapest.</param>
    public long[] HaulsOf(HashSet<int> open, int[]? goes, int mostSites)
    {
        ProofException.Unless(goes is null || goes.Length == Users.Length, "a plan does not send each user somewhere");
        (var loads, var hauls) = (new long[Sites.Length], new long[Users.Length]);
        foreach ((int at, User user) in Users.Index())
        {
            int haul = Array.FindIndex(user.Sites, site => open.Contains(site) && (goes is null || goes[at] == site));
            ProofException.Unless(haul >= 0, "a plan sends a user to no open site that it can reach");
            (loads[user.Sites[haul]], hauls[at]) = (loads[user.Sites[haul]] + user.Waste, user.Costs[haul]);
        }

        ProofException.Unless(
            open.Count <= mostSites
                && Sites
                    .Index()
                    .All(site =>
                        open.Contains(site.Index)
                            ? loads[site.Index] <= site.Item.Capacity && !site.Item.Clashes.Any(open.Contains)
                            : !site.Item.Exists
                    ),
            "a plan breaks a rule"
        );
        return hauls;
    }

    public Int128 CostOf(HashSet<int> open, long[] hauls) =>
        open.Select(site => Sites[site].Cost).Concat(hauls).Aggregate(Int128.Zero, (sum, cost) => sum + cost);
}
