using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Exact;

/// <summary>Problems of a real size with two answers that tie, until one is given a cent.</summary>
public sealed class PlantedTests : IDisposable
{
    private const decimal Cent = 0.01m;
    private readonly Scratch files = new();

    [Theory]
    [InlineData(ListKind.One, 0)]
    [InlineData(ListKind.One, 1)]
    [InlineData(ListKind.Best, 1)]
    [InlineData(ListKind.BestTies, 0)]
    [InlineData(ListKind.Shortlist, 1)]
    [InlineData(ListKind.ShortlistTies, 0)]
    [InlineData(ListKind.Scenarios, 1)]
    public async Task ASiteThatWinsByACent_IsFound(ListKind kind, int winner)
    {
        const int Side = 200,
            Block = 8;
        var money = new Money(new Random(3), Cent, 100_000_000_000, false, false);
        decimal[] land = [.. Enumerable.Range(0, Side * Side).Select(_ => 2_000_000_000 + money.Next())],
            cheap = [.. Enumerable.Range(0, Block * Block).Select(_ => 1_000_000_000 + money.Next())];
        int[] corners = [(20 * Side) + 150, (170 * Side) + 31];
        foreach ((int at, decimal value) in cheap.Index())
            land[corners[0] + (at / Block * Side) + (at % Block)] = land[corners[1] + (at / Block * Side) + (at % Block)] = value;
        land[corners[winner] + Side + 1] -= Cent;
        const decimal Compactness = 900_000_000.01m;

        JsonNode result = await new MoneySite(Side, Side, [land], [1], Compactness, cheap.Length, cheap.Length) { Kind = kind }.SolveAsync(
            files
        );

        JsonArray sites = result["solutions"].AsArray();
        Assert.Equal(
            (cheap.Sum() + (2 * Block * Compactness) - Cent, corners[winner] / Side, 0),
            ((decimal)result["objective"], (int)sites[0]["cells"][0][0], (double)result["tolerance"])
        );
        if (kind is ListKind.Best or ListKind.Shortlist)
            Assert.Equal((decimal)result["objective"] + Cent, (decimal)sites[1]["objective"]);
        if (kind is ListKind.BestTies or ListKind.ShortlistTies)
            Assert.Single(sites);
    }

    // Two copies of a district share an odd number of clinics, so either may get the odd one.
    [Fact]
    public async Task ACoverThatWinsByACent_IsFound()
    {
        var half = MoneyCover.Scatter(new Money(new Random(5), Cent, 50_000_000_000, false, false), 1000, 150, 70, 21, 0);
        MoneyCover both = half with
        {
            Points = [.. half.Points, .. half.Points.Select(at => at with { X = at.X + 1000 })],
            Candidates = [.. half.Candidates, .. half.Candidates.Select(at => at with { X = at.X + 1000 })],
        };
        JsonNode tied = await both.SolveAsync(files);
        bool IsCovered(int point) => (both with { Points = [both.Points[point]] }).Covered(tied) > 0;
        int odd = Enumerable.Range(0, 1000).First(point => IsCovered(point) != IsCovered(point + 1000));
        foreach (int point in new[] { odd, odd + 1000 })
        {
            MoneyCover planted = both with { Points = [.. both.Points] };
            planted.Points[point].Weight += Cent;
            Assert.Equal(both.Covered(tied) + Cent, planted.Covered(await planted.SolveAsync(files)));
        }
    }

    [Fact]
    public async Task PlansThatWinByACent_AreTheFront()
    {
        const int Sites = 12;
        var money = new Money(new Random(9), Cent, 50_000_000_000, false, false);
        MoneyRegion single = MoneyRegion.Scatter(money, money, 150, Sites);
        Array.Copy(single.Users, 0, single.Users, Sites, Sites);

        // Each site has a twin, and one of the two is a cent dearer.
        MoneyRegion twins = single with
        {
            Sites =
            [
                .. single
                    .Sites.Concat(single.Sites)
                    .Select((site, at) => (at < Sites) == (at % 2 == 0) ? site with { Fixed = site.Fixed + Cent } : site),
            ],
        };
        JsonNode result = await twins.SolveAsync(files);

        single.Check(await single.SolveAsync(files));
        Assert.Equal(single.Values(await single.SolveAsync(files)), twins.Values(result));
    }

    public void Dispose() => files.Dispose();
}
