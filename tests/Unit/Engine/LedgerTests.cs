using Siting.SearchCore.Engine;
using Siting.SearchCore.Numerics;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Engine;

public class LedgerTests
{
    private static readonly Knapsack Problem = new([60, 50, 40], [3, 2, 2], 4);
    private static readonly Branch Taken = new([1], -150),
        Left = new([0], -90);
    private readonly Ledger ledger = new(new SearchId("job", 0, 1), Problem, new SearchRules());

    [Fact]
    public void Bound_WhileAllWorkIsLeased_CoversTheLease()
    {
        ledger.Grant();
        ledger.HearOf([1, 0, 0]);
        Assert.Equal((-150, false), (ledger.Bound, ledger.IsFinished));
    }

    [Fact]
    public void Apply_ARepeatedSteal_QueuesTheBranchOnce()
    {
        LeaseId lease = ledger.Grant().Id;
        var steal = new SubtreeReport([Taken], [Left], [], default);
        Assert.Equal(ReportOutcome.Applied, ledger.Apply(lease, 7, 1, steal));
        Assert.Equal(ReportOutcome.Repeated, ledger.Apply(lease, 7, 1, steal));
        Assert.Equal([Left, Taken], ledger.OpenBranches);
    }

    [Fact]
    public void Apply_OnARevokedLease_TakesTheSolutionAndClosesNothing()
    {
        LeaseId lease = ledger.Grant().Id;
        ledger.Apply(lease, 7, 1, new SubtreeReport([Left, Taken], [], [], default));
        ledger.Revoke(lease);
        Assert.Equal(
            ReportOutcome.Stale,
            ledger.Apply(
                lease,
                7,
                2,
                new SubtreeReport(
                    [],
                    [],
                    [
                        [1, 0, 0],
                    ],
                    default
                )
            )
        );
        Assert.Equal((-60, 2), (ledger.Incumbent.Cutoff, ledger.WaitingCount));
    }

    [Fact]
    public void Apply_FromASecondHolder_IsStale()
    {
        LeaseId lease = ledger.Grant().Id;
        ledger.Apply(lease, 7, 1, new SubtreeReport([Left, Taken], [], [], default));
        Assert.Equal(ReportOutcome.Stale, ledger.Apply(lease, 8, 2, new SubtreeReport([], [], [], default)));
        Assert.False(ledger.IsFinished);
    }

    [Fact]
    public void Hints_PastTheirBudget_AreDropped_AndNoBranchIs()
    {
        Branch hinted = Left with { Hint = new byte[Ledger.HintBytes / 2] };
        for (int round = 0; round < 2; round++)
        {
            ledger.Apply(ledger.Grant().Id, 7, 1, new SubtreeReport([], [hinted, hinted, hinted, Taken], [], default));
            Assert.Equal(
                (3, 2),
                (
                    ledger.OpenBranches.Count(branch => branch.Bound == Left.Bound),
                    ledger.OpenBranches.Count(branch => branch.Hint is not null)
                )
            );
            while (ledger.WaitingCount > 1)
                ledger.Apply(ledger.Grant().Id, 7, 1, new SubtreeReport([], [], [], default));
        }
    }

    [Fact]
    public void Offer_AnInvalidSolution_FailsLoudly() => Assert.Throws<BrokenInvariantException>(() => ledger.HearOf([1, 1, 1]));

    [Fact]
    public void Gap_SetsBranchesAside_AndProvesNothing()
    {
        var loose = new Ledger(ledger.Id, Problem, new SearchRules(Gap: 0.7));
        loose.HearOf([1, 0, 0]);
        Assert.Equal((true, false, -150), (loose.IsFinished, loose.IsProved, loose.Bound));
    }

    [Fact]
    public void ACutoff_LetsInALargeObjectiveThatEqualsIt()
    {
        var cents = Precision.Of(DecimalStep.Of([0.01]), 1);
        Assert.All(Enumerable.Range(0, 500).Select(step => Math.Round(7e8 + (step * 0.01), 2)), objective =>
            Assert.True(cents.ClosingBound(cents.JustAbove(cents.MostScore(Amount.Of(objective)))) > Math.Round(100 * objective))
        );
    }

    [Fact]
    public void Merge_InAnyOrderAndWithRepeats_GivesOneIncumbent()
    {
        Solution[] solutions = [new(5, [2]), new(3, [9]), new(3, [4]), new(3, [9]), new(8, [1])];
        for (int seed = 0; seed < 20; seed++)
        {
            new Random(seed).Shuffle(solutions);
            Assert.Equal([4], solutions.Aggregate((Incumbent)BestSolutions.One, (merged, next) => merged.Merge(next)).Best.Choices);
        }
    }
}
