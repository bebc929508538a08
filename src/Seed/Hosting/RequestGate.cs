using Akka.Actor;
using Siting.Messages;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>Decides what a request may do by whether it is sealed, and turns each outcome into one reply that fits a frame.</summary>
internal sealed class RequestGate(SeedRequestHandler handler, Seal seal, Fragments codec)
{
    public const string OnlyForNodes =
        "this join string only lets a node search. For anything else, use the one in join.txt in the seed's folder.";

    public async Task<IWireMessage> AnswerAsync(IRequest request) =>
        seal.Open(request, isReply: false) is { } opened
            ? seal.Close(
                codec.Encode(await AnswerAsync(() => handler.AnswerAsync((IRequest)codec.Decode(opened)), isForNode: false)),
                isReply: true
            )
            : await AnswerAsync(
                async () => await handler.AnswerNodeAsync(request) ?? new RequestRefused(Refusal.NotAllowed, OnlyForNodes),
                isForNode: true
            );

    private async Task<IWireMessage> AnswerAsync(Func<Task<IWireMessage>> answer, bool isForNode)
    {
        try
        {
            IWireMessage reply = await answer();
            return reply is not ChunkFetched && codec.Encode(reply) is { Length: > Blob.ChunkBytes } large
                ? new LargeReply(handler.Pin(large, isForNode))
                : reply;
        }
        catch (TransportException error)
        {
            return new RequestRefused(
                error.Trouble == TransportTrouble.Mistake ? Refusal.Mistake : Refusal.TryAgain,
                error.Message,
                error.Command
            );
        }
        catch (Exception error)
        {
            string reason =
                error is StorageException ? $"on the seed, {error.Message}"
                : DurableFile.IsDiskTrouble(error)
                    ? $"the seed cannot write to its disk ({error.Message.TrimEnd('.')}). Free some space there."
                : $"the seed failed, and it is not your input's fault. Please report this: {error}";
            return new RequestRefused(Refusal.SeedFailed, reason);
        }
    }
}

/// <summary>Answers each request on the thread pool, so that a slow disk holds up no other.</summary>
internal sealed class SeedRequestActor(RequestGate gate) : UntypedActor
{
    protected override void OnReceive(object message)
    {
        if (message is IRequest request)
            Task.Run(() => gate.AnswerAsync(request)).PipeTo(Sender);
    }
}
