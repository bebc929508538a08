using Siting.SearchCore.Engine;
using Siting.Studies.Results;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Formats;

/// <summary>Situations in which other tools gave a planner a wrong or a puzzling answer.</summary>
public sealed class AnswerTests : InputTests
{
    [Fact]
    public async Task TooLittleLand_IsInfeasible_WithWhatEachRuleRemoved()
    {
        Files.Grid("mask.asc", "1 1 1 1 0 1", "1 1 1 1 0 1", "1 1 1 1 0 1", "1 1 1 1 0 1", "1 1 1 1 0 1");
        Files.Grid("slope.asc", "1 1 1 1 1 1", "1 1 1 1 1 1", "1 1 1 1 1 1", "1 1 1 1 1 1", "1 -9999 70 80 1 1");
        Result result = await Solve(
            Read("model = 'site'\nmask = 'mask.asc'\nsite.cells = 20\n[[factor]]\nraster = 'slope.asc'\nmax_value = 30")
        );
        Assert.Equal(SolveStatus.Infeasible, result.Outcome.Status);
        Says(
            result.Shown.Summary.InfeasibleReason(),
            "needs 20 cells",
            "has 17",
            "the mask removed 5",
            "no data in slope removed 1",
            "slope above 30 removed 2"
        );
    }

    [Fact]
    public async Task ADiagonalRoad_SplitsTheLand()
    {
        Files.Grid("land.asc", "-9999 1 1 1", "1 -9999 1 1", "1 1 -9999 1", "1 1 1 -9999");
        Result result = await Solve(ReadSite("land.asc", "site.cells = 7\nsite.compactness = 0"));
        Assert.Equal(SolveStatus.Infeasible, result.Outcome.Status);
        Says(result.Shown.Summary.InfeasibleReason(), "has 6");
    }

    [Fact]
    public async Task TwoRichPatches_GiveOneSiteAcrossThePoorStrip()
    {
        Files.Grid("land.asc", "9 9 1 9 9", "9 9 1 9 9");
        Result result = await Solve(ReadSite("land.asc", "goal = 'max'\nsite.cells = 8\nsite.compactness = 0"));
        Assert.Equal((7 * 9) + 1, result.Objective);
    }
}
