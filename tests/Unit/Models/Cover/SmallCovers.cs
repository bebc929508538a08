using System.Numerics;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.Tests.Unit.Engine;

namespace Siting.Tests.Unit.Models.Cover;

/// <summary>Random problems of a few candidates, and their plans by plain enumeration.</summary>
internal static class SmallCovers
{
    public static CoverProblem Draw(int seed, CoverMethod method)
    {
        var random = new Random(seed);
        int count = random.Next(2, 11);
        bool hasLevel2 = random.Next(4) > 0,
            isPlanar = random.Next(2) == 0;
        Vector2[] places = [.. Enumerable.Range(0, count).Select(_ => new Vector2(random.NextSingle(), random.NextSingle()))];
        (double a, double b, double c) = (
            0.15 + (0.25 * random.NextDouble()),
            0.1 + (0.35 * random.NextDouble()),
            0.2 + (0.4 * random.NextDouble())
        );
        Func<double> weight = random.Next(4) switch
        {
            0 => () => 1,
            1 => () => random.NextDouble() * 9,
            2 => () => random.Next(4) / 4.0,
            _ => () => random.Next(1000),
        };
        DemandPoint[] demand =
        [
            .. Enumerable
                .Range(0, random.Next(1, 60))
                .Select(_ =>
                {
                    var at = new Vector2(random.NextSingle(), random.NextSingle());
                    int[] Within(double radius) =>
                        [
                            .. Enumerable
                                .Range(0, count)
                                .Where(place => (isPlanar ? Vector2.Distance(at, places[place]) : random.NextDouble()) <= radius),
                        ];
                    return new DemandPoint(weight(), Within(a), Within(b), hasLevel2 ? Within(c) : null);
                }),
        ];
        int[] Some() => [.. Enumerable.Range(0, count).Where(_ => seed % 3 == 0 && random.Next(8) == 0)];
        var existing = new CoverPlan(Some(), Some());
        return new CoverProblem(
            demand,
            count,
            Math.Min(random.Next(5), count - existing.Level1.Length),
            hasLevel2 ? Math.Min(random.Next(4), count - existing.Level2.Length) : 0,
            existing,
            method
        );
    }

    /// <summary>Sets with no geometry, which leave wide gaps.</summary>
    public static CoverProblem Scattered(int seed, CoverMethod method, int candidates = 18, int level1 = 4, int level2 = 3)
    {
        var random = new Random(seed);
        int[] Some(double share) => [.. Enumerable.Range(0, candidates).Where(_ => random.NextDouble() < share)];
        DemandPoint[] demand =
        [
            .. Enumerable.Range(0, 80).Select(_ => new DemandPoint(random.Next(1, 50), Some(0.15), Some(0.05), Some(0.3))),
        ];
        return new CoverProblem(demand, candidates, level1, level2, null, method);
    }

    /// <summary>Every plan with no more than the counts, as bits: level 1 facilities, then level 2.</summary>
    public static IEnumerable<(int Plan, double Covered)> Plans(CoverProblem problem)
    {
        int count = problem.CandidateCount,
            existing = Bits(problem.Existing.Level1) | (Bits(problem.Existing.Level2) << count);
        int[] Subsets(int most, int[] taken) =>
            [.. Enumerable.Range(0, 1 << count).Where(bits => int.PopCount(bits) <= most && (bits & Bits(taken)) == 0)];
        (int Basic, int? Hospital, double Weight)[] points =
        [
            .. problem.Demand.Select(point =>
                (
                    Bits(point.Level1) | (Bits(point.Level1FromLevel2) << count),
                    point.Level2 is null ? (int?)null : Bits(point.Level2) << count,
                    point.Weight
                )
            ),
        ];
        int[] highs = Subsets(problem.Level2Count, problem.Existing.Level2);
        foreach (
            int plan in Subsets(problem.Level1Count, problem.Existing.Level1).SelectMany(low => highs.Select(high => low | (high << count)))
        )
        {
            double covered = 0;
            foreach ((int basic, int? hospital, double weight) in points)
                covered += (basic & (plan | existing)) != 0 && (hospital & (plan | existing)) != 0 ? weight : 0;
            yield return (plan, covered);
        }
    }

    /// <summary>Checks every bound on the way to an optimum, against a close incumbent and a poor one.</summary>
    public static void FollowOptimum(CoverSearch search, string context, Func<IWarmStart, byte[]> handOver = null)
    {
        (int Plan, double Covered)[] plans = [.. Plans(search.Problem)];
        double optimum = plans.Max(plan => plan.Covered);
        int[] optimal = [.. plans.Where(plan => plan.Covered == optimum).Select(plan => plan.Plan)];
        foreach (double margin in new[] { 1, Math.Round(0.05 * optimum) })
            Descent.Follow(
                search,
                -optimum,
                margin - optimum,
                branch => optimal.Any(plan => Holds(search.Problem, branch.Decisions, plan)),
                context,
                handOver
            );
    }

    public static bool Holds(CoverProblem problem, byte[] decisions, int plan)
    {
        var branch = CoverBranch.Decode(decisions);
        int count = problem.CandidateCount,
            open = Bits(branch.Open);
        int Meeting(int need) =>
            problem.Demand[need / 2] is var point && need % 2 == 1
                ? Bits(point.Level2) << count
                : Bits(point.Level1) | (Bits(point.Level1FromLevel2) << count);
        return (plan & open) == open && (plan & ~open & ~(int)branch.Free[0]) == 0 && branch.Met.All(need => (Meeting(need) & plan) != 0);
    }

    private static int Bits(int[] members) => members.Sum(member => 1 << member);
}
