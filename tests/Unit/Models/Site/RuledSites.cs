using System.Numerics;
using Siting.SearchCore.Models.Site;
using Siting.SearchCore.Models.Site.Rules;

namespace Siting.Tests.Unit.Models.Site;

/// <summary>Small problems with a random mix of all rules, and their sites by enumeration. The rules are checked on bits.</summary>
internal static class RuledSites
{
    public static SiteProblem Draw(int seed, double ruleShare = 0.3)
    {
        var random = new Random(-seed - 7);
        SiteProblem plain = SmallSites.Draw(seed);
        int size = plain.Shape.MinCells;
        bool Has() => random.NextDouble() < ruleShare;
        int? Limit(int least, int most) => Has() ? random.Next(least, most + 1) : null;
        double[][] factors =
        [
            .. Enumerable
                .Range(0, 2)
                .Select(factor =>
                    plain.Costs.Select(_ => factor == 0 ? random.Next(5) : random.Next(-8, 24) / (seed % 2 == 0 ? 4.0 : 128.0)).ToArray()
                ),
        ];
        TotalRule Total(int factor) =>
            factors[factor].Average() * size is var usual && random.Next(2) == 0
                ? new TotalRule(factor, Most: Math.Round(usual * 4) / 4)
                : new TotalRule(factor, Least: Math.Round(usual));
        SiteProblem problem = plain with
        {
            Factors = factors,
            Rules = new SiteRules
            {
                MaxCorners = Limit(1, 2),
                MaxBridge = Limit(0, 1),
                MaxReachX = Limit(1, 3),
                MaxReachY = Limit(1, 4),
                AllowsHoles = !Has(),
                MustInclude = Has()
                    ? [.. Enumerable.Range(0, random.Next(1, 3)).Select(_ => random.Next(plain.Costs.Length)).Distinct().Order()]
                    : [],
                Totals = [.. Enumerable.Range(0, 2).Where(_ => Has()).Select(Total)],
            },
        };
        return Has() && All(problem) is [var best, ..]
            ? problem with
            {
                Rules = problem.Rules with { Cutoff = Math.Round(best.Objective, 9) + 1e-9 + random.GetItems([-1, 0, 0, 5, 30], 1)[0] },
            }
            : problem;
    }

    /// <summary>Best first.</summary>
    public static List<(ulong Site, double Objective)> All(SiteProblem problem)
    {
        List<(ulong Site, double Objective)> sites = [];
        var board = new Board(problem.Rows, problem.Columns);
        ulong required = SmallSites.Bits(problem.Rules.MustInclude);
        SmallSites.ForEach(problem, (site, objective) =>
        {
            if (
                (site & required) == required
                && objective <= problem.Rules.Cutoff
                && board.Meets(site, problem.Rules)
                && problem.Rules.Totals.All(rule =>
                    Total(problem.Factors[rule.Factor], site) is var total && total >= rule.Least && total <= rule.Most
                )
            )
                sites.Add((site, objective));
        });
        sites.Sort((one, other) => one.Objective.CompareTo(other.Objective));
        return sites;
    }

    public static double Total(double[] values, ulong site)
    {
        double total = 0;
        for (; site != 0; site &= site - 1)
            total += values[BitOperations.TrailingZeroCount(site)];
        return total;
    }

    public sealed class Board(int rows, int columns)
    {
        private readonly ulong all = Where(rows, columns, (_, _) => true),
            leftmost = Where(rows, columns, (_, column) => column == 0),
            rightmost = Where(rows, columns, (_, column) => column == columns - 1);
        private readonly ulong rim = Where(rows, columns, (row, column) =>
            row == 0 || column == 0 || row == rows - 1 || column == columns - 1
        );

        public int Half(ulong site) => BitOperations.PopCount(site & ~Down(site)) + BitOperations.PopCount(site & ~Right(site));

        public bool Meets(ulong site, SiteRules rules)
        {
            if (BitOperations.PopCount(site & ~Down(site) & ~Right(site)) > rules.MaxCorners)
                return false;
            ulong thin = site & ~Down(site) & ~(site >> columns),
                thick = site & ~thin,
                outside = rim & ~site;
            int length = 1,
                top = BitOperations.TrailingZeroCount(site);
            for (ulong run = Right(thick) & thin; run != 0; run = Right(run) & thin, length++)
            {
                if ((Right(run) & thick) != 0 && length > rules.MaxBridge)
                    return false;
            }

            for (ulong rest = site; rest != 0; rest &= rest - 1)
            {
                int cell = BitOperations.TrailingZeroCount(rest);
                if (Math.Abs((cell % columns) - (top % columns)) > rules.MaxReachX || (cell / columns) - (top / columns) > rules.MaxReachY)
                    return false;
            }

            for (ulong before = 0; !rules.AllowsHoles && before != outside;)
                (before, outside) = (
                    outside,
                    (outside | Down(outside) | Right(outside) | (outside >> columns) | ((outside & ~leftmost) >> 1)) & ~site
                );
            return rules.AllowsHoles || (outside | site) == all;
        }

        private static ulong Where(int rows, int columns, Func<int, int, bool> holds) =>
            SmallSites.Bits(Enumerable.Range(0, rows * columns).Where(cell => holds(cell / columns, cell % columns)));

        private ulong Down(ulong cells) => (cells << columns) & all;

        private ulong Right(ulong cells) => (cells & ~rightmost) << 1;
    }
}
