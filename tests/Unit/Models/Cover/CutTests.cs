using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;
using Siting.Seed.Local;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Models.Cover;

public class CutTests
{
    [Fact]
    public void Cut_OnAnyOddSetOfNeeds_HoldsForEveryPlan()
    {
        int metExactly = 0;
        for (int seed = 0; seed < 150; seed++)
        {
            CoverProblem problem = SmallCovers.Draw(seed, CoverMethod.Auto);
            var random = new Random(seed);
            CoverMatrix matrix = CoverMatrix.Of(new CoverScores(problem));
            ZeroHalfCut[] cuts = AnyCuts(matrix, random);
            foreach ((int plan, _) in SmallCovers.Plans(problem).Where(_ => random.Next(20) == 0))
            {
                bool IsOpen(int column) => ((plan >> matrix.Facilities[column]) & 1) == 1;
                bool IsMet(int row) => row < 0 || matrix.Needs[row].Columns.Any(IsOpen);
                bool IsOne(int variable) =>
                    variable - matrix.Facilities.Length is >= 0 and int row
                        ? !IsMet(row) && IsMet(matrix.Needs[row].Gate)
                        : IsOpen(variable);
                foreach (ZeroHalfCut cut in cuts)
                {
                    int sum = cut.Rows.SelectMany(matrix.VariablesOf).Concat(cut.OddVariables).Count(IsOne);
                    Assert.True(sum >= cut.Least, $"Seed {seed}, plan {plan}");
                    metExactly += sum == cut.Least ? 1 : 0;
                }
            }
        }

        Assert.True(metExactly > 1000, $"{metExactly} were met exactly");
    }

    // Prices that the solver has raised are the ones that a false cut would carry past the optimum.
    [Fact]
    public void Bound_WithAnyCutsMovedThroughPresolve_NeverPassesTheOptimum()
    {
        int priced = 0;
        for (int seed = 0; seed < 300; seed++)
        {
            CoverProblem problem = SmallCovers.Draw(seed, CoverMethod.Auto);
            var random = new Random(seed);
            var scores = new CoverScores(problem);
            CoverMatrix whole = CoverMatrix.Of(scores);
            CoverBranch branch = CoverBranch.Everything(problem).Barring(random.Next(2 * problem.CandidateCount));
            double optimum = SmallCovers
                .Plans(problem)
                .Where(plan => SmallCovers.Holds(problem, branch.Encode(), plan.Plan))
                .Max(plan => plan.Covered);
            CoverMatrix matrix = Presolve.Reduce(whole, branch, _ => { });
            Domain domain = new PresolvedBranch(matrix, branch).DomainOf(branch);
            var lanes = new BatchedPdhg(matrix);
            List<int> rows = [];
            ZeroHalfCut Mapped(ZeroHalfCut cut) => ZeroHalfCut.TryMap(cut.NamesIn(whole), matrix, rows) ? new(matrix, [.. rows]) : null;
            lanes.Load(Iterate.Cold(matrix).Adding([.. AnyCuts(whole, random).Select(Mapped).OfType<ZeroHalfCut>()]), domain);
            for (int period = 0; period < 3; period++)
            {
                lanes.RunPeriod(20, _ => { });
                Iterate iterate = lanes.Read(0);
                Assert.True(
                    scores.Precision.Objective(new LagrangianBound(matrix).Bound(iterate, domain)) <= 1e-9 - optimum,
                    $"Seed {seed}"
                );
                priced += Enumerable.Range(0, iterate.Cuts.Length).Count(cut => iterate.PriceOfCut(cut) > 0);
            }
        }

        Assert.True(priced > 100, $"{priced} cuts had a price");
    }

    // Two triangles of points, with a candidate on each side. Half of each candidate covers all six; three whole ones cover five.
    [Fact]
    public void Tighten_TwoTriangles_ProvesWhatTheRelaxationCannot()
    {
        DemandPoint[] demand =
        [
            .. Enumerable.Range(0, 6).Select(at => new DemandPoint(1, [.. new[] { at, (at / 3 * 3) + ((at + 1) % 3) }.Order()], [], null)),
        ];
        var search = new CoverSearch(new CoverProblem(demand, 6, 3, 0, null, CoverMethod.Auto));
        CoverBranch branch = CoverBranch.None(search.Problem).Freeing(search.Matrix.Facilities);
        var relaxation = new Relaxation(new PresolvedBranch(search.Matrix, branch), search.Cuts);
        var visit = new Visit(search, search.EmptyIncumbent, _ => { }, () => { });
        visit.Begin(search.Root, null, null);

        Iterate plain = relaxation.Solve(Iterate.Cold(search.Matrix), branch, false, visit);
        Assert.Equal(0, visit.Bound, 1e-3);
        relaxation.Tighten(plain, branch, Start.First, visit);
        Assert.InRange(visit.Bound, 0.8, 1);
    }

    [Fact]
    public void Bounds_WithCutsOnTheWayToAnOptimum_NeverPassIt()
    {
        int cuts = 0;
        for (int seed = 0; seed < 30; seed++)
        {
            var search = new CoverSearch(SmallCovers.Scattered(seed, CoverMethod.Auto, candidates: 13, level1: 3, level2: 2));
            SmallCovers.FollowOptimum(search, $"Seed {seed}");
            cuts += search.Cuts.Snapshot().Length;
        }

        Assert.True(cuts > 300, $"{cuts} cuts");
    }

    [Fact]
    public async Task Solve_PlanarProblems_AgreesWithScip()
    {
        using var solver = new LocalSolver(2);
        for (int seed = 0; seed < 4; seed++)
        {
            CoverProblem problem = PlanarCovers.Draw(seed);
            Outcome outcome = (await solver.SolveAsync(problem)).Outcome;
            Assert.Equal((SolveStatus.Optimal, -PlanarCovers.SolveWithScip(problem)), (outcome.Status, outcome.Best.Objective));
        }
    }

    private static ZeroHalfCut[] AnyCuts(CoverMatrix matrix, Random random) =>
        matrix.Needs.Length == 0
            ? []
            :
            [
                .. Enumerable
                    .Range(0, 40)
                    .Select(cut => new ZeroHalfCut(
                        matrix,
                        random.GetItems([.. Enumerable.Range(0, matrix.Needs.Length)], 3 + (cut % 2 * 2))
                    )),
            ];
}
