using Akka.Actor;
using Siting.Transport;

namespace Siting.Seed.Dispatch;

/// <summary>The way to the ledger's actor, from any thread of its process.</summary>
internal sealed class LedgerClient(IActorRef ledger, TimeSpan patience)
{
    /// <summary>For a request whose answer must not be lost.</summary>
    public LedgerClient Patient => new(ledger, Timeout.InfiniteTimeSpan);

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
