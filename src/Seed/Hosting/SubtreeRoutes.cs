using Siting.Messages;
using Siting.SearchCore.Engine;

namespace Siting.Seed.Hosting;

/// <summary>
/// Picks the way to one node's subtrees. A large grant goes in parts to the node's agent, which puts the whole into the region
/// there. Until its subtree has answered, all else for it goes that way too: what overtook the grant would be lost.
/// </summary>
internal sealed class SubtreeRoutes
{
    private readonly HashSet<LeaseId> grantedInParts = [];

    public bool GoesByAgent(IToSubtree message, bool isInParts)
    {
        if (isInParts)
            grantedInParts.Add(message.To.Lease);
        else if (message is ReportAccepted or LeaseEnded)
            grantedInParts.Remove(message.To.Lease);
        return grantedInParts.Contains(message.To.Lease);
    }
}
