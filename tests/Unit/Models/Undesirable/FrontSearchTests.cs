using Siting.Bench.Simulation;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Undesirable;
using Siting.Seed.Local;
using Siting.Tests.Support;
using Siting.Tests.Unit.Engine;

namespace Siting.Tests.Unit.Models.Undesirable;

public class FrontSearchTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    public async Task TheWholeFront_AgreesWithEnumeration(int threads)
    {
        using var solver = new LocalSolver(threads);
        (int infeasible, int points) = (0, 0);
        for (int seed = 0; seed < 1000; seed++)
        {
            UndesirableProblem problem = SmallRegions.Draw(seed);
            var front = SmallRegions.Front(problem);
            Outcome outcome = (
                await solver.SolveAsync(problem.Model.Decode(problem.Encode()), new SearchRules(Restarts: (RestartMode)(seed % 3)))
            ).Outcome;
            Assert.Equal(
                (seed, front.Count == 0 ? SolveStatus.Infeasible : SolveStatus.Optimal, Show(front)),
                (seed, outcome.Status, Show(outcome))
            );
            (infeasible, points) = (infeasible + (front.Count == 0 ? 1 : 0), points + front.Count);
        }

        Assert.True(infeasible > 50 && points > 2000, $"{infeasible} infeasible problems and {points} points are too few.");
    }

    // On one thread the count of branches repeats exactly.
    [Fact]
    public async Task ALargeCostThatEveryPlanPays_HardlyChangesTheSearch()
    {
        using var solver = new LocalSolver(1);
        async Task<Outcome> Solve(double sunk)
        {
            var random = new Random(3);
            double[] waste = [.. Enumerable.Range(0, 30).Select(_ => (double)random.Next(20, 200))];
            Candidate Site(int at) =>
                new(
                    random.Next(400, 1200) + (at == 0 ? sunk : 0),
                    Math.Round(waste.Sum() / 3),
                    random.Next(100, 900),
                    at == 0,
                    [.. waste.Select(_ => (double)random.Next(2000))],
                    []
                );
            return (await solver.SolveAsync(new UndesirableProblem([.. Enumerable.Range(0, 14).Select(Site)], waste, 14))).Outcome;
        }

        (Outcome plain, Outcome burdened) = (await Solve(0), await Solve(3e10));
        Assert.Equal(
            plain.Answer.Solutions.Cast<ValuedPlan>().Select(plan => plan.Cost + 3e10),
            burdened.Answer.Solutions.Cast<ValuedPlan>().Select(plan => plan.Cost)
        );
        Assert.InRange(burdened.Tally.Branches, 1, 3 * plain.Tally.Branches);
    }

    [Theory]
    [InlineData(-50)]
    [InlineData(-80)]
    public async Task TheWholeFront_InATinyUnitOfMoney_IsTheSame(int powerOfTwo)
    {
        using var solver = new LocalSolver(1);
        double unit = Math.ScaleB(1, powerOfTwo);
        for (int seed = 0; seed < 150; seed++)
        {
            UndesirableProblem problem = SmallRegions.Draw(seed);
            Candidate[] tiny =
            [
                .. problem.Candidates.Select(site =>
                    site with
                    {
                        FixedCost = site.FixedCost * unit,
                        Hauls = [.. site.Hauls.Select(haul => haul * unit)],
                    }
                ),
            ];
            Outcome outcome = (await solver.SolveAsync(new UndesirableProblem(tiny, problem.Waste, problem.MaxSites))).Outcome;
            Assert.Equal(
                SmallRegions.Front(problem).Select(plan => plan.Cost),
                outcome.Answer.Solutions.Cast<ValuedPlan>().Select(plan => Math.Round(plan.Cost / unit * 1024) / 1024)
            );
        }
    }

    [Fact]
    public async Task TheRelaxedQuestions_AgreeWithEnumeration()
    {
        using var solver = new LocalSolver(2);
        for (int seed = 0; seed < 600; seed++)
        {
            bool limitsCost = seed % 4 < 2;
            UndesirableProblem problem = SmallRegions.Draw(seed) with
            {
                Question = limitsCost ? Question.CostIncrease : Question.ImpactIncrease,
                Increase = seed % 5 * 0.25,
            };
            var front = SmallRegions.Front(problem);
            if (!limitsCost)
                front.Reverse();
            var wanted = front
                .Where(plan =>
                    limitsCost
                        ? plan.Cost <= front[0].Cost * (1 + problem.Increase)
                        : plan.Impact <= front[0].Impact * (1 + problem.Increase)
                )
                .TakeLast(1)
                .ToList();
            Outcome outcome = (await solver.SolveAsync(problem)).Outcome;
            Assert.Equal((seed, Show(wanted)), (seed, Show(outcome)));
            if (wanted is [var plan])
                Assert.Equal(limitsCost ? plan.Impact : plan.Cost, outcome.Bound, 1e-9);
        }
    }

    // In binary, 15% above 100 is just below 115. Beside a million, a third is counted as a little more than it is.
    [Theory]
    [InlineData(100, 115, 0.15, false, 20)]
    [InlineData(1 / 3.0, 1000, 0, false, 30)]
    [InlineData(1 / 3.0, 1000, 2, true, 30)]
    public async Task APlanAtTheVeryLimitOfImpact_IsNotLostToRounding(
        double least,
        double next,
        double increase,
        bool limitsCost,
        double cost
    )
    {
        static Candidate Site(double fixedCost, double impact) => new(fixedCost, double.PositiveInfinity, impact, false, [0], []);
        var problem = new UndesirableProblem(
            [Site(30, least), Site(20, next), Site(10, 1_000_000)],
            [1],
            1,
            limitsCost ? Question.CostIncrease : Question.ImpactIncrease,
            increase
        );
        using var solver = new LocalSolver(1);
        Outcome outcome = (await solver.SolveAsync(problem)).Outcome;
        Assert.Equal((SolveStatus.Optimal, cost), (outcome.Status, ((ValuedPlan)outcome.Best).Cost));
    }

    [Fact]
    public void NoBoundOrFixing_CutsOffAnEfficientPlan()
    {
        for (int seed = 0; seed < 1000; seed++)
        {
            UndesirableProblem problem = SmallRegions.Draw(seed);
            var search = new PlanSearch(problem, Aim.Front);
            var front = SmallRegions.Front(problem);
            ValuedPlan[] valued = [.. front.Select(point => (ValuedPlan)search.Value(point.Plan.Encode(problem.HasCapacities)))];
            for (int at = 0; at < front.Count; at++)
            {
                // The other points are known, and in this one's place stands one that is only just worse.
                (ValuedPlan plan, WastePlan choices) = (valued[at], front[at].Plan);
                double worse = plan.CostScore + (search.Precision.IsExact(plan.CostScore) ? 1 : 1e-4);
                var nearly = (PlanFront)
                    new PlanFront([.. valued.Where(other => other != plan)]).Merge(plan with { CostScore = worse, Score = worse });
                Descent.Follow(
                    search,
                    plan.CostScore,
                    nearly,
                    branch => Holds(search, branch, choices, plan.Units),
                    found => Matches(found, plan),
                    $"Seed {seed}, point {at}"
                );
            }
        }
    }

    [Fact]
    public async Task WithAGap_EachCostBoundIsTrue()
    {
        using var solver = new LocalSolver(1);
        int unproved = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            UndesirableProblem problem = SmallRegions.Draw(seed);
            var front = SmallRegions.Front(problem);
            Outcome outcome = (await solver.SolveAsync(problem, new SearchRules(Gap: 0.4))).Outcome;
            unproved += outcome.Status == SolveStatus.WithinGap ? 1 : 0;
            foreach ((FrontProof proof, ValuedPlan plan) in FrontProof.Of(outcome).Zip(outcome.Answer.Solutions.Cast<ValuedPlan>()))
            {
                var rival = front.First(point => point.Impact <= plan.Impact);
                Assert.InRange(proof.CostBound, (0.6 * plan.Cost) - 1e-9, rival.Cost + 1e-9);
                Assert.True(!proof.IsEfficient || Show([rival]) == Show([(plan.Cost, plan.Impact, null)]), $"Seed {seed}");
                var next = outcome.Answer.Solutions.Cast<ValuedPlan>().FirstOrDefault(other => other.Impact < plan.Impact);
                bool isMissing = front.Exists(point =>
                    point.Impact < plan.Impact && (next is null || (point.Impact >= next.Impact && point.Cost < next.Cost))
                );
                Assert.False(proof.NothingMissingAfter && isMissing, $"Seed {seed}");
            }
        }

        Assert.True(unproved > 20, $"Only {unproved} runs left a gap.");
    }

    [Fact]
    public void Storms_NeverLoseAPointOfTheFront()
    {
        for (int seed = 0; seed < 200; seed++)
        {
            UndesirableProblem problem = SmallRegions.Draw(seed);
            var front = SmallRegions.Front(problem);
            var schedule = new FaultSchedule(seed, problem);
            schedule.Cluster.Slowdown = 20_000;
            Outcome outcome = schedule.Run(job => front.TrueForAll(point => IsSafe(job.Ledger, point.Plan)) ? null : "A point is lost.")[0];
            Assert.Equal((seed, Show(front)), (seed, Show(outcome)));
        }
    }

    [Fact]
    public void Merge_InAnyOrder_GivesOneFront()
    {
        ValuedPlan[] plans =
        [
            .. new (int Cost, int Impact)[] { (1, 9), (2, 9), (2, 5), (2, 7), (2, 5), (4, 1), (3, 5), (6, 1) }.Select(
                (plan, at) => new ValuedPlan(plan.Cost, [(byte)at], plan.Cost, plan.Impact, plan.Cost, plan.Impact) { Tolerances = default }
            ),
        ];
        for (int seed = 0; seed < 50; seed++)
        {
            new Random(seed).Shuffle(plans);
            Assert.Equal(
                [
                    [0],
                    [2],
                    [5],
                ],
                plans.Concat(plans).Aggregate((Incumbent)new PlanFront([]), (front, plan) => front.Merge(plan)).Choices()
            );
        }
    }

    private static bool Matches(Solution found, ValuedPlan plan) =>
        found is ValuedPlan other && other.Cost <= plan.Cost && other.Units <= plan.Units;

    private static bool IsSafe(Ledger ledger, WastePlan choices)
    {
        var search = (PlanSearch)ledger.Search;
        var plan = (ValuedPlan)search.Value(choices.Encode(search.Region.HasCapacities));
        return ledger.Incumbent.Solutions.Any(found => Matches(found, plan))
            || ledger.OpenBranches.Any(branch => branch.Bound <= plan.CostScore && Holds(search, branch, choices, plan.Units));
    }

    internal static bool Holds(PlanSearch search, Branch branch, WastePlan plan, long units)
    {
        var decided = PlanBranch.Decode(branch, search.Region.Sites.Length);
        return units >= decided.Least
            && units <= decided.Most
            && decided
                .Sites.Select((status, site) => status == SiteState.Free || (status == SiteState.Open) == plan.Open.Contains(site))
                .All(agrees => agrees)
            && !plan.Assignment.Where((site, user) => decided.IsBarred(Array.IndexOf(plan.Open, site), user, plan.Assignment.Length)).Any();
    }

    private static string Show(IEnumerable<(double Cost, double Impact, WastePlan Plan)> front) =>
        string.Join(" ", front.Select(point => $"{point.Cost:0.0000000}/{point.Impact:0.0000000}"));

    private static string Show(Outcome outcome) =>
        Show(outcome.Answer.Solutions.Cast<ValuedPlan>().Select(plan => (plan.Cost, plan.Impact, (WastePlan)null)));
}
