using Siting.SearchCore.Engine;
using Siting.SearchCore.Models.Site.Flows;
using Siting.SearchCore.Models.Site.Hulls;

namespace Siting.SearchCore.Models.Site;

/// <summary>
/// What a box leaves to its children. It is too large to travel, so its hint is a ticket that only this process can redeem.
/// </summary>
internal sealed record BoxWarmStart(WarmStartCache Shelf) : IPortableWarmStart
{
    public HullPrices? Hulls { get; init; }

    public FlowField? Flows { get; init; }

    /// <summary>The branch that the flows were found in, and its closing bound then. Their moats rest on both.</summary>
    public (SiteBranch Branch, double ClosingBound) Origin { get; init; }

    public byte[] ToHint() => Flows is null ? [] : Shelf.Put(this);
}
