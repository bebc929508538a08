using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Cover;

namespace Siting.Tests.Unit.Models.Cover;

public class CoverWarmStartTests
{
    [Fact]
    public void AHint_GivesAnotherNodeTheSameBoundAndCuts()
    {
        CoverProblem problem = SmallCovers.Scattered(1, CoverMethod.Auto);
        CoverSearch here = new(problem),
            there = new(problem);
        CoverBranch branch = CoverBranch.None(problem).Freeing(here.Matrix.Facilities);
        var relaxation = new Relaxation(new PresolvedBranch(here.Matrix, branch), here.Cuts);
        var visit = new Visit(here, here.EmptyIncumbent, _ => { }, () => { });
        visit.Begin(here.Root, null, null);
        Iterate sent = relaxation.Tighten(relaxation.Solve(Iterate.Cold(here.Matrix), branch, true, visit), branch, Start.First, visit);

        Iterate received = CoverWarmStart.Inherit(
            new CoverWarmStart(sent, new Pseudocosts()).ToHint(),
            there.Matrix,
            new Pseudocosts(),
            there.Cuts
        );

        Domain domain = relaxation.Presolved.DomainOf(branch);
        Assert.Equal(new LagrangianBound(here.Matrix).Bound(sent, domain), new LagrangianBound(there.Matrix).Bound(received, domain), 1e-3);
        Assert.NotEmpty(received.Cuts);
        Assert.Equal(received.Cuts.Select(cut => cut.NamesIn(there.Matrix)), there.Cuts.Snapshot());
    }

    [Fact]
    public void AHint_TellsWhichSplitsHavePaid()
    {
        CoverMatrix matrix = CoverMatrix.Of(new CoverScores(SmallCovers.Scattered(1, CoverMethod.Auto)));
        List<Split> splits = [.. Enumerable.Range(0, 3).Select(column => new Split(false, column, 0.5f))];
        Pseudocosts theirs = new(),
            ours = new();
        foreach ((Split split, int rise) in splits.Zip([5, 1, 9]))
            theirs.Learn(split, matrix, rise, rise, 10);

        CoverWarmStart.Inherit(new CoverWarmStart(Iterate.Cold(matrix), theirs).ToHint(), matrix, ours, new CutPool());

        Assert.Equal([2, 0, 1], ours.Rank(splits, matrix).Select(split => split.Index));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void Bounds_FromTrueOrFalseHints_NeverPassTheOptimum(bool areFalse)
    {
        int hints = 0;
        for (int seed = 0; seed < 20; seed++)
        {
            var random = new Random(seed);
            var search = new CoverSearch(SmallCovers.Scattered(seed, CoverMethod.Auto, candidates: 13, level1: 3, level2: 2));
            byte[] HandOver(IWarmStart warmStart)
            {
                hints++;
                var inherited = (CoverWarmStart)warmStart;
                return (areFalse ? inherited with { Iterate = Falsified(inherited.Iterate, random) } : inherited).ToHint();
            }

            SmallCovers.FollowOptimum(search, $"Seed {seed}", HandOver);
        }

        Assert.True(hints > 40, $"{hints} hints");
    }

    private static Iterate Falsified(Iterate iterate, Random random)
    {
        double[] odd = [-50, 1e6, double.NaN, double.PositiveInfinity];
        return iterate with
        {
            EstimatedBound = iterate.EstimatedBound * 2 * random.NextDouble(),
            Shares = [.. iterate.Shares.Select(_ => random.NextSingle())],
            Prices =
            [
                .. iterate.Prices.Select(price => random.Next(10) == 0 ? odd[random.Next(odd.Length)] : 3 * price * random.NextDouble()),
            ],
        };
    }
}
