using Siting.SearchCore.Numerics;

namespace Siting.SearchCore.Engine;

/// <summary>What a subtree does when it learns of a better solution.</summary>
internal enum RestartMode
{
    /// <summary>Search around it for a while, and restart the subtree if little work would be lost.</summary>
    Auto,
    Always,
    Never,
}

/// <summary>The user's choices that steer a search without changing its problem.</summary>
/// <param name="Gap">Branches that cannot improve the incumbent by more than this share are set aside, not closed.</param>
internal sealed record SearchRules(double Gap = 0, RestartMode Restarts = RestartMode.Auto)
{
    public bool SetsAside(double bound, double cutoff, Precision precision) =>
        Gap > 0 && double.IsFinite(cutoff) && precision.GapBetween(cutoff, bound) <= Gap;
}
