using Siting.SearchCore.Engine;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

public class HandBackTests
{
    [Fact]
    public void AStolenBranch_CarriesItsWarmStart_AndOpenOnesDoNot()
    {
        Subtree subtree = Descend(hintBytes: 10);
        subtree.Share();
        subtree.Step();
        SubtreeReport report = subtree.TakeReport();
        Assert.Equal(Enumerable.Repeat((byte)1, 10), Assert.Single(report.Released).Hint);
        Assert.All(report.Open, branch => Assert.Null(branch.Hint));
    }

    [Fact]
    public void AHandBack_KeepsEveryBranch_AndTheShallowestHintsThatFit()
    {
        Subtree subtree = Descend(hintBytes: Subtree.MostHintBytes / 3);
        subtree.Recall();
        subtree.Step();
        Assert.Equal([1, 2, 3, null, null, null], subtree.TakeReport().Released.Select(branch => branch.Hint?[0]));
    }

    [Fact]
    public void ABranchThatGoesBackUntouched_KeepsTheHintThatItCameWith()
    {
        Subtree subtree = Start(new Branch([], -100) { Hint = [9] }, 10);
        subtree.Recall();
        subtree.Step();
        Assert.Equal([9], Assert.Single(subtree.TakeReport().Released).Hint);
    }

    private static Subtree Start(Branch root, int hintBytes) =>
        new(Knapsack.Draw(1, 20), new Halving(hintBytes), root, BestSolutions.One, new SearchRules(), long.MaxValue);

    private static Subtree Descend(int hintBytes)
    {
        Subtree subtree = Start(new Branch([], -100), hintBytes);
        for (int depth = 0; depth < 5; depth++)
            subtree.Step();
        return subtree;
    }

    private sealed class Halving(int hintBytes) : IBrancher
    {
        public void Expand(Branch branch, Visit visit)
        {
            var depth = new Depth((byte)(branch.Decisions.Length + 1), hintBytes);
            visit.AddChild([.. branch.Decisions, 0], warmStart: depth);
            visit.AddChild([.. branch.Decisions, 1], warmStart: depth);
        }
    }

    private sealed record Depth(byte Level, int HintBytes) : IPortableWarmStart
    {
        public byte[] ToHint() => [.. Enumerable.Repeat(Level, HintBytes)];
    }
}
