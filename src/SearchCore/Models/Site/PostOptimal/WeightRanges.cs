using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Lists;
using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Models.Site.PostOptimal;

/// <summary>The size of a weight up to which the best solution stays best, and the cells that take over beyond it, if any.</summary>
internal sealed record RangeEnd(double Weight, int[]? Rival);

internal sealed record WeightRange(RangeEnd Low, RangeEnd High);

/// <summary>
/// As one weight moves, each solution's objective is a line. A search at some weight either proves the best solution best up to
/// there, or finds a rival; the next search is then where their lines cross (Eisner and Severance 1976).
/// </summary>
/// <param name="ask">Gives a search's result, or null if it has not been run.</param>
internal sealed class WeightRanges(SiteProblem problem, WeightSet given, Solution best, Func<Func<ISearch>, Incumbent?> ask)
{
    private readonly double[] weights = [.. given.Weights, given.Compactness];

    public List<WeightRange> Find()
    {
        List<WeightRange> ranges = [];
        for (int moved = 0; moved < weights.Length && End(moved, upward: false) is { } low && End(moved, upward: true) is { } high; moved++)
            ranges.Add(new WeightRange(low, high));
        return ranges;
    }

    // Near weights come first. Most ranges are short, and a far weight can make a much harder problem, such as one with no compactness.
    private RangeEnd? End(int moved, bool upward)
    {
        double now = Math.Abs(weights[moved]);
        double[] steps =
            now == 0 ? []
            : upward ? [1.1, 2]
            : [0.9, 0.5];
        Ratio last = upward ? new(Amount.Binary(1), default) : new(default, Amount.Binary(1));
        Ratio[] ladder =
        [
            .. steps.Select(step => new Ratio(Amount.Of(step) * Amount.Of(now), Amount.Binary(1))),
            .. upward || now > 0 ? [last] : Array.Empty<Ratio>(),
        ];
        foreach ((int rung, Ratio start) in ladder.Index())
        {
            (Ratio at, Solution? rival) = (start, null);
            while (true)
            {
                (Ratio probed, Solution? known, bool anyWillDo) = (at, rival, rival is null && rung == steps.Length);
                if (
                    ask(() => anyWillDo ? new FirstBetter(Probe(moved, probed, known)) : Probe(moved, probed, known))
                    is not { Best: { } found }
                )
                    return null;
                if (Crossing(moved, found, upward) is not { } crossing || !(upward ? at.Exceeds(crossing) : crossing.Exceeds(at)))
                    break;

                // Where the best is proved only to a tolerance, a rival may cross a hair on the wrong side of the given weight.
                if (upward ? crossing.Value <= now : crossing.Value >= now)
                    return new RangeEnd(now, SiteProblem.CellsOf(found));
                (at, rival) = (crossing, found);
            }

            if (rival is not null)
                return new RangeEnd(at.Value, SiteProblem.CellsOf(rival));
        }

        return new RangeEnd(upward ? double.PositiveInfinity : 0, null);
    }

    // All weights are multiplied by the ratio's denominator, so that decimals stay decimals and the search stays exact.
    private ISearch Probe(int moved, Ratio at, Solution? rival)
    {
        double[] scaled =
        [
            .. weights.Select(
                (weight, term) => term == moved ? double.CopySign(at.Over.Value, weight) : (Amount.Of(weight) * at.Under).Value
            ),
        ];
        SiteProblem uncut = problem with { Rules = problem.Rules with { Cutoff = double.PositiveInfinity } };
        return Scenarios.Weighted(uncut, new WeightSet(scaled[..^1], scaled[^1])).Search(1, rival is null ? [best] : [best, rival]);
    }

    // Null unless the other gains as the weight moves this way.
    private Ratio? Crossing(int moved, Solution other, bool upward)
    {
        (int[] own, int[] others) = (SiteProblem.CellsOf(best), SiteProblem.CellsOf(other));
        Amount Total(int term, int[] cells, int[] timesSizeOf) =>
            (term < given.Weights.Length ? Amount.Sum(problem.Factors[term], cells) : Amount.Binary(problem.HalfPerimeter(cells)))
            * Amount.Binary(problem.IsMean && own.Length != others.Length ? timesSizeOf.Length : 1);
        Amount Extra(int term) => Total(term, others, own) - Total(term, own, others);
        Amount gain = double.IsNegative(weights[moved]) ? Extra(moved) : -Extra(moved),
            loss = default;
        for (int term = 0; term < weights.Length; term++)
            loss += term == moved ? default : Amount.Of(weights[term]) * Extra(term);
        (gain, loss) = upward ? (gain, loss) : (-gain, -loss);
        return gain.Exceeds(default) ? new Ratio(loss, gain) : null;
    }

    /// <summary>A weight as a fraction. Its denominator is 0 for a weight beyond all others, and never negative.</summary>
    private readonly record struct Ratio(Amount Over, Amount Under)
    {
        public double Value => (Over / Under).Value;

        public bool Exceeds(Ratio other) => (Over * other.Under).Exceeds(other.Over * Under);
    }
}
