using Siting.Checker;
using Siting.Checker.Hauls;

namespace Siting.Studies.Certificates;

/// <summary>The prices of a step on a network, in its units.</summary>
internal sealed record HaulPrices(double[] Users)
{
    public double Site { get; init; }

    public double Impact { get; init; }

    /// <summary>Of sites that all clash.</summary>
    public (double Price, int[] Sites)[] Groups { get; init; } = [];

    /// <summary>For each site of each overlap. Empty is all 0.</summary>
    public double[] Overlaps { get; init; } = [];

    /// <summary>The sites that the checker is to try both ways.</summary>
    public int[] Tried { get; init; } = [];
}

/// <summary>What the provers of access and of undesirable share.</summary>
internal static class HaulMoves
{
    public static int[] SitesIn(this HaulGoal goal, State state) =>
        [.. Enumerable.Range(0, goal.Sites.Length).Where(site => goal.Sites[site] == state)];

    public static Move SplitSite(this HaulGoal goal, int site) => Move.Of(goal, HaulStep.SplitSite, writer => writer.Number(site));

    /// <summary>Each user pays its cheapest haul. That is exact once the sites are decided, unless one is overfull.</summary>
    public static Move Nearest(this HaulGoal goal)
    {
        long Cheapest(User user) => user.Costs.Where((_, haul) => goal.Allows(user, haul)).FirstOrDefault();
        return Move.Of(goal, HaulStep.Prices, writer =>
        {
            writer.Exponent(1);
            writer.Numbers(goal.Network.Users.Select(Cheapest));
            WriteLimits(goal, new([]), writer);
        });
    }

    /// <inheritdoc cref="Move.Priced"/>
    public static Move Price(this HaulGoal goal, HaulPrices prices, double margin) =>
        Move.Priced(
            goal,
            HaulStep.Prices,
            margin,
            prices.Users.Length + prices.Overlaps.Length + goal.Sites.Length,
            prices.Users.Concat(prices.Groups.Select(group => group.Price)).Append(prices.Site).Append(1).Max(),
            (writer, grain) =>
            {
                writer.Exponent(grain);
                foreach (double price in prices.Users)
                    writer.Price(Math.Max(0, price));
                WriteLimits(goal, prices, writer);
            }
        );

    private static void WriteLimits(HaulGoal goal, HaulPrices prices, NumberWriter writer)
    {
        writer.Price(prices.Site);
        writer.Rate(prices.Impact);
        writer.List(prices.Groups, group =>
        {
            writer.Price(group.Price);
            writer.Set(group.Sites);
        });
        for (int at = 0, all = goal.Network.Overlaps.Sum(overlap => overlap.Sites.Length); at < all; at++)
            writer.Price(prices.Overlaps.ElementAtOrDefault(at));
        writer.Set(prices.Tried);
    }
}
