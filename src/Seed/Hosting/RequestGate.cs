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
        IWireMessage reply = await ReplyOrRefusalAsync(request, opened);
        if (opened is null && reply is ChunkFetched)
            return reply;
        byte[] bytes = codec.Encode(reply);
        if (reply is not ChunkFetched && bytes.Length > Blob.ChunkBytes)
        {
            reply = new LargeReply(handler.Pin(bytes, isForNode: opened is null));
            bytes = codec.Encode(reply);
        }

        return opened is null ? reply : seal.Encrypt(bytes, isReply: true);
    }

    private async Task<IWireMessage> ReplyOrRefusalAsync(IRequest request, byte[]? opened)
    {
        try
        {
            return opened is not null
                ? await handler.AnswerAsync((IRequest)codec.Decode(opened))
                : await handler.AnswerNodeAsync(request) ?? new RequestRefused(Refusal.NotAllowed, OnlyForNodes);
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
