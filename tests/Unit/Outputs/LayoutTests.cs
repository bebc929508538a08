using Siting.Studies.Report.Maps;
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
        Ramp ramp = result.Shown.Report.Overview().Layers.OfType<Shading>().First().Ramp;
        Assert.Equal(("worse (5 or more)", "better (1)"), (ramp.From, ramp.To));
    }

    [Fact]
    public async Task ExistingFacilities_HaveALegendEntryForEachLevel()
    {
        Result result = await Solve(ReadCover(Files.Write("towns.csv", "id,x,y,existing\nA,0,0,1\nB,1,0,2\nC,2,0,0")));
        Drawing[] kinds = [.. result.Shown.Report.Overview().Layers.OfType<Drawing>().Where(layer => layer.Labels == Labels.Answer)];
        Assert.Equal(["Existing level 2 facility", "Existing level 1 facility", "New level 1 facility"], kinds.Select(layer => layer.Name));
        Assert.Distinct(kinds.Select(layer => (layer.Look.Mark, layer.Look.Size)));
    }
}
