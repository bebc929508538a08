using System.Text.Json.Nodes;
using Siting.Library;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Exact;

public sealed class MoneyFileTests : IDisposable
{
    private const string Site = "model = 'site'\n[site]\ncells = 2\ncompactness = 0\n[[factor]]\nraster = 'land.asc'\n";
    private readonly Scratch files = new();

    [Theory]
    [InlineData("site-cents")]
    [InlineData("site-total")]
    [InlineData("front-cents")]
    public async Task ACent_Counts(string name) =>
        Fixtures.AssertRight(
            name,
            JsonNode.Parse(
                (await Problem.Load(Path.Combine(Tools.Repository, "tests", "Fixtures", "money", name, "problem.toml")).SolveAsync()).Json
            )
        );

    [Fact]
    public async Task WithoutAStep_TheToleranceIsStated()
    {
        files.Grid("land.asc", "3333.3333333333335 6666.666666666667 7777.777777777777");
        Answer answer = await Problem.Parse(Site, files.Root).SolveAsync();
        Assert.Equal(
            (Status.Optimal, 0.00011, 0.00011),
            (answer.Status, answer.Tolerance, (double)JsonNode.Parse(answer.Json)["tolerance"])
        );
        Assert.Contains("tolerance of 0.00011", answer.Summary);
        answer.WriteTo(files["out"]);
        Assert.Contains("tolerance of 0.00011", File.ReadAllText(files["out/report.html"]));
    }

    [Fact]
    public async Task WasteTimesARateTimesADistance_IsExact_AndFillsASiteToTheBrim()
    {
        files.Write("users.csv", "id,x,y,residents\na,0.4,0.5,1\nb,0.1,0.4,2\n");
        files.Write("sites.csv", "id,x,y,fixed_cost,capacity\ns,0.1,0.1,0.07,0.3\n");
        const string Keys = "waste_per_resident = 0.1\ntransport_cost = 1.1\nmax_haul = 0.5\nimpact_radius = 0.3";
        Answer answer = await Problem
            .Parse($"model = 'undesirable'\nusers = 'users.csv'\ncandidates = 'sites.csv'\n{Keys}", files.Root)
            .SolveAsync();
        Assert.Equal((0.191, 0, 0), (answer.Objective, answer.Tolerance, answer.Front[0].Impact));
    }

    public void Dispose() => files.Dispose();
}
