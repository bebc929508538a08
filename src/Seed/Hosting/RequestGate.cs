using Siting.Messages;
using Siting.Seed.Storage;
using Siting.Transport;

namespace Siting.Seed.Hosting;

/// <summary>Decides what a request may do by whether it is sealed, and turns each outcome into one reply that fits a frame.</summary>
internal sealed class RequestGate(SeedRequestHandler handler, Seal seal, WireCodec codec)
{
    public const string OnlyForNodes =
        "this join string only lets a node search. For anything else, use the one in join.txt in the seed's folder.";

    public async Task<IWireMessage> AnswerAsync(IRequest request)
    {
        byte[]? opened = seal.TryDecrypt(request, isReply: false);
        try
        {
            return opened is not null
                ? Framed(await handler.AnswerAsync((IRequest)codec.Decode(opened)), isForNode: false)
                : Framed(await handler.AnswerNodeAsync(request) ?? new RequestRefused(Refusal.NotAllowed, OnlyForNodes), isForNode: true);
        }
        catch (Exception error)
        {
            return Framed(RefusalFor(error), isForNode: opened is null);
        }
    }

    private static RequestRefused RefusalFor(Exception error)
    {
        if (error is TransportException failure)
            return new(failure.Trouble == TransportTrouble.Mistake ? Refusal.Mistake : Refusal.TryAgain, failure.Message, failure.Command);
        string reason =
            error is StorageException ? $"on the seed, {error.Message}"
            : DurableFile.IsDiskTrouble(error) ? $"the seed cannot write to its disk ({error.Message.TrimEnd('.')}). Free some space there."
            : $"the seed failed, and it is not your input's fault. Please report this: {error}";
        return new(Refusal.SeedFailed, reason);
    }

    private IWireMessage Framed(IWireMessage reply, bool isForNode)
    {
        if (isForNode && reply is ChunkFetched)
            return reply;
        byte[] bytes = codec.Encode(reply);
        if (reply is not ChunkFetched && bytes.Length > Blob.ChunkBytes)
        {
            reply = new LargeReply(handler.Pin(bytes, isForNode));
            bytes = codec.Encode(reply);
        }

        return isForNode ? reply : seal.Encrypt(bytes, isReply: true);
    }
}
