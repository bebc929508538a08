using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Access;
using Siting.SearchCore.Models.Cover;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Models.Undesirable;
using Siting.Tests.Unit.Models.Access;
using Siting.Tests.Unit.Models.Cover;
using Siting.Tests.Unit.Models.Site;
using Siting.Tests.Unit.Models.Undesirable;

namespace Siting.Tests.Unit.Certificates;

/// <summary>Seeded problems with every rule and question that can be certified, and small changes to them.</summary>
internal static class SmallProblems
{
    public static TheoryData<string> Models => ["site", "cover", "access", "undesirable"];

    public static IProblem Draw(string model, int seed)
    {
        var random = new Random(~seed);
        return model switch
        {
            "site" => Ruled(SmallSites.Draw(seed), random),
            "cover" => Asked(
                seed % 4 == 0 ? SmallCovers.Scattered(seed, CoverMethod.Auto, 11, 3, 2) : SmallCovers.Draw(seed, CoverMethod.Auto),
                random
            ),
            "access" => new SmallAccess(
                seed,
                random.Next(2) == 0 ? AccessGoal.Total : AccessGoal.Worst,
                hasCurve: random.Next(4) == 0
            ).Problem,
            _ => Asked(SmallRegions.Draw(seed), random),
        };
    }

    /// <summary>One number or one pair changes, most often in favour of some solution.</summary>
    public static IProblem Change(IProblem problem, Random random)
    {
        T[] With<T>(T[] items, Func<T, T> change) =>
            random.Next(Math.Max(1, items.Length)) is var chosen ? [.. items.Select((item, at) => at == chosen ? change(item) : item)] : [];
        double Less(double value) => double.IsFinite(value) ? Math.Floor(value * random.NextDouble()) : random.Next(5);
        switch (problem)
        {
            case SiteProblem site:
                return random.Next(8) switch
                {
                    0 => site with { Shape = new(site.Shape.MinCells, site.Shape.MaxCells, Less(site.Shape.Compactness)) },
                    1 => site with
                    {
                        Rules = site.Rules with
                        {
                            Totals = With(site.Rules.Totals, total => total with { Most = total.Most + 3, Least = total.Least - 3 }),
                        },
                    },
                    _ => site with { Costs = With(site.Costs, cost => double.IsFinite(cost) ? cost - random.Next(1, 40) : 0) },
                };
            case CoverProblem cover:
                int[] More(int[] some) => [.. some.Append(random.Next(cover.CandidateCount)).Distinct().Order()];
                DemandPoint Changed(DemandPoint point) =>
                    random.Next(3) switch
                    {
                        0 => point with { Weight = Math.Ceiling(point.Weight + 1) * random.Next(2, 9) },
                        1 => point with { Level1 = More(point.Level1) },
                        _ => point with { Level2 = point.Level2 is null ? null : More(point.Level2) },
                    };
                return Copy(
                    cover,
                    With([.. cover.Demand], Changed),
                    cover.Target,
                    cover.Budget is { } budget ? budget with { Costs = With(budget.Costs, Less) } : null,
                    cover.HasCurve,
                    cover.Required,
                    cover.Barred
                );
            case AccessProblem { Trips: var trips } access:
                double[][] table = With(
                    [
                        .. Enumerable
                            .Range(0, trips.Points)
                            .Select(point => Enumerable.Range(0, trips.Candidates).Select(to => trips.Between(point, to)).ToArray()),
                    ],
                    row => With(row, Less)
                );
                var changed = new TripTable(
                    trips.Candidates,
                    [.. table.Select(row => Enumerable.Range(0, row.Length).Where(to => double.IsFinite(row[to])).ToArray())],
                    [.. table.Select(row => Array.FindAll(row, double.IsFinite))]
                );
                return new AccessProblem(changed, access.Weights, access.Fallbacks, access.Count, access.Goal)
                {
                    HasCurve = access.HasCurve,
                };
            default:
                var waste = (UndesirableProblem)problem;
                return waste with
                {
                    Candidates = With(waste.Candidates, site => random.Next(4) switch
                        {
                            0 => site with { FixedCost = Less(site.FixedCost) },
                            1 => site with { Capacity = 2 * site.Capacity },
                            2 when waste.CountedOnce is [] => site with { Impact = Less(site.Impact) },
                            _ => site with { Hauls = With(site.Hauls, Less) },
                        })
                };
        }
    }

    private static SiteProblem Ruled(SiteProblem site, Random random)
    {
        int size = site.Shape.MinCells;
        return site with
        {
            Factors =
            [
                [.. site.Costs.Select(_ => (double)random.Next(10))],
            ],
            Listing = new BestOf(random.Next(5) == 0 ? 3 : 1),
            Rules = new()
            {
                Totals = random.Next(5) switch
                {
                    0 => [new TotalRule(0, Most: 4 * size)],
                    1 => [new TotalRule(0, 5 * size, 6 * size)],
                    _ => [],
                },
                MustInclude = random.Next(8) == 0 ? [random.Next(site.Costs.Length)] : [],
                Cutoff = random.Next(10) == 0 ? 20 * size : double.PositiveInfinity,
            },
        };
    }

    private static CoverProblem Asked(CoverProblem cover, Random random)
    {
        int question = random.Next(5),
            last = cover.CandidateCount - 1;
        bool decides =
            question != 1
            && cover is { Existing: { Level1: [], Level2: [] }, Level1Count: > 0 }
            && Math.Max(cover.Level1Count, cover.Level2Count) < last
            && random.Next(3) == 0;
        Budget budget =
            question == 1
                ? new(random.Next(3, 15), [.. Enumerable.Range(0, 2 * cover.CandidateCount).Select(_ => (double)random.Next(1, 7))])
                : null;
        return Copy(
            cover,
            [.. cover.Demand],
            question == 0 ? random.Next(1, 9) / 10.0 : null,
            budget,
            question == 2 && cover.Level1Count > 0,
            decides ? new([0], []) : CoverPlan.None,
            decides ? [last] : []
        );
    }

    private static CoverProblem Copy(
        CoverProblem cover,
        DemandPoint[] demand,
        double? target,
        Budget budget,
        bool hasCurve,
        CoverPlan required,
        int[] barred
    ) =>
        new(demand, cover.CandidateCount, cover.Level1Count, cover.Level2Count, cover.Existing)
        {
            Target = target,
            Budget = budget,
            HasCurve = hasCurve,
            Required = required,
            Barred = barred,
        };

    private static UndesirableProblem Asked(UndesirableProblem waste, Random random)
    {
        SharedResidents[] shared =
            waste.Candidates.Length > 2 && random.Next(3) == 0 ? [new(random.Next(40), [0, 1]), new(random.Next(40), [0, 1, 2])] : [];
        return waste with
        {
            Candidates =
            [
                .. waste.Candidates.Select(
                    (site, at) =>
                        site with
                        {
                            Impact = site.Impact + shared.Where(people => people.Sites.Contains(at)).Sum(people => people.Residents),
                        }
                ),
            ],
            CountedOnce = shared,
            Question = random.GetItems([Question.WholeFront, Question.WholeFront, Question.CostIncrease, Question.ImpactIncrease], 1)[0],
            Increase = 0.25,
        };
    }
}
