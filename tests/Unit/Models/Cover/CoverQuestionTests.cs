using System.Text.Json.Nodes;
using Siting.Library;
using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.Seed.Local;
using Siting.Studies.Results;
using Siting.Tests.Support;
using Siting.Tests.Unit.Engine;

namespace Siting.Tests.Unit.Models.Cover;

/// <summary>Targets, budgets and curves.</summary>
public sealed class CoverQuestionTests : InputTests
{
    private const string Towns = "model = 'cover'\ndemand = 'towns.csv'\n";
    private static readonly int Problems = int.Parse(Environment.GetEnvironmentVariable("SITING_EXACT_PROBLEMS") ?? "150");

    public CoverQuestionTests() => Files.Write("towns.csv", "id,x,y,weight,cost\nA,0,0,50,0.3\nB,10,0,30,0.1\nC,20,0,15,0.2\nD,30,0,5,0.2");

    [Fact]
    public async Task ABudget_BuysWhatEnumerationFinds()
    {
        using var solver = new LocalSolver(1);
        for (int seed = 0; seed < Problems; seed++)
        {
            var small = new Small(seed);
            Outcome outcome = (await solver.SolveAsync(CoverProblem.CoverModel.Decode(small.OnABudget().Encode()))).Outcome;
            Assert.Equal(
                (seed, SolveStatus.Optimal, -(double)small.Affordable().Max(small.Covered), 0),
                (seed, outcome.Status, outcome.Best.Objective, outcome.Tolerance)
            );
        }
    }

    [Fact]
    public void APlanThatMissesATargetByAHair_DoesNotCloseOneThatMeetsIt()
    {
        Files.Write("towns.csv", "id,x,y,weight\nA,0,0,189.39132855435614\nB,10,0,186.72952825555512\nC,20,0,8.982436119559366e-09");
        var problem = (CoverProblem)Read(Towns + "target = '100%'\n[level1]\nradius = 1").Problem;
        ISearch search = new TargetSequence(problem, []).Next();
        Solution nearMiss = new CoverSearch(problem.WithLevel1Count(2), null).Value(new CoverPlan([0, 1], []).Encode());
        Solution enough = search.Value(new CoverPlan([0, 1, 2], []).Encode());
        Assert.True(enough.Score < search.Precision.ClosingBound(search.EmptyIncumbent.Merge(nearMiss).Cutoff));
    }

    // Presolve may put an equal plan in the place of the one that is followed, so each branch is asked for its best.
    [Fact]
    public void TheBoundsOfABudget_NeverCutOffTheOptimum()
    {
        for (int seed = 0; seed < Problems; seed++)
        {
            var small = new Small(seed);
            var search = new CoverSearch(small.OnABudget());
            CoverPlan[] best = [.. small.Affordable().GroupBy(small.Covered).MaxBy(plans => plans.Key)];
            bool Holds(Branch branch) =>
                CoverBranch.Decode(branch.Decisions) is var decided
                && best.Any(plan =>
                    search.FacilitiesIn(plan) is var open
                    && decided.Open.All(open.Contains)
                    && open.Except(decided.Open).All(decided.IsFree)
                    && decided.Met.All(need =>
                        search.Problem.Services(plan)[need / 2] is var has && (need % 2 == 0 ? has.Level1 : has.Level2)
                    )
                );
            Descent.FollowByAStep(search, search.Value(best[0].Encode()), Holds, $"Seed {seed}");
        }
    }

    [Fact]
    public async Task ATarget_TakesAsFewAsEnumerationFinds()
    {
        using var solver = new LocalSolver(1);
        for (int seed = 0; seed < Problems; seed++)
        {
            var small = new Small(seed);
            decimal share = seed % 5 == 0 ? 1 : seed * 7 % 100 / 100m;
            CoverProblem problem = small.Problem(small.Room, small.Level2Count, (double)share);
            Outcome outcome = (await solver.SolveAsync(CoverProblem.CoverModel.Decode(problem.Encode()))).Outcome;
            CoverPlan[] plans = [.. small.Plans().Where(plan => plan.Level2.Length == small.Level2Count)];
            int? fewest = plans.Where(plan => small.Covered(plan) >= share * small.Total).Min(plan => (int?)plan.Level1.Length);
            Assert.Equal(
                (seed, true, fewest, fewest ?? double.PositiveInfinity),
                (seed, outcome.IsComplete, (int?)outcome.Best?.Objective, outcome.Bound)
            );
            Assert.True(
                small.Covered(CoverPlan.Of(outcome.Best ?? outcome.Stages[0].Incumbent.Best))
                    >= (fewest is null ? plans.Max(small.Covered) : share * small.Total)
            );
        }
    }

