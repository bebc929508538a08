using System.Text.Json.Nodes;
using Siting.SearchCore.Models.Site;
using Siting.Tests.Support;
using Siting.Tests.Unit.Models.Site;

namespace Siting.Tests.Unit.Exact;

public enum ListKind
{
    One,
    Best,
    BestTies,
    Shortlist,
    ShortlistTies,
    Scenarios,
    Sensitivity,
    Noninferior,
}

/// <summary>Values are toward the least, and are written negated if it maximises.</summary>
internal sealed record MoneySite(int Rows, int Columns, decimal[][] Factors, decimal[] Weights, decimal Compactness, int Least, int Most)
    : MoneyProblem
{
    private const decimal Barrier = 1e20m;
    private const int Count = 3;

    public ListKind Kind { get; init; }

    public bool Maximises { get; init; }

    public decimal? Cutoff { get; init; }

    /// <summary>Of the last factor.</summary>
    public decimal? MaxTotal { get; init; }

    private int Sign => Maximises ? -1 : 1;

    private IEnumerable<(decimal[] Weights, decimal Compactness)> Scenarios =>
        Kind == ListKind.Scenarios
            ? [(Weights, Compactness), ([.. Weights.Select((weight, at) => at == 0 ? 1.1m * weight : weight)], 0)]
            :
            [
                (Weights, Compactness),
                .. from moved in Enumerable.Range(0, Weights.Length + (Compactness > 0 ? 1 : 0))
                from share in new[] { 1.1m, 0.9m }
                select (
                    Weights.Select((weight, at) => at == moved ? share * weight : weight).ToArray(),
                    moved == Weights.Length ? share * Compactness : Compactness
                ),
            ];

    public static MoneySite Draw(int seed, decimal step)
    {
        var random = new Random(seed);
        (int rows, int columns, var kind) = (random.Next(2, 6), random.Next(3, 7), (ListKind)random.Next(8));
        bool isPlain = kind < ListKind.Scenarios && random.Next(2) == 0;
        var money = Money.Draw(random, step, isPlain ? 50_000_000_000_000 : 10_000_000_000);
        decimal[] weights = isPlain ? [1] : [Money.Pick(random, 1, 3, 0.35m, 1.25m), Money.Pick(random, 1, -1, 0.1m, 0.07m)];
        decimal[][] factors = [.. weights.Select(_ => Enumerable.Range(0, rows * columns).Select(_ => money.Next()).ToArray())];
        for (int barriers = kind != ListKind.Noninferior && random.Next(4) == 0 ? 2 : 0; barriers > 0; barriers--)
            factors[0][random.Next(rows * columns)] = Barrier;
        int least = random.Next(1, 7);
        decimal compactness = Money.Pick(random, 0, step, (money with { HasConstant = false }).Next());
        var site = new MoneySite(rows, columns, factors, weights, compactness, least, least + Money.Pick(random, 0, 0, 2))
        {
            Kind = kind,
            Maximises = random.Next(3) == 0,
        };
        ulong[] open = [.. site.Sites().Where(cells => Total(factors[0], cells) < Barrier).OrderBy(site.Objective)];
        return open.Length == 0
            ? site
            : site with
            {
                MaxTotal = random.Next(3) == 0 ? money.Near(Total(factors[^1], open[random.Next(Math.Min(4, open.Length))])) : null,
                Cutoff = random.Next(4) == 0 ? money.Near(site.Objective(open[random.Next(Math.Min(3, open.Length))])) : null,
            };
    }

    public override string Write(Scratch files)
    {
        string Factor(decimal[] values, int at)
        {
            files.Grid(
                $"f{at}.asc",
                [.. values.Chunk(Columns).Select(row => string.Join(' ', row.Select(value => Money.Text(Sign * value))))]
            );
            string limit =
                MaxTotal is { } most && at == Factors.Length - 1 ? $"{(Maximises ? "min" : "max")}_total = {Money.Text(Sign * most)}" : "";
            return $"[[factor]]\nraster = 'f{at}.asc'\nweight = {Money.Text(Weights[at])}\n{limit}\n";
        }

        string list = Kind switch
        {
            ListKind.One => "",
            ListKind.Noninferior => "[results]\nnoninferior = true",
            ListKind.Sensitivity => "[sensitivity]\nshare = '10%'",
            ListKind.Scenarios => $"[[scenario]]\n[[scenario]]\ncompactness = 0\nweights = {{ f0 = {Money.Text(1.1m * Weights[0])} }}",
            _ =>
                $"[results]\ncount = {Count}\noverlap = {Flag(ListKind.Best, ListKind.BestTies)}\nties = {Flag(ListKind.BestTies, ListKind.ShortlistTies)}",
        };
        return $"""
            model = 'site'
            goal = '{(Maximises ? "max" : "min")}'
            [site]
            cells = [{Least}, {Most}]
            compactness = {Money.Text(Compactness)}
            {(Cutoff is { } cutoff ? $"cutoff = {Money.Text(Sign * cutoff)}" : "")}
            {string.Concat(Factors.Select(Factor))}
            {list}
            """;
    }

    public override void Check(JsonNode result)
    {
        JsonArray listed = result["solutions"].AsArray();
        ulong[] found =
        [
            .. listed.Select(site => SmallSites.Bits(site["cells"].AsArray().Select(cell => ((int)cell[0] * Columns) + (int)cell[1]))),
        ];
        MoneySite[] scenarios = [.. Scenarios.Select(set => this with { Weights = set.Weights, Compactness = set.Compactness })];
        scenarios = Kind is ListKind.Scenarios or ListKind.Sensitivity ? [.. scenarios.Where(each => each.Ranked().Count > 0)] : [];
        decimal[] expected =
            scenarios.Length > 0 ? [.. scenarios.Select(each => each.Objective(each.Ranked()[0]))] : [.. Expected(found).Select(Objective)];

        // A site that cannot avoid a barrier is beyond exact arithmetic, and must say so.
        bool IsExact(decimal objective) => objective < Barrier / 10;
        Assert.Equal(expected.All(IsExact), (double)result["tolerance"] == 0);
        Assert.Equal(
            expected.Where(IsExact),
            found.Select((cells, at) => (scenarios.ElementAtOrDefault(at) ?? this).Objective(cells)).Where(IsExact)
        );
        foreach ((decimal objective, JsonNode site) in expected.Zip(listed).Where(each => IsExact(each.First)))
            Assert.Equal(Money.Nearest(Sign * objective), (double)site["objective"]);
    }

    /// <summary>The sites that keep the limits, best first.</summary>
    public List<ulong> Ranked() =>
        [.. Sites().Where(cells => !(Total(Factors[^1], cells) > MaxTotal || Objective(cells) > Cutoff)).OrderBy(Objective)];

    private static decimal Total(decimal[] values, ulong cells) => SmallSites.Cells(cells).Sum(cell => values[cell]);

    private string Flag(params ListKind[] kinds) => kinds.Contains(Kind) ? "true" : "false";

    private int Half(ulong cells) => new RuledSites.Board(Rows, Columns).Half(cells);

    private decimal Objective(ulong cells) =>
        Weights.Zip(Factors, (weight, values) => weight * Total(values, cells)).Sum() + (Compactness * Half(cells));

    private List<ulong> Sites()
    {
        List<ulong> sites = [];
        SmallSites.ForEach(new SiteProblem(Rows, Columns, new double[Rows * Columns], new SiteShape(Least, Most)), (cells, _) =>
            sites.Add(cells)
        );
        return sites;
    }

    private List<ulong> Expected(ulong[] found)
    {
        List<ulong> ranked = Ranked();
        if (Kind is ListKind.BestTies or ListKind.ShortlistTies)
            ranked = ranked.FindAll(cells => Objective(cells) == Objective(ranked[0]));
        if (Kind == ListKind.Noninferior)
            return Noninferior(ranked);
        if (Kind is not (ListKind.Shortlist or ListKind.ShortlistTies))
            return [.. ranked.Take(Kind == ListKind.One ? 1 : Count)];

        // Which of some tied sites comes first is the solver's choice.
        List<ulong> list = [];
        for (ulong taken = 0; list.Count < Count && ranked.Find(cells => (cells & taken) == 0) is > 0 and var next; list.Add(next))
            taken |= found.ElementAtOrDefault(list.Count);
        return list;
    }

    private List<ulong> Noninferior(List<ulong> ranked)
    {
        List<(ulong Cells, int Half, decimal A, decimal B)> front = [];
        foreach (
            var site in ranked
                .Select(cells => (cells, Half: Half(cells), A: Total(Factors[0], cells), B: Total(Factors[1], cells)))
                .OrderBy(site => (site.Half, site.A, site.B))
        )
        {
            if (!front.Exists(other => other.A <= site.A && other.B <= site.B))
                front.Add(site);
        }

        return [.. front.Select(site => site.Cells).OrderBy(Objective)];
    }
}
