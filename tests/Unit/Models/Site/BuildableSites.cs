using System.Numerics;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Joint;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Models.Site.Rules;

namespace Siting.Tests.Unit.Models.Site;

[Flags]
public enum Asks
{
    Plain = 0,
    Width = 1,
    Several = 2,
    Mean = 4,
    Rules = 8,
}

/// <summary>Small problems with a width, several sites or a mean, and all their solutions by enumeration on bits.</summary>
internal static class BuildableSites
{
    public static SiteProblem Draw(int seed, Asks asks)
    {
        var random = new Random((seed * 16) + (int)asks);
        bool Has(Asks ask) => asks.HasFlag(ask);
        bool Sometimes() => Has(Asks.Rules) && random.Next(4) == 0;
        int width = !Has(Asks.Width) ? 1
            : Has(Asks.Several) || random.Next(3) > 0 ? 2
            : 3,
            count = Has(Asks.Several) ? random.Next(2, 4) : 1;
        (int rows, int columns) = (random.Next(3 + width, 5 + width), random.Next(3 + width, 5 + width));
        int largest = count > 1 ? (width > 1 ? 10 : 7) - count
            : width > 1 ? 4 + (4 * width)
            : 8,
            least = random.Next(width * width, largest + 1),
            most = Has(Asks.Mean) || random.Next(2) == 0 ? Math.Min(largest + 1, least + random.Next(1, 4)) : least;
        Func<double> value = random.Next(5) switch
        {
            0 => () => random.Next(3),
            1 => () => random.Next(-20, 20),
            2 => () => random.NextDouble() * 50,
            3 => () => random.Next(-300, 900) / 100.0,
            _ => () => random.Next(1, 100),
        };
        double[][] factors =
        [
            [.. Enumerable.Range(0, rows * columns).Select(_ => value())],
            [.. Enumerable.Range(0, rows * columns).Select(_ => (double)random.Next(9))],
        ];
        double closed = random.GetItems([0, 0, 0.05, 0.15], 1)[0],
            metres = random.GetItems([0, 0, 1.5, 2, 2.5, 3, 4.2], 1)[0];
        int total = random.Next(count * least, (count * most) + 1);
        var problem = new SiteProblem(
            rows,
            columns,
            [.. factors[0].Select(_ => random.NextDouble() < closed ? double.PositiveInfinity : 0)],
            new SiteShape(least, most, 0, perimeterSlack: random.Next(5) == 0 ? random.Next(4) / 10m : null)
        )
        {
            Factors = factors,
            IsMean = Has(Asks.Mean),
            Several =
                count == 1
                    ? null
                    : new Several(
                        count,
                        new Spacing(metres, metres * random.GetItems([1, 1, 0.8], 1)[0], random.GetItems([0, 0, 0, 0.3], 1)[0]),
                        random.Next(2) == 0 ? Several.AnyTotal : new Interval(total, total + random.Next(2))
                    ),
            Rules = new SiteRules
            {
                MinWidth = width,
                MaxCorners = Sometimes() ? random.Next(1, 3) : null,
                MaxBridge = Sometimes() ? 0 : null,
                MaxReachX = Sometimes() ? width + random.Next(2) : null,
                MaxReachY = Sometimes() ? width + random.Next(2) : null,
                AllowsHoles = !Sometimes(),
                MustInclude = Sometimes()
                    ? [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => random.Next(rows * columns)).Distinct().Order()]
                    : [],
                Totals =
                    Sometimes() ? [new TotalRule(1, Most: 3 * total)]
                    : Sometimes() ? [new TotalRule(1, Least: 5 * total)]
                    : [],
            },
        };
        problem = Scenarios.Weighted(problem, WeightsOf(seed));
        return Sometimes() && All(problem) is [var best, ..]
            ? problem with
            {
                Rules = problem.Rules with { Cutoff = Math.Round(best.Objective, 6) + 1e-6 + random.Next(-1, 3) },
            }
            : problem;
    }

    public static WeightSet WeightsOf(int seed) =>
        new([seed % 7 == 0 ? -1 : 1, new[] { 0, 2, 0.5 }[seed % 3]], new[] { 0, 0.37, 1, 4, 25 }[seed % 5]);

    /// <summary>Best first.</summary>
    public static List<(ulong Cells, double Objective)> All(SiteProblem problem)
    {
        var board = new RuledSites.Board(problem.Rows, problem.Columns);
        ulong[] sites = [.. Shapes(problem).Where(site => board.Meets(site, problem.Rules))];
        ulong[] barred = [.. sites.Select(site => problem.Several is null ? 0 : TooNear(problem, site))];
        ulong required = SmallSites.Bits(problem.Rules.MustInclude);
        List<(ulong Cells, double Objective)> plans = [];
        void Choose(int from, int left, ulong cells, ulong taken)
        {
            for (int site = from; site < sites.Length && left > 0; site++)
            {
                if ((sites[site] & taken) == 0)
                    Choose(site + 1, left - 1, cells | sites[site], taken | barred[site]);
            }

            int size = BitOperations.PopCount(cells);
            if (left > 0 || (cells & required) != required || problem.Several?.Total.Contains(size) == false)
                return;
            double objective =
                (RuledSites.Total(problem.Costs, cells) + (problem.Shape.Compactness * board.Half(cells))) / (problem.IsMean ? size : 1);
            if (
                objective <= problem.Rules.Cutoff
                && problem.Rules.Totals.All(rule =>
                    RuledSites.Total(problem.Factors[rule.Factor], cells) is var total && total >= rule.Least && total <= rule.Most
                )
            )
                plans.Add((cells, objective));
        }

        Choose(0, problem.Several?.Count ?? 1, 0, 0);
        plans.Sort((one, other) => one.Objective.CompareTo(other.Objective));
        return plans;
    }

    // A wide site is made as its definition says: from each connected set of positions of a square.
    private static HashSet<ulong> Shapes(SiteProblem problem)
    {
        (int side, int columns, SiteShape shape) = (problem.Rules.MinWidth, problem.Columns, problem.Shape);
        var board = new RuledSites.Board(problem.Rows, columns);
        ulong square = SmallSites.Bits(Enumerable.Range(0, side * side).Select(at => (at / side * columns) + (at % side)));
        bool Fits(int at) =>
            (at / columns) + side <= problem.Rows && (at % columns) + side <= columns && SmallSites.Cells(square << at).All(problem.IsOpen);
        HashSet<ulong> sites = [];
        if (shape.MaxCells < side * side)
            return sites;
        double[] positions = [.. problem.Costs.Select((_, at) => Fits(at) ? 0 : double.PositiveInfinity)];
        SmallSites.ForEach(
            new SiteProblem(problem.Rows, columns, positions, new SiteShape(1, shape.MaxCells - (side * side) + 1)),
            (track, _) =>
            {
                ulong site = 0;
                for (; track != 0; track &= track - 1)
                    site |= square << BitOperations.TrailingZeroCount(track);
                int size = BitOperations.PopCount(site);
                if (size >= shape.MinCells && size <= shape.MaxCells && board.Half(site) <= shape.Cap(size))
                    sites.Add(site);
            }
        );
        return sites;
    }

    private static ulong TooNear(SiteProblem problem, ulong site)
    {
        (double rows, double columns, double skew) = problem.Several.Spacing;
        bool Clash(int one, int other)
        {
            (int down, int across) = (
                (one / problem.Columns) - (other / problem.Columns),
                (one % problem.Columns) - (other % problem.Columns)
            );
            (double y, double x) = (down / rows, across / columns);
            return Math.Abs(down) + Math.Abs(across) <= 1 || (rows > 0 && (x * x) + (y * y) + (2 * skew * x * y) < 1 - 1e-9);
        }

        int[] cells = SmallSites.Cells(site);
        return SmallSites.Bits(Enumerable.Range(0, problem.Costs.Length).Where(other => cells.Any(cell => Clash(cell, other))));
    }
}
