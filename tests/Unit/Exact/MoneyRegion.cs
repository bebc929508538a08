using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Exact;

/// <summary>Each site stands on the user of its number, whose residents alone are its impact.</summary>
internal sealed record MoneyRegion((decimal Residents, decimal Waste)[] Users, (decimal Fixed, decimal? Capacity, decimal[] Hauls)[] Sites)
    : MoneyProblem
{
    private const decimal Barrier = 1e15m;

    /// <summary>"cost" or "impact" for a relaxed question.</summary>
    public string Limited { get; init; }

    public decimal Percent { get; init; }

    public static MoneyRegion Draw(int seed, decimal step)
    {
        var random = new Random(seed);
        bool isCapped = random.Next(2) == 0;
        (int sites, long most) = (random.Next(2, isCapped ? 5 : 8), (long)Math.Min(40_000_000_000_000, 1e12m / step));
        var region = Scatter(Money.Draw(random, step, most), Money.Draw(random, step, most), sites + random.Next(3), sites);
        for (int site = 0; isCapped && site < sites; site++)
            region.Sites[site].Capacity = Math.Max(
                step,
                region.Users.Where(_ => random.Next(3) > 0).Sum(user => user.Waste) - (step * random.Next(2))
            );
        if (random.Next(4) == 0)
            region.Sites[0].Hauls[0] = region.Sites[1].Hauls[1] = Barrier;
        return region with { Limited = Money.Pick(random, null, null, "cost", "impact"), Percent = Money.Pick(random, 0, 12.5m, 50, 100) };
    }

    public static MoneyRegion Scatter(Money costs, Money people, int users, int sites) =>
        new(
            [.. Enumerable.Range(0, users).Select(_ => (people.Next(), people.Next() + people.Step))],
            [
                .. Enumerable
                    .Range(0, sites)
                    .Select(_ => (costs.Next(), (decimal?)null, Enumerable.Range(0, users).Select(_ => costs.Next()).ToArray())),
            ]
        );

    public override string Write(Scratch files)
    {
        files.Write(
            "users.csv",
            Table("id,x,y,residents,waste", Users.Select((user, at) => new object[] { $"u{at}", 1000 * at, 0, user.Residents, user.Waste }))
        );
        files.Write(
            "sites.csv",
            Table(
                "id,x,y,fixed_cost,capacity",
                Sites.Select((site, at) => new object[] { $"s{at}", 1000 * at, 1, site.Fixed, site.Capacity })
            )
        );
        files.Write(
            "hauls.csv",
            Table(
                "from,to,cost",
                Sites.SelectMany((site, at) => site.Hauls.Select((haul, user) => new object[] { $"u{user}", $"s{at}", haul }))
            )
        );
        return "model = 'undesirable'\nusers = 'users.csv'\ncandidates = 'sites.csv'\nassignment_costs = 'hauls.csv'\nimpact_radius = 10\n"
            + (Limited is null ? "" : $"max_{Limited}_increase = '{Money.Text(Percent)}%'");
    }

    public override void Check(JsonNode result)
    {
        List<(decimal Cost, decimal Impact)> front = [];
        foreach (var plan in Plans([]).Select(goes => Value([.. goes.Distinct()], goes)).Order())
        {
            if (front.Count == 0 || plan.Impact < front[^1].Impact)
                front.Add(plan);
        }

        decimal share = 1 + (Percent / 100);
        if (Limited is not null && front.Count > 0)
            front =
            [
                Limited == "cost"
                    ? front.FindLast(plan => plan.Cost <= share * front[0].Cost)
                    : front.Find(plan => plan.Impact <= share * front[^1].Impact),
            ];

        // A plan that cannot avoid a barrier may be beyond exact arithmetic.
        if (front.Exists(plan => plan.Cost >= Barrier))
        {
            Assert.Equal(front.Where(plan => plan.Cost < Barrier), Values(result).Where(plan => plan.Cost < Barrier));
            return;
        }

        Assert.Equal(front, Values(result));
        Assert.Equal(0, (double)result["tolerance"]);
        Assert.Equal(
            front.Select(plan => (Money.Nearest(plan.Cost), Money.Nearest(plan.Impact))),
            result["solutions"].AsArray().Select(plan => ((double)plan["cost"], (double)plan["impact"]))
        );
    }

    public (decimal Cost, decimal Impact)[] Values(JsonNode result) =>
        [
            .. result["solutions"]
                .AsArray()
                .Select(plan =>
                    Value(Numbers(plan["open"]), [.. plan["assignment"].AsObject().Select(haul => int.Parse(((string)haul.Value)[1..]))])
                ),
        ];

    private (decimal Cost, decimal Impact) Value(int[] open, int[] goes) =>
        (
            open.Sum(site => Sites[site].Fixed) + goes.Select((site, user) => Sites[site].Hauls[user]).Sum(),
            open.Sum(site => Users[site].Residents)
        );

    private IEnumerable<int[]> Plans(int[] first) => Sites[0].Capacity is null ? CheapestOfEachSet() : Packings(first);

    private IEnumerable<int[]> CheapestOfEachSet() =>
        from set in Enumerable.Range(1, (1 << Sites.Length) - 1)
        let open = Enumerable.Range(0, Sites.Length).Where(site => ((set >> site) & 1) == 1)
        select Users.Select((_, user) => open.MinBy(site => Sites[site].Hauls[user])).ToArray();

    private IEnumerable<int[]> Packings(int[] first)
    {
        bool Fits(int[] goes) => goes.Select((to, user) => to == goes[^1] ? Users[user].Waste : 0).Sum() <= Sites[goes[^1]].Capacity;
        return first.Length == Users.Length ? [first] : Sites.Select(int[] (_, site) => [.. first, site]).Where(Fits).SelectMany(Packings);
    }
}
