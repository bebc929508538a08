using Siting.SearchCore.Models.Site.Rules;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>
/// Steers an annealing toward the rules. A limit has a price and a quadratic term, as in an augmented Lagrangian, so that
/// the site swings about it. Holes and too many corners have a penalty, which rises for as long as they last. The rest is only checked.
/// </summary>
internal sealed class RulePenalties(Terrain terrain, Window window, byte[] isIn, double[]? totalPrices)
{
    private readonly double[][] values = [.. terrain.Limits.Select(limit => window.Copy(limit.Values))];
    private readonly double[] excess = [.. terrain.Limits.Select(limit => -limit.Most)],
        prices = [.. terrain.Limits.Select((_, at) => totalPrices?.ElementAtOrDefault(at) ?? 0)],
        quadraticWeights = [.. terrain.Limits.Select(limit => 0.02 * terrain.Spread / (limit.Spread * limit.Spread))];
    private readonly int? mostCorners = terrain.Rules.MaxCorners;
    private double cornerPenalty = terrain.Spread;
    private double holePenalty = terrain.Spread;
    private int corners,
        quarterHoles = 4;

    public double PricedExcess => prices.Zip(excess, (price, over) => price * over).Sum();

    private bool HasHoles => !terrain.Rules.AllowsHoles && quarterHoles > 0;

    private static ReadOnlySpan<sbyte> QuarterHoles => [0, -1, -1, 0, -1, 0, 2, 1, -1, 2, 0, 1, 0, 1, 1, 0];

    /// <summary>Null if there is no rule to steer toward.</summary>
    public static RulePenalties? For(Terrain terrain, Window window, byte[] isIn, double[]? totalPrices = null) =>
        terrain.Rules.ConcernOutline || terrain.Limits.Length > 0 ? new RulePenalties(terrain, window, isIn, totalPrices) : null;

    public double PriceOf(int spot)
    {
        double price = 0;
        for (int limit = 0; limit < prices.Length; limit++)
            price += prices[limit] * values[limit][spot];
        return price;
    }

    public void Adapt()
    {
        for (int limit = 0; limit < prices.Length; limit++)
        {
            prices[limit] = Math.Max(
                0,
                prices[limit] + (0.5 * quadraticWeights[limit] * (excess[limit] + (0.2 * terrain.Limits[limit].Spread)))
            );
            quadraticWeights[limit] *= excess[limit] > 0 ? 1.1 : 0.95;
        }

        cornerPenalty *= corners > mostCorners ? 1.3 : 0.95;
        holePenalty *= HasHoles ? 1.3 : 1;
    }

    public bool AreAllMet() =>
        !(corners > mostCorners)
        && !HasHoles
        && Array.TrueForAll(excess, over => over <= 0)
        && (
            terrain.Rules is { MaxBridge: null, MaxReachX: null, MaxReachY: null }
            || new Outline([.. isIn.Select(flag => flag == 1)], window.Stride).Conflicts(terrain.Rules).Count == 0
        );

    /// <summary>The change in penalties if one spot joins and one leaves. Either may be -1 for none.</summary>
    public double Rise(int added, int removed)
    {
        double rise = 0;
        for (int limit = 0; limit < prices.Length; limit++)
        {
            double after = excess[limit] + (added < 0 ? 0 : values[limit][added]) - (removed < 0 ? 0 : values[limit][removed]);
            (double from, double to) = (
                Math.Max(0, prices[limit] + (quadraticWeights[limit] * excess[limit])),
                Math.Max(0, prices[limit] + (quadraticWeights[limit] * after))
            );
            rise += (to - from) * (to + from) / (2 * quadraticWeights[limit]);
        }

        if (mostCorners is { } most)
            rise += cornerPenalty * (Math.Max(0, corners + Change(added, removed, ofHoles: false) - most) - Math.Max(0, corners - most));
        return terrain.Rules.AllowsHoles ? rise : rise + (holePenalty * Change(added, removed, ofHoles: true) / 4);
    }

    public void BeforeToggle(int spot)
    {
        for (int limit = 0; limit < excess.Length; limit++)
            excess[limit] += isIn[spot] == 1 ? -values[limit][spot] : values[limit][spot];
        corners += CornerChange(spot);
        quarterHoles += terrain.Rules.AllowsHoles ? 0 : QuarterHoleChange(spot);
    }

    private int Change(int added, int removed, bool ofHoles)
    {
        int ChangeAt(int spot) => ofHoles ? QuarterHoleChange(spot) : CornerChange(spot);
        if (added < 0 || removed < 0)
            return ChangeAt(Math.Max(added, removed));
        int change = ChangeAt(added);
        isIn[added] = 1;
        change += ChangeAt(removed);
        isIn[added] = 0;
        return change;
    }

    // The holes of one piece follow from how the four spots at each corner are filled (Gray 1971).
    private int QuarterHoleChange(int spot)
    {
        int change = 0;
        for (int turn = 0; turn < 4; turn++)
        {
            (int down, int across) = (turn < 2 ? window.Stride : -window.Stride, turn % 2 == 0 ? 1 : -1);
            int others = (2 * isIn[spot + across]) + (4 * isIn[spot + down]) + (8 * isIn[spot + down + across]);
            change += QuarterHoles[others + 1] - QuarterHoles[others];
        }

        return isIn[spot] == 1 ? -change : change;
    }

    // The spot may be a corner itself, and hides those that its right and lower neighbours would be.
    private int CornerChange(int spot)
    {
        int stride = window.Stride,
            own = 1 - (isIn[spot - 1] | isIn[spot - stride]);
        int hidden = (isIn[spot + 1] & ~isIn[spot + 1 - stride]) + (isIn[spot + stride] & ~isIn[spot + stride - 1]);
        return isIn[spot] == 1 ? hidden - own : own - hidden;
    }
}
