using Siting.Studies.Report;
using Siting.Studies.Results;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Outputs;

public sealed class LayoutTests : InputTests
{
    [Theory]
    [InlineData(false, "1,200.5|7|3.25", "1,200.50|    7.00|    3.25")]
    [InlineData(false, "12.5?|0.1234|-", "12.50?| 0.1234|      -")]
    [InlineData(true, "1,200.5|7", "1,200.5|    7")]
    public void DecimalPoints_LineUp(bool mixesUnits, string cells, string expected)
    {
        IEnumerable<Line> table = Words.Table(["", ""], cells.Split('|').Select(cell => new[] { "a", cell }), mixesUnits: mixesUnits);
        Assert.Equal(expected, string.Join('|', table.Skip(1).Select(line => line.Text[5..])));
    }

    [Fact]
    public async Task ALegendsEnd_SaysWhenItClips()
    {
        string[] rows = [.. Enumerable.Range(0, 10).Select(row => $"1 1 1 1 1 5 5 5 5 {(row == 0 ? 900 : 5)}")];
        Result result = await Solve(ReadSite(Files.Grid("land.asc", rows)));
        Ramp ramp = result.Shown.Report.Figures().First().Ramp;
        Assert.Equal(("Worse, at least 5", "better, 1"), (ramp.From, ramp.To));
    }

    [Fact]
    public async Task ExistingFacilities_HaveALegendEntryForEachLevel()
    {
        Result result = await Solve(ReadCover(Files.Write("towns.csv", "id,x,y,existing\nA,0,0,1\nB,1,0,2\nC,2,0,0")));
        IReadOnlyList<Dots> dots = result.Shown.Report.Figures().Single().Dots;
        Assert.Equal(["A"], dots.Single(set => set.Label == "Existing facility, level 1").Names);
        Assert.Equal(["B"], dots.Single(set => set.Label == "Existing facility, level 2").Names);
        Assert.Distinct(dots.Select(set => set.Colour));
    }
}
