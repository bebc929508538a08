using System.Numerics;
using Siting.SearchCore.Models.Site;

namespace Siting.Tests.Unit.Models.Site;

/// <summary>Random problems of at most 64 cells, and their sites by plain enumeration. A site is a set of bits.</summary>
internal static class SmallSites
{
    public static SiteProblem Draw(int seed)
    {
        var random = new Random(seed);
        int rows = random.Next(1, 8),
            columns = random.Next(rows == 1 ? 2 : 1, 8),
            cells = rows * columns;
        int largest = cells <= 20 ? cells
            : cells <= 30 ? 10
            : 8,
            least = random.Next(1, largest + 1);
        int most = random.Next(3) == 0 ? Math.Min(largest, least + random.Next(6)) : least;
        double closed = random.GetItems([0, 0, 0.1, 0.25], 1)[0],
            sign = random.Next(4) == 0 ? -1 : 1;
        Func<double> cost = random.Next(6) switch
        {
            0 => () => random.Next(3),
            1 => () => random.Next(-20, 20),
            2 => () => random.NextDouble() * 50,
            3 => () => random.Next(-300, 900) / 100.0,
            4 => () => random.Next(3) == 0 ? 90 : random.Next(1, 5),
            _ => () => random.Next(1, 100),
        };
        var shape = new SiteShape(
            least,
            most,
            random.GetItems([0, 0, 0.37, 1, 4, 25], 1)[0],
            random.Next(4) == 0 ? SiteShape.LeastHalfPerimeter(least) + random.Next(-1, 4) : null,
            random.Next(5) == 0 ? random.Next(4) / 10m : null
        );
        return new SiteProblem(
            rows,
            columns,
            [.. Enumerable.Range(0, cells).Select(_ => random.NextDouble() < closed ? double.PositiveInfinity : sign * cost())],
            shape
        );
    }

    public static (ulong Site, double Objective)? Best(SiteProblem problem)
    {
        (ulong Site, double Objective)? best = null;
        ForEach(problem, (site, objective) => best = best?.Objective <= objective ? best : (site, objective));
        return best;
    }

    /// <summary>Every site that meets the rules on size and perimeter, once.</summary>
    public static void ForEach(SiteProblem problem, Action<ulong, double> take)
    {
        int count = problem.Costs.Length,
            columns = problem.Columns;
        ulong open = Bits(Enumerable.Range(0, count).Where(cell => double.IsFinite(problem.Costs[cell])));
        ulong[] around =
        [
            .. Enumerable
                .Range(0, count)
                .Select(cell =>
                    Bits(
                        Enumerable
                            .Range(0, count)
                            .Where(other =>
                                Math.Abs((cell / columns) - (other / columns)) + Math.Abs((cell % columns) - (other % columns)) == 1
                            )
                    )
                ),
        ];
        int[] caps = [.. Enumerable.Range(0, count + 1).Select(size => Cap(problem.Shape, size))];

        void Grow(ulong site, ulong next, ulong allowed, double cost, int half)
        {
            for (; next != 0; next &= next - 1)
            {
                int cell = BitOperations.TrailingZeroCount(next),
                    size = BitOperations.PopCount(site) + 1;
                int newHalf = half + 2 - BitOperations.PopCount(around[cell] & site);
                allowed &= ~(1UL << cell);
                if (size >= problem.Shape.MinCells && newHalf <= caps[size])
                    take(site | (1UL << cell), cost + problem.Costs[cell] + (problem.Shape.Compactness * newHalf));
                if (size < problem.Shape.MaxCells)
                    Grow(site | (1UL << cell), (next | around[cell]) & allowed, allowed, cost + problem.Costs[cell], newHalf);
            }
        }

        for (; open != 0; open &= open - 1)
            Grow(0, open & ~(open - 1), open, 0, 0);
    }

    public static ulong Bits(IEnumerable<int> cells) => cells.Aggregate(0UL, (bits, cell) => bits | (1UL << cell));

    public static int[] Cells(ulong site) => [.. Enumerable.Range(0, 64).Where(cell => (site >> cell & 1) == 1)];

    private static int Cap(SiteShape shape, int size)
    {
        int least = Enumerable.Range(0, 100).First(half => half / 2 * ((half + 1) / 2) >= size);
        return Math.Min(shape.MaxHalfPerimeter ?? 999, shape.PerimeterSlack is { } slack ? (int)Math.Ceiling(least * (1 + slack)) : 999);
    }
}
