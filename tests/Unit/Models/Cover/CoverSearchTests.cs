using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.Seed.Local;
using Siting.Studies.Problems;
using Siting.Tests.Support;
using Siting.Tests.Unit.Engine;

namespace Siting.Tests.Unit.Models.Cover;

public class CoverSearchTests
{
    private static readonly Lazy<double[]> Optima = new(() =>
        [.. Enumerable.Range(0, 1000).Select(seed => SmallCovers.Plans(SmallCovers.Draw(seed, CoverMethod.Auto)).Max(plan => plan.Covered))]
    );

    public static IEnumerable<object[]> Settings =>
        from method in Enum.GetValues<CoverMethod>()
        from restarts in Enum.GetValues<RestartMode>()
        from threads in new[] { 1, 3 }
        select new object[] { method, restarts, threads };

    [Theory]
    [MemberData(nameof(Settings))]
    internal async Task Solve_SmallProblems_AgreesWithEnumeration(CoverMethod method, RestartMode restarts, int threads)
    {
        using var solver = new LocalSolver(threads);
        for (int seed = 0; seed < Optima.Value.Length; seed++)
        {
            Outcome outcome = (await solver.SolveAsync(SmallCovers.Draw(seed, method), new SearchRules(Restarts: restarts))).Outcome;
            Assert.True(
                outcome.Status == SolveStatus.Optimal && Math.Abs(outcome.Best.Objective + Optima.Value[seed]) < 1e-5,
                $"Seed {seed}: {outcome.Best?.Objective}, not {Optima.Value[seed]}"
            );
        }
    }

    [Theory]
    [InlineData(CoverMethod.Auto)]
    [InlineData(CoverMethod.Paper)]
    internal void Bounds_OnTheWayToAnOptimum_NeverPassIt(CoverMethod method)
    {
        for (int seed = 0; seed < 500; seed++)
        {
            CoverProblem problem = SmallCovers.Draw(seed, method);
            double optimum = Optima.Value[seed];
            int[] optimal = [.. SmallCovers.Plans(problem).Where(plan => plan.Covered > optimum - 1e-9).Select(plan => plan.Plan)];
            ISearch search = problem.NextSearch([]);
            foreach (double margin in new[] { Descent.LeastMargin(search, -optimum), search.Precision.Step + 1 + (0.1 * optimum) })
                Descent.Follow(
                    search,
                    -optimum,
                    margin - optimum,
                    branch => optimal.Any(plan => SmallCovers.Holds(problem, branch.Decisions, plan)),
                    $"Seed {seed}"
                );
        }
    }

    // Sets with no geometry leave wide gaps, so these need real trees. The two methods share no bound or branching.
    [Fact]
    public async Task Solve_ProblemsWithDeepTrees_BothMethodsAgree()
    {
        using var solver = new LocalSolver(2);
        long branches = 0;
        for (int seed = 0; seed < 12; seed++)
        {
            Outcome own = (await solver.SolveAsync(SmallCovers.Scattered(seed, CoverMethod.Auto))).Outcome;
            Assert.Equal(
                (await solver.SolveAsync(SmallCovers.Scattered(seed, CoverMethod.Paper))).Outcome.Best.Objective,
                own.Best.Objective
            );
            branches += own.Tally.Branches;
        }

        Assert.True(branches > 100, $"{branches} branches");
    }

