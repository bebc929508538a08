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
