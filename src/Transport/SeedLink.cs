using Akka.Actor;
using Siting.Messages;

namespace Siting.Transport;

/// <summary>Asks the seed, and moves blobs to and from it, from any thread. Every method may throw <see cref="TransportException"/>.</summary>
internal sealed class SeedLink(ActorSystem system, HostPort seed, Credentials credentials)
{
    public const string ActorName = "requests";

    // Few enough that heartbeats still get through beside them.
    private const int ChunksInFlight = 8;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10),
        PatienceForDisk = TimeSpan.FromSeconds(60);
    private readonly ActorSelection requests = system.ActorSelection(new RootActorPath(SecureSystem.AddressOf(seed)) / "user" / ActorName);
    private readonly WireCodec codec = new(system);

    public async Task<TReply> AskAsync<TReply>(IRequest request, CancellationToken stop = default)
        where TReply : IWireMessage
    {
        Seal? seal = credentials.Seal;
        TimeSpan patience = request is SubmitJob or ResumeJob or AdoptJob or MergeRecord ? PatienceForDisk : Patience;
        IWireMessage reply;
        try
        {
            reply = await requests.Ask<IWireMessage>(seal?.Encrypt(codec.Encode(request), isReply: false) ?? request, patience, stop);
        }
        catch (AskTimeoutException)
        {
            throw new TransportException(
                TransportTrouble.Unreachable,
                $"the seed at {seed} does not answer. Check that it runs, and use its address exactly as in its join.txt."
            );
        }

        if (seal is not null)
            reply = codec.Decode(seal.TryDecrypt(reply, isReply: true) ?? throw Damaged());
        if (reply is LargeReply large)
            reply = codec.Decode(await FetchAsync(large.Reply, stop));
        if (reply is not RequestRefused refused)
            return (TReply)reply;
        throw new TransportException(
            refused.Kind switch
            {
                Refusal.TryAgain => TransportTrouble.Unreachable,
                Refusal.Mistake => TransportTrouble.Mistake,
                _ => TransportTrouble.Refused,
            },
            refused.Reason,
            refused.Command
        )
        {
            WasAnswered = true,
        };
    }

    public async Task<byte[]> FetchAsync(Blob blob, CancellationToken stop = default)
    {
        byte[] bytes = new byte[blob.Length];
        await ForEachChunk(
            blob,
            async index => (await AskAsync<ChunkFetched>(new FetchChunk(blob, index), stop)).Data.CopyTo(bytes.AsSpan(blob.Chunk(index))),
            stop
        );
        return Blob.Of(bytes) == blob ? bytes : throw Damaged();
    }

    public Task PutAsync(Blob blob, byte[] bytes, CancellationToken stop = default) =>
        ForEachChunk(blob, index => AskAsync<RequestDone>(new PutChunk(blob, index, bytes[blob.Chunk(index)]), stop), stop);

    private static TransportException Damaged() =>
        new(TransportTrouble.Unreachable, "data from the seed was damaged on its way. Try again.");

    private static Task ForEachChunk(Blob blob, Func<int, Task> move, CancellationToken stop) =>
        Parallel.ForAsync(
            0,
            blob.Chunks,
            new ParallelOptions { MaxDegreeOfParallelism = ChunksInFlight, CancellationToken = stop },
            async (index, _) => await move(index)
        );
}