    [Theory]
    [InlineData(CoverMethod.Auto)]
    [InlineData(CoverMethod.Paper)]
    internal void Restart_AfterAnImprovement_BranchesFirstOnItsChoices(CoverMethod method)
    {
        int guided = 0,
            byChance = 0,
            trials = 0;
        for (int seed = 0; seed < 20; seed++)
        {
            var search = (CoverSearch)SmallCovers.Scattered(seed, method).NextSearch([]);
            int[] others = [.. Enumerable.Range(0, 18)];
            new Random(seed).Shuffle(others);
            Solution better = search.Value(new CoverPlan([.. others[..4].Order()], [.. others[4..7].Order()]).Encode());
            int? FirstOpened(RestartMode restarts)
            {
                var subtree = new Subtree(
                    search,
                    search.CreateBrancher(),
                    search.Root,
                    new Stubborn(),
                    new SearchRules(Restarts: restarts),
                    long.MaxValue
                );
                subtree.Learn(Stubborn.Marked(better));
                for (int step = 0; step < 2; step++)
                    subtree.Step();
                SubtreeReport report = subtree.TakeReport();
                Assert.Equal(restarts == RestartMode.Always ? 1 : 0, report.Done.Restarts);
                return CoverBranch.Decode(report.Open[^1].Decisions).Open is [var first, ..] ? first : null;
            }

            trials++;
            guided += FirstOpened(RestartMode.Always) is { } first && search.FacilitiesOf(better).Contains(first) ? 1 : 0;
            byChance += FirstOpened(RestartMode.Never) is { } other && search.FacilitiesOf(better).Contains(other) ? 1 : 0;
        }

        // The default passes over a choice that its relaxation leaves no doubt about.
        Assert.InRange(guided, method == CoverMethod.Paper ? trials : trials - 2, trials);
        Assert.InRange(byChance, 0, trials / 2);
    }

    [Fact]
    public void Expand_WhenAnotherThreadsPlanClosesTheBranchAtAnyMoment_EndsCleanly()
    {
        var search = new CoverSearch(SmallCovers.Scattered(1, CoverMethod.Auto));
        IBrancher brancher = search.CreateBrancher();
        var branch = new Branch(CoverBranch.None(search.Problem).Freeing(search.Matrix.Facilities).Encode(), search.Matrix.ObjectiveOffset);
        var first = new Visit(search, new Stubborn(), _ => { }, () => { });
        first.Begin(branch, null, null);
        brancher.Expand(branch, first);
        (Branch child, IWarmStart warmStart) = first.Children[0];

        Incumbent unbeatable = new Stubborn(new Solution(-1e6, new CoverPlan([0, 1, 2, 3], [0, 1, 2]).Encode()));
        int interrupted = 0;
        for (long moment = 0; moment < 6 * Visit.EffortBetweenPulses; moment += 3000)
        {
            Visit visit = null;
            long pulses = moment / Visit.EffortBetweenPulses;
            visit = new Visit(search, new Stubborn(), _ => { }, () => visit.Adopt(pulses-- > 0 ? visit.Incumbent : unbeatable));
            visit.Spend(moment % Visit.EffortBetweenPulses);
            visit.Begin(child, warmStart, null);
            brancher.Expand(child, visit);
            interrupted += visit.IsClosed ? 1 : 0;
        }

        Assert.True(interrupted > 300, $"{interrupted} expansions were interrupted");
    }

    [Fact]
    public void Study_ThroughItsCodecs_DescribesAPlanAlike()
    {
        IStudy study = ProblemFile.Read(Tools.Example("clinics"));
        IStudy copy = ModelCatalog.BuiltIn.Restore("cover", study.Problem.Encode(), study.EncodeContext());
        Solution plan = copy.Problem.NextSearch([]).Value(new CoverPlan([.. Enumerable.Range(10, 14)], [5, 6, 7]).Encode());
        var outcome = new Outcome(SolveStatus.Stopped, new Conclusion([plan], 0), [], default);
        Assert.Equal(
            study.Present(outcome).Summary.Describe().Select(line => line.Text),
            copy.Present(outcome).Summary.Describe().Select(line => line.Text)
        );
    }

    // Takes only the one solution that the test marks, so that the model's own heuristics cannot take over the lead.
    private sealed class Stubborn(Solution held = null) : Incumbent
    {
        public override IReadOnlyList<Solution> Solutions => held is null ? [] : [held];

        public override double Cutoff => held?.Score ?? double.PositiveInfinity;

        public static Solution Marked(Solution solution) => new Mark(solution.Score, solution.Choices);

        public override Incumbent Merge(Solution solution) => solution is Mark ? new Stubborn(solution) : this;

        public override bool Beats(Incumbent earlier) => Cutoff < earlier.Cutoff;

        private sealed record Mark(double Objective, byte[] Choices) : Solution(Objective, Choices);
    }
}