    [Fact]
    public async Task EveryCountOfACurve_AgreesWithEnumeration()
    {
        using var solver = new LocalSolver(1);
        for (int seed = 0; seed < Problems / 2; seed++)
        {
            var small = new Small(seed);
            CoverProblem problem = small.Problem(Math.Min(4, small.Room), small.Level2Count, hasCurve: true);
            double Best(int count) =>
                -(double)
                    small.Plans().Where(plan => (plan.Level1.Length, plan.Level2.Length) == (count, small.Level2Count)).Max(small.Covered);
            Assert.Equal(
                Enumerable.Range(1, problem.Level1Count).Reverse().Select(Best),
                problem.Curve((await solver.SolveAsync(problem)).Outcome.Stages).Select(point => point.Best.Objective)
            );
        }
    }

    [Theory]
    [InlineData("target = '80%'", 2, 80, "A B")]
    [InlineData("target = '80.01%'", 3, 95, "A B C")]
    [InlineData("target = '0%'", 0, 0, "")]
    [InlineData("budget = 0.6", 95, 95, "A B C")]
    [InlineData("budget = 0.59", 80, 80, "A B")]
    [InlineData("budget = 9\nlevel1.count = 1", 50, 50, "A")]
    public async Task AQuestion_HasTheAnswerWorkedOutByHand(string keys, double objective, double covered, string open)
    {
        Answer answer = await Problem.Parse($"{Towns}{keys}\nlevel1.radius = 0", Files.Root).SolveAsync();
        Assert.Equal(
            (Status.Optimal, objective, covered, open),
            (answer.Status, answer.Objective, answer.Covers[0].Covered, string.Join(' ', answer.Covers[0].Level1))
        );
        Assert.True(Schemas.Accepts("result", JsonNode.Parse(answer.Json)));
        Assert.Contains(answer.WriteTo(Files["out"]), path => path.EndsWith("report.html", StringComparison.Ordinal));
    }

    [Fact]
    public async Task ATargetThatCannotBeMet_SaysTheMost_AndWhatNothingReaches()
    {
        Files.Write("sites.csv", "id,x,y\nS,5,0");
        Says(
            (await Solve(Read($"{Towns}candidates = 'sites.csv'\ntarget = '90%'\nlevel1.radius = 5"))).Verdict(),
            "Proved impossible",
            "at most 80 (80.0%) of 100",
            "2 places: C (15) and D (5)"
        );
    }

    [Fact]
    public async Task ACurve_SaysWhatEachFacilityAdds()
    {
        Result result = await Deliver(Read($"{Towns}curve = true\nlevel1 = {{ count = 3, radius = 0 }}"));
        Assert.Equal(["1,50,50,1,50,A,", "2,80,80,1,30,A; B,", "3,95,95,1,15,A; B; C,"], File.ReadAllLines(Files["out/curve.csv"])[1..]);
        Assert.True(Schemas.Accepts("result", JsonNode.Parse(result.Json.Span)));
        Assert.Equal([50, 80, 95], result.Shown.Report.Overview().Picker.Choices.Select(choice => choice.Facts[1]));
    }

    [Theory]
    [InlineData("target = '96%'", "It covers 95 of 100, and the target is 96%.")]
    [InlineData("budget = 0.5", "It costs 0.6, and the budget is 0.5.")]
    public void TheEvaluator_HoldsAPlanToTheQuestion(string keys, string broken) =>
        Assert.Equal(
            [broken],
            Problem.Parse($"{Towns}{keys}\nlevel1.radius = 0", Files.Root).Evaluate(Files.Write("plan.txt", "A,B,C")).Single().Broken
        );

