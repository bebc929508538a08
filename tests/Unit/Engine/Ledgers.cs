using Siting.SearchCore.Engine;

namespace Siting.Tests.Unit.Engine;

internal static class Ledgers
{
    /// <summary>A solution comes in the report of a lease that has ended, so no branch changes.</summary>
    public static void HearOf(this Ledger ledger, byte[] choices) =>
        ledger.Apply(new LeaseId(ledger.Id, -1), 0, 1, new SubtreeReport([], [], [choices], default));
}
