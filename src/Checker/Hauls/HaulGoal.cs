using System.Collections;

namespace Siting.Checker.Hauls;

internal enum HaulStep
{
    SplitSite,
    SplitHaul,
    Prices,
}

/// <summary>The plans with at most so many sites and so much impact that agree with some decisions.</summary>
internal sealed record HaulGoal(Int128 Claim, Network Network, int MostSites, long MostImpact, State[] Sites) : Goal(Claim)
{
    public const int Unsettled = -1;

    /// <summary>The hauls that its plans do not use. Null if there are none.</summary>
    public BitArray? Barred { get; init; }

    /// <summary>For each user that has one haul left, its place among that user's hauls.</summary>
    public int[] Settled { get; private init; } = [];

    /// <summary>What those users leave of each site's capacity.</summary>
    public long[] Rooms { get; private init; } = [];

    public override long SizeBeside(Goal other) => (9L * Sites.Length) + (4L * Settled.Length) + (Barred?.Length / 8 ?? 0);

    public override Goal[] Step(Reader proof) =>
        (HaulStep)proof.Between(0, (int)HaulStep.Prices) switch
        {
            HaulStep.SplitSite => SplitSite(proof.Below(Sites.Length)),
            HaulStep.SplitHaul => SplitHaul(Network.Users[proof.Below(Settled.Length)], proof.Below(Sites.Length)),
            _ => HaulBound.Of(this, proof),
        };

    /// <summary>Whether a user that is not settled could take one of its hauls.</summary>
    public bool Allows(User user, int haul) =>
        Sites[user.Sites[haul]] != State.Out && Barred?[user.First + haul] != true && user.Waste <= Rooms[user.Sites[haul]];

    public HaulGoal Barring(IEnumerable<int> hauls)
    {
        BitArray? barred = null;
        foreach (int haul in hauls)
            (barred ??= Barred is null ? new(Network.Hauls) : new(Barred))[haul] = true;
        return this with { Barred = barred ?? Barred };
    }

    /// <summary>Draws what follows from the rules alone, until nothing more does. Empty if no plan is left.</summary>
    public Goal[] Narrowed()
    {
        HaulGoal next = this with
        {
            Sites = [.. Sites],
            Settled = [.. Network.Users.Select(_ => Unsettled)],
            Rooms = [.. Network.Sites.Select(site => site.Capacity)],
        };
        for (bool hasSettled = true; hasSettled;)
        {
            if (Claim <= 0 || !next.CloseSites() || !next.Settle(out hasSettled))
                return [];
        }

        return [next];
    }

    private Goal[] SplitSite(int site) =>
        [
            .. (this with { Sites = Fix(Sites, State.In, site) }).Narrowed(),
            .. (this with { Sites = Fix(Sites, State.Out, site) }).Narrowed(),
        ];

    // The user goes to that site, or elsewhere.
    private Goal[] SplitHaul(User user, int site)
    {
        Goal[] Without(bool isThere) =>
            Barring(Enumerable.Range(user.First, user.Sites.Length).Where(haul => user.Sites[haul - user.First] == site == isThere))
                .Narrowed();
        return [.. Without(isThere: false), .. Without(isThere: true)];
    }

    // A site stays closed if it clashes with an open one, or would pass the count or the impact. False if the open ones do.
    private bool CloseSites()
    {
        (int open, long impact) = (Sites.AsSpan().Count(State.In), Network.ImpactOf(site => Sites[site] == State.In));
        long[] added = [.. Network.Sites.Select(site => site.Impact)];
        foreach (Overlap overlap in Network.Overlaps.Where(overlap => overlap.Sites.All(site => Sites[site] != State.In)))
            Array.ForEach(overlap.Sites, site => added[site] += overlap.People);
        for (int site = 0; site < Sites.Length; site++)
        {
            bool clashes = Array.Exists(Network.Sites[site].Clashes, other => Sites[other] == State.In);
            if (Sites[site] == State.In && clashes)
                return false;
            if (Sites[site] == State.Free && (clashes || open == MostSites || impact + added[site] > MostImpact))
                Sites[site] = State.Out;
        }

        return open <= MostSites && impact <= MostImpact;
    }

    // A user with one haul left takes it, so its site is open and has less room. False if one has none.
    private bool Settle(out bool hasSettled)
    {
        hasSettled = false;
        foreach ((int at, User user) in Network.Users.Index())
        {
            (int options, int last) = (Settled[at] == Unsettled ? 0 : 2, 0);
            for (int haul = 0; haul < user.Sites.Length && options < 2; haul++)
                (options, last) = Allows(user, haul) ? (options + 1, haul) : (options, last);
            if (options == 0)
                return false;
            if (options == 1)
                (Settled[at], Sites[user.Sites[last]], Rooms[user.Sites[last]], hasSettled) = (
                    last,
                    State.In,
                    Rooms[user.Sites[last]] - user.Waste,
                    true
                );
        }

        return true;
    }
}
