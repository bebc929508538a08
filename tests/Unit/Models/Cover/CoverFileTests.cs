using Siting.Formats;
using Siting.SearchCore.Models.Cover;
using Siting.Studies.Places;
using Siting.Studies.Problems;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Models.Cover;

public sealed class CoverFileTests : IDisposable
{
    private const string Towns = "id,x,y,weight\nA,0,0,10\n007,3,4,20\n=C,20,0,7\nD,40,0,1\n";
    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData("from,to,distance\nA,007,2\n007,A,9\n=C,D,5\nD,D,inf\n")]
    [InlineData(",A,007,=C,D\nA,,2,,\n007,9,inf,,\n=C,,,,5\nD,,,,\n")]
    public void Read_TravelAsListOrMatrix_IsOneWayAndMissingMeansUnreachable(string travel)
    {
        scratch.Write("travel.csv", travel);
        var problem = (CoverProblem)ProblemFile.Read(Problem(Towns, "distances = 'travel.csv'")).Problem;
        Assert.Equal(
            [
                [1],
                [],
                [3],
                [],
            ],
            problem.Demand.Select(point => point.Level1)
        );
    }

    [Theory]
    [InlineData(Towns, "count = 5\nradius = 1", "p.toml:5", "count is 5")]
    [InlineData(Towns + "A,1,1,1", null, "towns.csv:6", "Line 2 has it too")]
    [InlineData(Towns + "E,1,1,-3", null, "towns.csv:6", "weight is \"-3\"")]
    [InlineData(Towns + "E,1,,3", null, "towns.csv:6", "y is empty")]
    [InlineData("id,lon,lat\nA,-33.9,151.2", null, "towns.csv:2", "swapped")]
    [InlineData("id,weight\nA,1", null, "towns.csv:1", "no x column")]
    [InlineData("id,x,y,existing\nA,1,1,3", null, "towns.csv:2", "1 or 2")]
    public void Read_BadInput_NamesLineValueAndCure(string towns, string? level, string place, string cause)
    {
        string message = Assert.Throws<InputException>(() => ProblemFile.Read(Problem(towns, "", level))).Message;
        Assert.All([place, cause], part => Assert.Contains(part, message));
    }

    [Fact]
    public void Read_UnknownIdInTravel_IsNamed()
    {
        scratch.Write("travel.csv", "from,to,distance\nA,7,2\n");
        Assert.Contains(
            "travel.csv:2: the id \"7\" is not in",
            Assert.Throws<InputException>(() => ProblemFile.Read(Problem(Towns, "distances = 'travel.csv'"))).Message
        );
    }

    [Fact]
    public void Distances_OnTheSphere_AreGreatCircles()
    {
        var places = new PlaceSet(["a", "b", "c"], [179.5, -179.5, 0], [0, 0, 90], true);
        Assert.Equal(6_371_008.8 * Math.PI / 180, new Distances(places, places, null).Between(0, 1), 1e-5);
        Assert.Equal(6_371_008.8 * Math.PI / 2, new Distances(places, places, null).Between(0, 2), 1e-5);
    }

    [Theory]
    [InlineData(true, 2_500_000)]
    [InlineData(false, 25)]
    public void Within_ThroughTheIndex_EqualsAllPairs(bool isLonLat, double radius)
    {
        var random = new Random(1);
        double[] Values(int most) => [.. Enumerable.Range(0, 300).Select(_ => (double)random.Next(-most, most + 1))];
        var places = new PlaceSet(new string[300], Values(180), Values(90), isLonLat);
        var distances = new Distances(places, places, null);
        Assert.Equal(
            Enumerable.Range(0, 300).Select(from => Enumerable.Range(0, 300).Where(to => distances.Between(from, to) <= radius)),
            distances.Within(radius).Select(near => near.Select(pair => pair.Target))
        );
    }

    private string Problem(string towns, string more, string? level = null)
    {
        scratch.Write("towns.csv", towns);
        return scratch.Write("p.toml", $"model = 'cover'\ndemand = 'towns.csv'\n{more}\n[level1]\n{level ?? "count = 1\nradius = 5"}\n");
    }
}
