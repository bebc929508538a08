using Akka.Actor;
using Siting.Messages;

namespace Siting.Transport;

/// <summary>Splits messages that Akka would silently drop for their size, and puts them together again.</summary>
internal sealed class Fragments(ActorSystem system)
{
    private const int MostUnfinished = 256;
    private readonly WireCodec codec = new(system);
    private readonly OrderedDictionary<long, byte[]?[]> unfinished = [];

    /// <summary>The message itself if it fits a frame. Safe on any thread.</summary>
    public IEnumerable<IWireMessage> Split(IWireMessage message)
    {
        byte[] bytes = codec.Encode(message);
        if (bytes.Length <= Blob.ChunkBytes)
            return [message];
        long id = Random.Shared.NextInt64();
        byte[][] parts = [.. bytes.Chunk(Blob.ChunkBytes)];
        return parts.Select((part, index) => new Fragment(id, index, parts.Length, part));
    }

    /// <summary>Returns a whole message, or null while parts of it are missing. Only its owner's thread may call this.</summary>
    public IWireMessage? Join(IWireMessage message)
    {
        if (message is not Fragment fragment)
            return message;
        if (!unfinished.TryGetValue(fragment.Message, out byte[]?[]? parts))
        {
            if (unfinished.Count == MostUnfinished)
                unfinished.RemoveAt(0);
            unfinished[fragment.Message] = parts = new byte[fragment.Count][];
        }

        parts[fragment.Index] = fragment.Data;
        if (parts.Contains(null))
            return null;
        unfinished.Remove(fragment.Message);
        using var whole = new MemoryStream();
        foreach (byte[]? part in parts)
            whole.Write(part);
        return codec.Decode(whole.ToArray());
    }
}
