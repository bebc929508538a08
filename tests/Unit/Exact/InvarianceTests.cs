using System.Text.Json.Nodes;
using Siting.Tests.Support;

namespace Siting.Tests.Unit.Exact;

/// <summary>Problems too large to enumerate, whose optimum must not depend on how they are written down.</summary>
public sealed class InvarianceTests : IDisposable
{
    private const decimal Cent = 0.01m,
        Constant = 700_000_000.37m;
    private readonly Scratch files = new();

    public static IEnumerable<object[]> Kinds => Enum.GetValues<ListKind>().Select(kind => new object[] { kind });

    [Theory]
    [MemberData(nameof(Kinds))]
    public async Task ASiteProblem_ScaledShiftedTurnedOrNegated_HasTheSameOptima(ListKind kind)
    {
        var money = new Money(new Random((int)kind), Cent, 500_000_000, false, false);
        (int rows, int columns, int size) = (11, 13, kind == ListKind.Noninferior ? 5 : 14);
        decimal[][] factors =
        [
            .. Enumerable.Range(0, 2).Select(_ => Enumerable.Range(0, rows * columns).Select(_ => money.Next()).ToArray()),
        ];
        var site = new MoneySite(rows, columns, factors, [1, 0.3m], 1_500_000.01m, size, size) { Kind = kind };
        MoneySite Moved(Func<int, int> from) =>
            site with
            {
                Factors = [.. factors.Select(values => values.Select((_, cell) => values[from(cell)]).ToArray())],
            };
        async Task<decimal[]> Optima(MoneySite problem) => Objectives(await Exactly(problem));

        decimal[] optima = await Optima(site);
        Assert.Equal(optima, await Optima(Moved(cell => cell - (cell % columns) + columns - 1 - (cell % columns))));
        Assert.Equal(
            optima,
            await Optima(Moved(cell => ((rows - 1 - (cell % rows)) * columns) + (cell / rows)) with { Rows = columns, Columns = rows })
        );
        Assert.Equal(optima.Select(objective => -objective), await Optima(site with { Maximises = true }));
        foreach (decimal scale in new[] { 0.0001m, 1000 })
        {
            MoneySite scaled = site with
            {
                Factors = [.. factors.Select(values => Times(values, scale))],
                Compactness = scale * site.Compactness,
            };
            Assert.Equal(optima.Select(objective => scale * objective), await Optima(scaled));
        }

        JsonNode shifted = await Exactly(
            site with
            {
                Factors =
                [
                    [.. factors[0].Select(value => value + Constant)],
                    factors[1],
                ],
            }
        );
        Assert.Equal(Cells(await Exactly(site)), Cells(shifted));
        Assert.Equal(optima[0] + (size * Constant), Objectives(shifted)[0]);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(2)]
    public async Task ACoverProblem_ScaledReorderedOrMirrored_HasTheSameOptimum(int hospitals)
    {
        var cover = MoneyCover.Scatter(new Money(new Random(hospitals), Cent, 50_000_000_000, true, false), 400, 80, 45, 9, hospitals);
        async Task<decimal> Optimum(MoneyCover problem) => problem.Covered(await Exactly(problem));
        decimal optimum = await Optimum(cover);
        Assert.Equal(
            optimum,
            await Optimum(cover with { Points = [.. cover.Points.Reverse()], Candidates = [.. cover.Candidates.Order()] })
        );
        Assert.Equal(
            optimum,
            await Optimum(
                cover with
                {
                    Points = [.. cover.Points.Select(at => (at.Y, at.X, at.Weight))],
                    Candidates = [.. cover.Candidates.Select(at => (at.Y, at.X))],
                }
            )
        );
        foreach (decimal scale in new[] { 0.0001m, 1000 })
            Assert.Equal(
                scale * optimum,
                await Optimum(cover with { Points = [.. cover.Points.Select(at => (at.X, at.Y, scale * at.Weight))] })
            );

        // One more clinic, for a place apart that must be covered.
        MoneyCover more = cover with
        {
            Points = [.. cover.Points, (900, 900, 1e15m)],
            Candidates = [.. cover.Candidates, (900, 900)],
            Clinics = 10,
        };
        if (hospitals == 0)
            Assert.Equal(optimum + 1e15m, await Optimum(more));
    }

    [Theory]
    [InlineData(null)]
    [InlineData("cost")]
    [InlineData("impact")]
    public async Task AnUndesirableProblem_ScaledShiftedOrReordered_HasTheSameFront(string? limited)
    {
        var money = new Money(new Random(7), Cent, 500_000_000, false, false);
        MoneyRegion region = MoneyRegion.Scatter(money, money, 30, 14) with { Limited = limited, Percent = 40 };
        async Task<(decimal Cost, decimal Impact)[]> Front(MoneyRegion problem) => problem.Values(await Exactly(problem));
        var front = await Front(region);
        int[] order = [.. Enumerable.Range(0, 14).Reverse(), .. Enumerable.Range(14, 16).Reverse()];
        var reordered = region with
        {
            Users = [.. order.Select(user => region.Users[user])],
            Sites =
            [
                .. region.Sites.Reverse().Select(site => (site.Fixed, site.Capacity, order.Select(user => site.Hauls[user]).ToArray())),
            ],
        };
        Assert.Equal(front, await Front(reordered));
        foreach (decimal scale in new[] { 0.0001m, 1000 })
        {
            var scaled = region with
            {
                Sites = [.. region.Sites.Select(site => (scale * site.Fixed, site.Capacity, Times(site.Hauls, scale)))],
            };
            Assert.Equal(front.Select(plan => (scale * plan.Cost, plan.Impact)), await Front(scaled));
        }

        // A constant moves an allowance on cost, and nothing else.
        var shifted = region with
        {
            Sites = [.. region.Sites.Select(site => site with { Hauls = [.. site.Hauls.Select(haul => haul + Constant)] })],
        };
        if (limited != "cost")
            Assert.Equal(front.Select(plan => (plan.Cost + (30 * Constant), plan.Impact)), await Front(shifted));
    }

    public void Dispose() => files.Dispose();

    private static decimal[] Times(decimal[] values, decimal scale) => [.. values.Select(value => scale * value)];

    private static decimal[] Objectives(JsonNode result) => [.. result["solutions"].AsArray().Select(site => (decimal)site["objective"])];

    private static IEnumerable<string> Cells(JsonNode result) => result["solutions"].AsArray().Select(site => site["cells"].ToJsonString());

    private async Task<JsonNode> Exactly(MoneyProblem problem)
    {
        JsonNode result = await problem.SolveAsync(files);
        Assert.Equal(("optimal", 0), ((string)result["status"], (double)result["tolerance"]));
        return result;
    }
}
