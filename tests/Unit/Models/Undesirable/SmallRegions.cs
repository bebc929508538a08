using Siting.SearchCore.Models.Undesirable;

namespace Siting.Tests.Unit.Models.Undesirable;

/// <summary>Random problems that are small enough to list every plan of. Their numbers are exact in binary.</summary>
internal static class SmallRegions
{
    public static UndesirableProblem Draw(int seed)
    {
        var random = new Random(seed);
        bool isCapped = seed % 2 == 0,
            hasTies = random.Next(3) == 0,
            isSparse = random.Next(3) == 0;
        (int sites, int users) = isCapped ? (random.Next(1, 6), random.Next(1, 8)) : (random.Next(1, 11), random.Next(1, 14));
        double unit = random.GetItems([1, 1, 0.25, 1.0 / 1024], 1)[0],
            clashing = random.Next(3) * 0.15;
        double Amount(int most) => unit * (hasTies ? random.Next(3) : random.Next(most));
        double[] waste = [.. Enumerable.Range(0, users).Select(_ => Amount(20))];
        (int A, int B)[] clashes =
        [
            .. Enumerable
                .Range(0, sites)
                .SelectMany(a => Enumerable.Range(0, a).Select(b => (a, b)))
                .Where(_ => random.NextDouble() < clashing),
        ];
        Candidate[] candidates =
        [
            .. Enumerable
                .Range(0, sites)
                .Select(site => new Candidate(
                    Amount(60),
                    isCapped && random.Next(8) > 0
                        ? unit * Math.Ceiling(waste.Sum() / unit * (0.15 + (0.6 * random.NextDouble())))
                        : double.PositiveInfinity,
                    Amount(100),
                    random.Next(15) == 0,
                    [.. waste.Select(_ => isSparse && random.Next(4) == 0 ? double.PositiveInfinity : Amount(100))],
                    [.. clashes.Where(pair => pair.A == site || pair.B == site).Select(pair => pair.A + pair.B - site)]
                )),
        ];
        return new UndesirableProblem(candidates, waste, random.Next(3) == 0 ? random.Next(1, sites + 1) : sites);
    }

    /// <summary>The cheapest plan of each allowed set of sites.</summary>
    public static List<(double Cost, double Impact, WastePlan Plan)> Plans(UndesirableProblem problem)
    {
        List<(double, double, WastePlan)> plans = [];
        Candidate[] sites = problem.Candidates;
        for (int set = 1; set < 1 << sites.Length; set++)
        {
            int[] open = [.. Enumerable.Range(0, sites.Length).Where(site => ((set >> site) & 1) == 1)];
            if (
                open.Length > problem.MaxSites
                || sites.Where((site, at) => open.Contains(at) ? site.Clashes.Any(open.Contains) : site.IsExisting).Any()
            )
                continue;
            (double cost, int[] goes) = Send(problem, open, 0, [.. sites.Select(site => site.Capacity)]);
            if (double.IsFinite(cost))
                plans.Add(
                    (cost + open.Sum(site => sites[site].FixedCost), open.Sum(site => sites[site].Impact), new WastePlan(open, goes))
                );
        }

        return plans;
    }

    public static List<(double Cost, double Impact, WastePlan Plan)> Front(UndesirableProblem problem)
    {
        List<(double Cost, double Impact, WastePlan Plan)> front = [];
        foreach (var plan in Plans(problem).OrderBy(plan => (plan.Cost, plan.Impact)))
        {
            if (front.Count == 0 || plan.Impact < front[^1].Impact)
                front.Add(plan);
        }

        return front;
    }

    private static (double Cost, int[] Goes) Send(UndesirableProblem problem, int[] open, int user, double[] room)
    {
        if (user == problem.Waste.Length)
            return (0, []);
        (double Cost, int[] Goes) best = (double.PositiveInfinity, null);
        foreach (int site in problem.HasCapacities ? open : [open.MinBy(site => problem.Candidates[site].Hauls[user])])
        {
            if (room[site] < problem.Waste[user])
                continue;
            room[site] -= problem.Waste[user];
            (double rest, int[] goes) = Send(problem, open, user + 1, room);
            room[site] += problem.Waste[user];
            if (rest + problem.Candidates[site].Hauls[user] < best.Cost)
                best = (rest + problem.Candidates[site].Hauls[user], [site, .. goes]);
        }

        return best;
    }
}
