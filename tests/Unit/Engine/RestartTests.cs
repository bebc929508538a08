using Siting.SearchCore.Engine;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

public class RestartTests
{
    [Theory]
    [InlineData(RestartMode.Auto, 1_000, true)]
    [InlineData(RestartMode.Auto, 1_000_000_000, false)]
    [InlineData(RestartMode.Always, 1_000_000_000, true)]
    internal void ALoneBranch_FollowsABetterSolution_UnlessAutoFindsBranchesCostly(RestartMode mode, long effort, bool isGuided)
    {
        var (problem, chain) = (Knapsack.Draw(1, 20), new Chain(effort));
        var subtree = new Subtree(problem, chain, problem.Root, BestSolutions.One, new SearchRules(Restarts: mode), long.MaxValue);
        subtree.Learn(problem.Value(new byte[20]));
        subtree.Step();
        subtree.Step();
        Assert.Equal([false, isGuided], chain.HadGuide);
    }

    [Theory]
    [InlineData(RestartMode.Auto, 1_000_000, false)]
    [InlineData(RestartMode.Auto, 500_000_000, true)]
    [InlineData(RestartMode.Never, 500_000_000, false)]
    internal void OnlyALongSearch_LooksAroundItsBestSolution_AndGivesUpInTheEnd(RestartMode mode, long effort, bool looks)
    {
        Knapsack problem = Knapsack.Draw(1, 20, effortPerBranch: 1_000_000) with { Improves = true };
        var subtree = new Subtree(
            problem,
            new Chain(effort),
            problem.Root,
            BestSolutions.One,
            new SearchRules(Restarts: mode),
            long.MaxValue
        )
        {
            Neighbourhood = new NeighbourhoodSearch(problem, 1),
        };
        subtree.Learn(problem.Value(new byte[20]));
        for (int step = 0; step < 100; step++)
            subtree.Step();

        Assert.Equal(looks, subtree.Incumbent.Best.Objective < 0);
        Assert.InRange(subtree.Effort, 100 * effort, 115 * effort);
        Assert.Equal([(100, problem.Root.Bound)], subtree.TakeReport().Open.Select(branch => (branch.Decisions.Length, branch.Bound)));
    }

    [Fact]
    public void ALateImprovement_NeverHoldsTheTreeUpForLong()
    {
        const long Second = 1_000_000_000;
        Knapsack problem = Knapsack.Draw(1, 20) with { Improves = true };
        var subtree = new Subtree(problem, new Chain(Second), problem.Root, problem.EmptyIncumbent, new SearchRules(), long.MaxValue)
        {
            Neighbourhood = new NeighbourhoodSearch(problem, 1),
        };
        for (int step = 0; step < 100; step++)
            subtree.Step();
        subtree.Learn(problem.Value(new byte[20]));
        subtree.Step();
        Assert.InRange(subtree.Effort, 102 * Second, 103 * Second);
    }

    private sealed class Chain(long effort) : IBrancher
    {
        public List<bool> HadGuide { get; } = [];

        public void Expand(Branch branch, Visit visit)
        {
            HadGuide.Add(visit.Guide is not null);
            visit.Spend(effort);
            visit.AddChild([.. branch.Decisions, 0]);
        }
    }
}