    [Theory]
    [InlineData("target = '90%'\nlevel1.count = 2", "Keep one of the two")]
    [InlineData("target = '90%'\nbudget = 2", "ask different questions")]
    [InlineData("target = '101%'", "at most")]
    [InlineData("target = 0.9", "a percentage in quotes")]
    [InlineData("budget = 2\nlevel2.radius = 3", "no level2_cost column")]
    [InlineData("budget = 2\nmethod = 'paper'", "has no target, budget or curve")]
    [InlineData("budget = 2\ncurve = true", "count is missing")]
    public void AQuestionWithoutAMeaning_IsRefusedByName(string keys, string message) =>
        Refused(() => Read($"{Towns}{keys}\nlevel1.radius = 0"), message);

    /// <summary>A seeded problem with ties, cents, points without weight or reach, existing facilities, and at times two levels.</summary>
    private sealed class Small
    {
        private readonly DemandPoint[] demand;
        private readonly CoverPlan existing;
        private readonly decimal[] costs;
        private readonly decimal budget;
        private readonly int candidates,
            most;
        private readonly bool hasTwoLevels;

        public Small(int seed)
        {
            var random = new Random(seed);
            hasTwoLevels = seed % 3 == 0;
            candidates = hasTwoLevels ? random.Next(2, 6) : random.Next(2, 12);
            int[] Some(double share) => [.. Enumerable.Range(0, candidates).Where(_ => random.NextDouble() < share)];
            demand =
            [
                .. Enumerable
                    .Range(0, random.Next(1, 30))
                    .Select(_ => new DemandPoint(
                        seed % 2 == 0 ? random.Next(3) : random.Next(9000) / 100.0,
                        Some(0.25),
                        hasTwoLevels ? Some(0.2) : [],
                        hasTwoLevels ? Some(0.6) : null
                    )),
            ];
            existing = new(seed % 4 == 1 ? [0] : [], hasTwoLevels && seed % 4 == 2 ? [1] : []);
            costs =
            [
                .. Enumerable.Range(0, 2 * candidates).Select(_ => seed % 5 < 2 ? random.Next(4) / 10m : random.Next(100, 900) / 100m),
            ];
            (budget, most) = (costs.Take(random.Next(5)).Sum(), seed % 7 < 2 ? Math.Min(2, Room) : Room);
        }

        public int Room => candidates - existing.Level1.Length;

        public int Level2Count => hasTwoLevels ? 1 : 0;

        public decimal Total => demand.Sum(point => (decimal)point.Weight);

        public CoverProblem Problem(int level1, int level2, double? target = null, bool hasCurve = false) =>
            new(demand, candidates, level1, level2, existing) { Target = target, HasCurve = hasCurve };

        public CoverProblem OnABudget() =>
            new(demand, candidates, most, hasTwoLevels ? candidates - existing.Level2.Length : 0, existing)
            {
                Budget = new((double)budget, [.. costs.Select(cost => (double)cost)]),
            };

        public IEnumerable<CoverPlan> Plans() =>
            from low in Subsets(existing.Level1)
            from high in hasTwoLevels
                ? Subsets(existing.Level2)
                :
                [
                    [],
                ]
            select new CoverPlan(low, high);

        public IEnumerable<CoverPlan> Affordable() =>
            Plans()
                .Where(plan =>
                    plan.Level1.Length <= most && plan.Level1.Sum(at => costs[at]) + plan.Level2.Sum(at => costs[candidates + at]) <= budget
                );

        public decimal Covered(CoverPlan plan)
        {
            (int[] low, int[] high) = ([.. plan.Level1, .. existing.Level1], [.. plan.Level2, .. existing.Level2]);
            return demand
                .Where(point =>
                    (point.Level1.Any(low.Contains) || point.Level1FromLevel2.Any(high.Contains))
                    && point.Level2?.Any(high.Contains) != false
                )
                .Sum(point => (decimal)point.Weight);
        }

        private IEnumerable<int[]> Subsets(int[] without) =>
            Enumerable
                .Range(0, 1 << candidates)
                .Select(mask => Enumerable.Range(0, candidates).Where(at => ((mask >> at) & 1) == 1).ToArray())
                .Where(subset => !subset.Any(without.Contains));
    }
}
