using Akka.Actor;
using Siting.Transport;

namespace Siting.Seed.Dispatch;

/// <summary>The way to the ledger's actor, from any thread of its process.</summary>
internal sealed class LedgerClient(IActorRef ledger, TimeSpan patience)
{
    public void Tell(ILedgerRequest request) => ledger.Tell(request, ActorRefs.NoSender);

    /// <exception cref="TransportException">It did not answer in time.</exception>
    public async Task<TAnswer> AskAsync<TAnswer>(ILedgerQuery<TAnswer> query, CancellationToken stop = default)
    {
        try
        {
            return (TAnswer)(await ledger.Ask<LedgerReply>(query, patience, stop)).Answer!;
        }
        catch (AskTimeoutException)
        {
            throw new TransportException(TransportTrouble.Unreachable, "the seed is too busy to answer. Try again.");
        }
    }
}
