using Siting.SearchCore.Engine;

namespace Siting.Seed.Storage;

internal static class Doubts
{
    /// <summary>Why a job searches from its root again. Null if it does not.</summary>
    public static string? Explain(this ReopenReason doubt)
    {
        const string StartsAgain = ", so the search starts again from its root, with its solutions kept and valued again.";
        return doubt switch
        {
            ReopenReason.None => null,
            ReopenReason.Branching =>
                "this release branches differently, so the search starts again from its root, with the best answer and the bound kept.",
            ReopenReason.Tolerance => "its branches were closed under another tolerance than this release has" + StartsAgain,
            ReopenReason.Preparation => "this release prepares the same files differently" + StartsAgain,
            _ => "it failed on a fault of ours, and what it had closed cannot be trusted" + StartsAgain,
        };
    }
}
