namespace Siting.Checker.Hauls;

/// <summary>
/// The Lagrangian bound. Each user pays a price, and each site that takes it gives that back, which changes no plan's cost. The limits
/// are priced too. Each site then takes the users that pay more than their haul, as far as it has room, and opens if that is worth it or
/// its room is needed.
/// </summary>
internal static class HaulBound
{
    public static Goal[] Of(HaulGoal goal, Reader proof)
    {
        (Network network, int exponent) = (goal.Network, proof.Exponent());
        Int128[] prices = Reader.Times(network.Users.Length, () => proof.Price(exponent)),
            worth = [.. network.Sites.Select(site => Fixed.Of(site.Cost))];
        Int128 paid = PriceLimits(goal, proof, exponent, worth) + TakeUsers(goal, prices, worth);
        Int128? RoomIf(State[] sites) => Cheapest(network, sites, worth) is { } least ? Fixed.Room(goal.Claim, paid + least) : null;
        (int[] tried, Int128 room) = (proof.Set(worth.Length), RoomIf(goal.Sites) ?? -1);
        if (room < 0)
            return [];

        // Even if no room were needed, a free site that goes against its worth would add that much.
        Int128 plain = Fixed.Room(
            goal.Claim,
            worth.Where((own, site) => Opens(goal.Sites[site], own)).Aggregate(paid, (sum, own) => sum + own)
        );
        bool Closes(int site, State value) =>
            (worth[site] > 0 == (value == State.In) && Int128.Abs(worth[site]) > plain)
            || (tried.Contains(site) && !(RoomIf([.. goal.Sites[..site], value, .. goal.Sites[(site + 1)..]]) >= 0));
        State Decide(State state, int site) =>
            state != State.Free ? state
            : Closes(site, State.In) ? State.Out
            : Closes(site, State.Out) ? State.In
            : State.Free;

        // A site that takes a user who pays less than the haul loses the difference. Only with capacities is that worth noting.
        IEnumerable<int> dear =
            from at in Enumerable.Range(0, network.HasCapacities ? prices.Length : 0)
            where goal.Settled[at] == HaulGoal.Unsettled
            from haul in network.Users[at].Costs.Index()
            where Fixed.Of(haul.Item) - prices[at] > room
            select network.Users[at].First + haul.Index;
        return (goal.Barring(dear) with { Sites = [.. goal.Sites.Select(Decide)] }).Narrowed();
    }

    private static bool Opens(State state, Int128 worth) => state == State.In || (state == State.Free && worth <= 0);

    // Open sites are charged for the count, the impact and each group that clashes, and what those limits allow is refunded.
    private static Int128 PriceLimits(HaulGoal goal, Reader proof, int exponent, Int128[] worth)
    {
        (Network network, Int128 each, Rate impact) = (goal.Network, proof.Price(exponent), proof.Rate());
        Int128 sum = -(each * goal.MostSites) - impact.Refund(goal.MostImpact);
        for (int site = 0; site < worth.Length; site++)
            worth[site] += each + impact.Charge(network.Sites[site].Impact);
        for (int groups = proof.Between(0, 1 << 20); groups > 0; groups--)
        {
            (Int128 price, int[] group) = (proof.Price(exponent), proof.Set(worth.Length));
            ProofException.Unless(
                group.All(site => !group.Except([site, .. network.Sites[site].Clashes]).Any()),
                "sites of a group do not clash"
            );
            Array.ForEach(group, site => worth[site] += price);
            sum -= price;
        }

        // People of an overlap are affected whenever one of their sites is open. So it may be charged what they are then paid.
        foreach (Overlap overlap in network.Overlaps)
        {
            Int128 net = impact.Charge(overlap.People);
            foreach ((int site, Int128 price) in overlap.Sites.Zip(Reader.Times(overlap.Sites.Length, () => proof.Price(exponent))))
                (worth[site], net) = (worth[site] + price, net - price);
            sum += overlap.Sites.Any(site => goal.Sites[site] == State.In) ? net : Int128.Min(0, net);
        }

        return sum;
    }

    // Returns what the users pay. One that is settled pays its haul.
    private static Int128 TakeUsers(HaulGoal goal, Int128[] prices, Int128[] worth)
    {
        (Int128 paid, List<Item>?[] taken) = (0, new List<Item>?[worth.Length]);
        foreach ((int at, User user) in goal.Network.Users.Index())
        {
            bool isSettled = goal.Settled[at] != HaulGoal.Unsettled;
            paid += isSettled ? Fixed.Of(user.Costs[goal.Settled[at]]) : prices[at];
            for (
                int haul = 0;
                !isSettled && haul < user.Sites.Length && prices[at] - Fixed.Of(user.Costs[haul]) is var gain && gain > 0;
                haul++
            )
            {
                if (!goal.Allows(user, haul))
                    continue;
                worth[user.Sites[haul]] -= gain;
                if (goal.Network.HasCapacities)
                    (taken[user.Sites[haul]] ??= []).Add(new Item(gain, user.Waste));
            }
        }

        // A site that is overfull gives up the least gain that makes room.
        for (int site = 0; site < worth.Length; site++)
            worth[site] += taken[site] is { } users
                ? Knapsack.Cheapest(users, users.Sum(user => user.Weight) - goal.Rooms[site])!.Value
                : 0;
        return paid;
    }

    // The least worth of sites that have room for all the waste. Null if there are none.
    private static Int128? Cheapest(Network network, State[] sites, Int128[] worth)
    {
        (Int128 sum, long lacking, List<Item> spare) = (0, network.AllWaste, []);
        for (int site = 0; site < sites.Length; site++)
        {
            if (Opens(sites[site], worth[site]))
                (sum, lacking) = (sum + worth[site], Math.Max(0, lacking - network.Sites[site].Capacity));
            else if (sites[site] == State.Free)
                spare.Add(new Item(worth[site], network.Sites[site].Capacity));
        }

        return sum + Knapsack.Cheapest(spare, lacking);
    }
}
