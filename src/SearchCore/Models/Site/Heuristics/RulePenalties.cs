using Siting.SearchCore.Models.Site.Rules;

namespace Siting.SearchCore.Models.Site.Heuristics;

/// <summary>
/// Steers an annealing toward the rules. Passing a limit or the count of corners is fined, and the fine rises for as long
/// as that lasts. The other rules are only checked.
/// </summary>
internal sealed class RulePenalties(Terrain terrain, Window window, byte[] isIn)
{
    private readonly double[][] values =
    [
        .. terrain.Limits.Select(limit =>
            window.Costs.Select((cost, spot) => double.IsFinite(cost) ? limit.Values[window.CellOf(spot)] : 0).ToArray()
        ),
    ];
    private readonly double[] excess = [.. terrain.Limits.Select(limit => -limit.Most)],
        fines = [.. terrain.Limits.Select(limit => terrain.Spread / limit.Spread)];
    private readonly int? mostCorners = terrain.Rules.MaxCorners;
    private double cornerFine = terrain.Spread;
    private int corners;

    /// <summary>Null if there is no rule to steer toward.</summary>
    public static RulePenalties? For(Terrain terrain, Window window, byte[] isIn) =>
        terrain.Rules.ConcernOutline || terrain.Limits.Length > 0 ? new RulePenalties(terrain, window, isIn) : null;

    public void Adapt()
    {
        for (int limit = 0; limit < fines.Length; limit++)
            fines[limit] *= excess[limit] > 0 ? 1.3 : 0.95;
        cornerFine *= corners > mostCorners ? 1.3 : 0.95;
    }

    public bool AreAllMet() =>
        !(corners > mostCorners)
        && Array.TrueForAll(excess, over => over <= 0)
        && (
            !terrain.Rules.ConcernOutline
            || new Outline([.. isIn.Select(flag => flag == 1)], window.Stride).Conflicts(terrain.Rules).Count == 0
        );

    /// <summary>The change in fines if one spot joins and one leaves. Either may be -1 for none.</summary>
    public double Rise(int added, int removed)
    {
        double rise = 0;
        for (int limit = 0; limit < fines.Length; limit++)
        {
            double after = excess[limit] + (added < 0 ? 0 : values[limit][added]) - (removed < 0 ? 0 : values[limit][removed]);
            rise += fines[limit] * (Math.Max(0, after) - Math.Max(0, excess[limit]));
        }

        if (mostCorners is not { } most)
            return rise;
        int change = added < 0 ? 0 : CornerChange(added);
        if (added >= 0)
            isIn[added] = 1;
        change += removed < 0 ? 0 : CornerChange(removed);
        if (added >= 0)
            isIn[added] = 0;
        return rise + (cornerFine * (Math.Max(0, corners + change - most) - Math.Max(0, corners - most)));
    }

    public void BeforeToggle(int spot)
    {
        for (int limit = 0; limit < excess.Length; limit++)
            excess[limit] += isIn[spot] == 1 ? -values[limit][spot] : values[limit][spot];
        corners += CornerChange(spot);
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
