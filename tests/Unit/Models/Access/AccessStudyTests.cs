using System.Text.Json.Nodes;
using Siting.Library;
using Siting.SearchCore.Models.Access;
using Siting.Studies.Access;
using Siting.Studies.Problems;
using Siting.Studies.Results;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Models.Access;

/// <summary>On a line: Old at 0, with a facility; A at 10; B at 11; Far at 40; and Empty at 100, with no weight.</summary>
public sealed class AccessStudyTests : InputTests
{
    private const string Line = "model = 'access'\ndemand = 'towns.csv'\n";

    public AccessStudyTests() =>
        Files.Write("towns.csv", "id,x,y,weight,existing\nOld,0,0,1,1\nA,10,0,50,0\nB,11,0,60,0\nFar,40,0,2,0\nEmpty,100,0,0,0");

    [Theory]
    [InlineData("count = 1", 108, "B")]
    [InlineData("count = 1\nminimise = 'worst'", 11, "Far")]
    [InlineData("count = 1\nmax_distance = 11", 1160, "Far")]
    [InlineData("count = 2\nminimise = 'worst'", 1, "B Far")]
    [InlineData("count = 0", 1240, "")]
    public async Task ThePlan_IsTheOneWorkedOutByHand(string keys, double objective, string open)
    {
        Answer answer = await Problem.Parse(Line + keys, Files.Root).SolveAsync();
        Assert.Equal(
            (Status.Optimal, objective, open),
            (answer.Status, answer.Objective, string.Join(' ', answer.AccessPlans.Single().Open))
        );
    }

    [Theory]
    [InlineData("count = 1\nmax_distance = 5", "With 1 new facility, not every place can have one within 5.")]
    [InlineData("count = 1\nmax_distance = 5\ncandidates = 'sites.csv'", "No candidate is within 5 of 2 places: Old and Far.")]
    public async Task AnImpossibleLimit_IsExplained(string keys, string reason)
    {
        Files.Write("sites.csv", "id,x,y\nS,10,0");
        Says((await Solve(Read(Line + keys))).Verdict(), "Proved impossible", reason);
    }

    // Equal places make ties, and the huge numbers leave rounding in the savings of a swap.
    [Fact]
    public async Task AHugeNumberForNoWay_GivesTheSameTotalAsLeavingThePairOut()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            var random = new Random(seed);
            (int X, int Y)[] spots = [.. Enumerable.Range(0, 60).Select(_ => (random.Next(8), random.Next(8)))];
            var pairs = (
                from one in spots.Index()
                from other in spots.Index()
                select (
                    one.Index,
                    To: other.Index,
                    Trip: Math.Round(12.3 * double.Hypot(one.Item.X - other.Item.X, one.Item.Y - other.Item.Y), 2)
                )
            ).ToArray();
            Files.Write("towns.csv", "id,weight\n" + string.Join('\n', spots.Select((_, at) => $"{at},{random.Next(1, 9000) / 10.0}")));
            async Task<double?> Total(IEnumerable<(int From, int To, double Trip)> trips)
            {
                Files.Write(
                    "trips.csv",
                    "from,to,distance\n" + string.Join('\n', trips.Select(trip => $"{trip.From},{trip.To},{trip.Trip}"))
                );
                return (await Problem.Parse(Line + "distances = 'trips.csv'\ncount = 13", Files.Root).SolveAsync()).Objective;
            }

            Assert.Equal(
                (await Total(pairs.Where(pair => pair.Trip < 30))).Value,
                (await Total(pairs.Select(pair => pair.Trip < 30 ? pair : pair with { Trip = 1e9 }))).Value,
                1e-3
            );
        }
    }

    [Fact]
    public async Task ACurve_IsInTheResult_TheFilesAndTheReport()
    {
        Result result = await Deliver(Read($"{Line}count = 3\nmax_distance = 5\ncurve = true"));
        JsonNode json = JsonNode.Parse(result.Json.Span);
        Assert.True(Schemas.Accepts("result", json));
        Assert.Equal([null, 50, 0], json["curve"].AsArray().Select(point => (double?)point["objective"]));
        Assert.Equal(["1,,,1,,,", "2,50,50,1,0.442478,1,B; Far"], File.ReadAllLines(Files["out/curve.csv"])[1..3]);
        Assert.Equal("Far,40,0,2,Far,0,40", File.ReadAllLines(Files["out/demand.csv"])[4]);
        Says(result.Shown.Report.Brief().Answer, "Today they are 10.97 and 40.");
        Assert.Equal(2, result.Shown.Report.Overview().Picker.Choices.Length);
    }

    [Fact]
    public void TheEvaluator_NamesWhatAPlanBreaks()
    {
        PlanEvaluation found = Problem
            .Parse($"{Line}count = 1\nmax_distance = 11", Files.Root)
            .Evaluate(Files.Write("plan.txt", "A, Old"))
            .Single();
        Assert.Equal(120, found.Objective);
        Says(string.Join(' ', found.Broken), "count is 1", "\"Old\" has two facilities", "No facility is within 11 of Far");
    }

    // Rows are widened as they are needed. Listed trips are tested by enumeration.
    [Theory]
    [InlineData("x,y", "count = 4")]
    [InlineData("lon,lat", "count = 1")]
    [InlineData("x,y", "epsg = 3857\ncount = 6\nminimise = 'worst'")]
    [InlineData("x,y", "count = 9\nmax_distance = 24000")]
    public async Task TripsThatAreNotListed_GiveTheSameAnswer(string axes, string keys)
    {
        var random = new Random(1);
        string Place(int id) =>
            axes == "x,y"
                ? $"{id},{random.Next(90_000)},{6e6 + random.Next(90_000)}"
                : $"{id},{179.5 + random.NextDouble()},{60 + random.NextDouble()}";
        Files.Write(
            "towns.csv",
            $"id,{axes},weight\n{string.Join('\n', Enumerable.Range(0, 120).Select(id => $"{Place(id)},{random.Next(9)}"))}"
        );
        Result listed = await Solve(Read(Line + keys)),
            measured =
                await Solve((ProblemFile.Load(Files["p.toml"]) with { Models = new([new AccessFormat { MostListedPairs = 0 }]) }).Read());
        Assert.IsType<StraightTrips>(((AccessProblem)AccessProblem.AccessModel.Decode(measured.Study.Problem.Encode())).Trips);
        Assert.True(listed.Outcome.IsComplete && measured.Outcome.IsComplete);
        Assert.Equal(listed.Objective.Value, measured.Objective.Value, listed.Tolerance + measured.Tolerance);
    }
}
