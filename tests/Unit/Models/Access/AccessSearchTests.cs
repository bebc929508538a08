using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Access;
using Siting.Seed.Local;
using Siting.Tests.Support;
using Siting.Tests.Unit.Engine;

namespace Siting.Tests.Unit.Models.Access;

public sealed class AccessSearchTests
{
    private static readonly int Problems = int.Parse(Environment.GetEnvironmentVariable("SITING_EXACT_PROBLEMS") ?? "150");

    [Theory]
    [InlineData("Total")]
    [InlineData("Worst")]
    public async Task EveryCountOfACurve_AgreesWithEnumeration(string goal)
    {
        using var solver = new LocalSolver(1);
        for (int seed = 0; seed < Problems; seed++)
        {
            var small = new SmallAccess(seed, Enum.Parse<AccessGoal>(goal), hasCurve: seed % 11 > 3);
            var problem = (AccessProblem)AccessProblem.AccessModel.Decode(small.Problem.Encode());
            Outcome outcome = (await solver.SolveAsync(problem)).Outcome;
            Assert.Equal((seed, small.Plans(problem.Count) is [] ? SolveStatus.Infeasible : SolveStatus.Optimal), (seed, outcome.Status));
            IReadOnlyList<CurvePoint> curve = problem.Curve(outcome.Stages);
            Assert.Equal(problem.HasCurve ? problem.Count : 1, curve.Count);
            foreach (CurvePoint point in curve)
            {
                double best = small.Plans(point.Count) is [var first, ..] ? first.Objective : double.PositiveInfinity;
                Assert.Equal(
                    (seed, best, best, true, 0),
                    (seed, point.Best?.Objective ?? double.PositiveInfinity, point.Bound, point.IsProved, point.Best?.Tolerance ?? 0)
                );
            }
        }
    }

    // The heuristics offer the optimum early, so the second and third best are followed too, under a cutoff just above each.
    [Fact]
    public void TheMediansBounds_NeverCutOffAPlanThatWouldImprove()
    {
        int branches = 0;
        for (int seed = 0; seed < Problems; seed++)
        {
            var small = new SmallAccess(seed, AccessGoal.Total);
            (int[] Plan, double Objective)[] plans = small.Plans(small.Problem.Count);
            foreach ((int[] plan, _) in plans.Take(3))
            {
                var search = new MedianSearch(small.Problem, plan.Length, plans[^1].Plan);
                Solution solution = search.Value(new AccessChoices(plan, []).Encode());
                bool Holds(Branch branch) =>
                    MedianBranch.Decode(branch.Decisions) is var (open, free)
                    && open.All(plan.Contains)
                    && plan.Except(open).All(free.Contains);
                branches += Descent.FollowByAStep(search, solution, Holds, $"Seed {seed}");
            }
        }

        Assert.InRange(branches, 4 * Problems, int.MaxValue);
    }

    [Fact]
    public async Task ARadius_IsRuledOutJustWhenNoPlanKeepsIt()
    {
        using var solver = new LocalSolver(1);
        for (int seed = 0; seed < Problems / 2; seed++)
        {
            var small = new SmallAccess(seed, AccessGoal.Worst);
            if (small.Plans(small.Problem.Count) is not [var (_, worst), ..])
                continue;
            async Task<bool> IsKept(double radius) =>
                (
                    await solver.SolveAsync(
                        new OneSearch(
                            new SampleCover(
                                small.Problem,
                                small.Problem.Count,
                                [.. Enumerable.Range(0, small.Problem.Trips.Points)],
                                radius
                            )
                        )
                    )
                )
                    .Outcome
                    .Best
                    is { Score: 0 };
            Assert.Equal((seed, true, false), (seed, await IsKept(worst), await IsKept(Math.BitDecrement(worst))));
        }
    }

    [Theory]
    [InlineData("Total")]
    [InlineData("Worst")]
    public async Task AJobThatIsCutAfterAnySearch_HasATrueBound_AndCarriesOn(string goal)
    {
        using var solver = new LocalSolver(1);
        for (int seed = 0; seed < 30; seed++)
        {
            var small = new SmallAccess(seed, Enum.Parse<AccessGoal>(goal), hasCurve: true);
            Outcome whole = (await solver.SolveAsync(small.Problem)).Outcome;
            for (int done = 1; done < whole.Stages.Count; done++)
            {
                ISearch next = Job.Replay(small.Problem, whole.Stages.Take(done).Select(stage => stage.Incumbent.Choices()));
                Assert.Equal(whole.Stages[done].Incumbent.Choices(), Incumbent.Of(next, whole.Stages[done].Incumbent.Choices()).Choices());
                Stage[] cut = [.. whole.Stages.Take(done), new Stage(next.EmptyIncumbent, 0, false)];
                Assert.All(small.Problem.Curve(cut), point =>
                    Assert.All(small.Plans(point.Count).Take(1), best =>
                        Assert.InRange(best.Objective, point.Bound, point.IsProved ? point.Bound : double.MaxValue)
                    )
                );
            }
        }
    }

    private sealed class OneSearch(ISearch search) : IProblem
    {
        public IModel Model => AccessProblem.AccessModel;

        public byte[] Encode() => [];

        public ISearch NextSearch(IReadOnlyList<Incumbent> finished) => finished.Count == 0 ? search : null;
    }
}
