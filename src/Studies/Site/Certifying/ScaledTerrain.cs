using Siting.Checker.Site;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Rules;
using Siting.SearchCore.Numerics;

namespace Siting.Studies.Site.Certifying;

/// <summary>Sums over the open cells that foretell a threshold step: of the costs or not, with a rate on each total.</summary>
internal sealed record Blend(ThresholdSums Sums, bool CountsCosts, double[] Rates, double Refund);

/// <summary>A statement laid out for the search's solvers, which count in steps of their own and take off a large constant.</summary>
internal sealed class ScaledTerrain
{
    private readonly (double Step, double Constant)[] totals;

    /// <param name="shape">For its cap.</param>
    public ScaledTerrain(SiteStatement site, SiteShape shape)
    {
        double[] costs = Array.ConvertAll(site.Costs, cost => cost == SiteStatement.Closed ? double.PositiveInfinity : cost);
        var problem = new SiteProblem(site.Rows, site.Columns, costs, shape.WithCompactness(site.Compactness))
        {
            Factors = [.. site.Totals.Select(total => Array.ConvertAll(total.Values, value => (double)value))],
            Rules = new() { Totals = [.. site.Totals.Select((total, at) => new TotalRule(at, Most: total.Limit))] },
        };
        Terrain = new Terrain(new SiteScores(problem));
        totals =
        [
            .. site
                .Totals.Select((_, at) => problem.CountFactor(at, 1).Precision)
                .Select(own => (own.Step, own.Objective(0) / site.Sizes.Min)),
        ];

        // The terrain's own sums leave out cells that the checker has not yet seen closed.
        Blend Of(bool countsCosts, int total, double rate)
        {
            double[] blend =
                total < 0
                    ? costs
                    :
                    [
                        .. costs.Select(
                            (cost, cell) => (countsCosts || double.IsInfinity(cost) ? cost : 0) + (rate * problem.Factors[total][cell])
                        ),
                    ];
            double[] rates = [.. site.Totals.Select((_, at) => at == total ? rate : 0)];
            return new(
                new ThresholdSums(problem, blend, new CostSample(blend, blend)),
                countsCosts,
                rates,
                total < 0 ? 0 : rate * site.Totals[total].Limit
            );
        }

        Blends =
        [
            Of(true, -1, 0),
            .. Terrain.Totals.SelectMany(
                (limit, at) => new[] { Of(false, at, 1), Of(true, at, RateOf(at, Terrain.Spread / limit.Spread)) }
            ),
        ];
    }

    public Terrain Terrain { get; }

    public Blend[] Blends { get; }

    /// <summary>The statement's units in one of the terrain's.</summary>
    public double Step => Terrain.Scores.Precision.Step;

    public double ScoreOf(double units) => (Amount.Binary(units) - Amount.Binary(Terrain.Scores.Precision.Objective(0))).Value / Step;

    public double RateOf(int total, double price) => Math.Max(0, price) * Step / totals[total].Step;

    /// <summary>The constants that were taken off each cell are part of its price.</summary>
    public double PriceOfACell(double price, double[] totalPrices) =>
        (Step * (price - Terrain.Scores.Terms.Count(0))) + totalPrices.Select((own, at) => RateOf(at, own) * totals[at].Constant).Sum();
}
