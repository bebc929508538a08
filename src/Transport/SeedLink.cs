using Akka.Actor;
using Siting.Messages;

namespace Siting.Node.Transport;

/// <summary>Asks the seed's desk, and moves blobs to and from it. Every method may throw <see cref="ClusterException"/>.</summary>
internal sealed class DeskLink(ActorSystem system, HostPort seed)
{
    public const string DeskName = "desk";

    // Few enough that heartbeats still get through beside them.
    private const int ChunksInFlight = 8;
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10),
        PatienceForDisk = TimeSpan.FromSeconds(60);
    private readonly ActorSelection desk = system.ActorSelection(new RootActorPath(SecureSystem.AddressOf(seed)) / "user" / DeskName);
    private readonly Fragments codec = new(system);

    public async Task<TReply> AskAsync<TReply>(IRequest request, CancellationToken stop = default)
        where TReply : IWireMessage
    {
        IWireMessage reply;
        try
        {
            reply = await desk.Ask<IWireMessage>(request, request is SubmitJob or ResumeJob ? PatienceForDisk : Patience, stop);
        }
        catch (AskTimeoutException)
        {
            throw new ClusterException(
                ClusterTrouble.Unreachable,
                $"the seed at {seed} does not answer. Check that it runs, and use its address exactly as in its join.txt."
            );
        }

        if (reply is LargeReply large)
            reply = codec.Decode(await FetchAsync(large.Reply, stop));
        if (reply is not RequestRefused refused)
            return (TReply)reply;
        throw new ClusterException(
            refused.Kind switch
            {
                Refusal.TryAgain => ClusterTrouble.Unreachable,
                Refusal.Mistake => ClusterTrouble.Mistake,
                _ => ClusterTrouble.Refused,
            },
            refused.Reason
        );
    }

    public async Task<byte[]> FetchAsync(Blob blob, CancellationToken stop = default)
    {
        byte[] bytes = new byte[blob.Length];
        await ForEachChunk(
            blob,
            async index => (await AskAsync<ChunkFetched>(new FetchChunk(blob, index), stop)).Data.CopyTo(bytes.AsSpan(blob.Chunk(index))),
            stop
        );
        return Blob.Of(bytes) == blob
            ? bytes
            : throw new ClusterException(ClusterTrouble.Unreachable, "data from the seed was damaged on its way. Try again.");
    }

    public Task PutAsync(Blob blob, byte[] bytes, CancellationToken stop = default) =>
        ForEachChunk(blob, index => AskAsync<RequestDone>(new PutChunk(blob, index, bytes[blob.Chunk(index)]), stop), stop);

    private static Task ForEachChunk(Blob blob, Func<int, Task> move, CancellationToken stop) =>
        Parallel.ForAsync(
            0,
            blob.Chunks,
            new ParallelOptions { MaxDegreeOfParallelism = ChunksInFlight, CancellationToken = stop },
            async (index, _) => await move(index)
        );
}
