using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;

namespace Siting.Tests.Unit.Models.Cover;

public class CoverHeuristicsTests
{
    [Fact]
    public void Annealer_KeepsTheCounts_AndKnowsWhatItsPlanCovers()
    {
        int improved = 0;
        for (int seed = 0; seed < 200; seed++)
        {
            var search = new CoverSearch(seed < 10 ? PlanarCovers.Draw(seed) : SmallCovers.Draw(seed, CoverMethod.Auto));
            var random = new Random(seed);
            int[] start = AnyColumns(search.Matrix, random);

            HeuristicPlan plan = new Annealer(search.Bits, new MoveSampler(search.Matrix, search.CoreColumns)).Run(
                start,
                new Cooling(0.1, 0.01, 20),
                random,
                _ => { }
            );

            Assert.Equal(start.Select(search.Matrix.LevelOf), plan.Columns.Distinct().Select(search.Matrix.LevelOf));
            double covered = -search.Precision.Objective(search.Matrix.ScoreOf([]) - plan.Covered);
            Assert.Equal(Covered(search, plan.Columns), covered, 1e-6);
            Assert.InRange(covered, Covered(search, start) - 1e-6, double.MaxValue);
            improved += covered > Covered(search, start) + 1e-6 ? 1 : 0;
        }

        Assert.True(improved > 50, $"{improved} were improved");
    }

    [Fact]
    public void Cross_OfTwoPlans_TakesFromBoth_AndNothingElse()
    {
        CoverMatrix matrix = new CoverSearch(PlanarCovers.Draw(0)).Matrix;
        var random = new Random(1);
        int[] one = AnyColumns(matrix, random),
            other = AnyColumns(matrix, random);
        var pool = new PlanPool(matrix, new Districts(matrix));
        pool.Add(new HeuristicPlan(one, 1), _ => { });
        pool.Add(new HeuristicPlan(other, 2), _ => { });

        int[][] crosses = [.. Enumerable.Range(0, 20).Select(_ => pool.Cross(random, _ => { }).Take(one.Length).ToArray())];

        Assert.All(crosses, cross => Assert.Equal(one.Length, cross.Intersect(one.Union(other)).Count()));
        Assert.InRange(crosses.Count(cross => cross.Except(one).Any() && cross.Except(other).Any()), 15, 20);
    }

    [Fact]
    public void Breeding_WithNoRelaxation_ReachesScipsOptimum()
    {
        for (int seed = 4; seed < 8; seed++)
        {
            var search = new CoverSearch(PlanarCovers.Draw(seed));
            Visit visit = null;
            visit = new Visit(search, search.EmptyIncumbent, found => visit.Adopt(visit.Incumbent.Merge(found)), () => { });
            visit.Begin(search.Root, null, null);
            var heuristics = new CoverHeuristics(search);
            IEnumerable<int>[] FruitlessDive(Random _)
            {
                visit.Spend(20_000_000);
                return [];
            }

            heuristics.FindFirst(visit);
            heuristics.Improve(FruitlessDive, visit);

            Assert.Equal(-PlanarCovers.SolveWithScip(search.Problem), visit.Incumbent.Best.Objective);
        }
    }

    private static int[] AnyColumns(CoverMatrix matrix, Random random)
    {
        int[] room = [.. matrix.Room];
        return
        [
            .. Enumerable
                .Range(0, matrix.Facilities.Length)
                .OrderBy(_ => random.Next())
                .Where(column => room[matrix.LevelOf(column)]-- > 0)
                .Order(),
        ];
    }

    private static double Covered(CoverSearch search, int[] columns)
    {
        CoverProblem problem = search.Problem;
        int[] facilities = [.. columns.Select(column => search.Matrix.Facilities[column])];
        bool HasLow(int at) => facilities.Contains(at) || problem.Existing.Level1.Contains(at);
        bool HasHigh(int at) => facilities.Contains(problem.CandidateCount + at) || problem.Existing.Level2.Contains(at);
        return problem
            .Demand.Where(point => (point.Level1.Any(HasLow) || point.Level1FromLevel2.Any(HasHigh)) && point.Level2?.Any(HasHigh) != false)
            .Sum(point => point.Weight);
    }
}
