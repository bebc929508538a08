using System.Diagnostics;
using Siting.Messages;

namespace Siting.Seed.Hosting;

/// <summary>Holds blobs in memory while their chunks come and go, and drops each soon after its last use.</summary>
internal sealed class BlobShelf
{
    private static readonly TimeSpan KeepReply = TimeSpan.FromSeconds(12),
        KeepUpload = TimeSpan.FromSeconds(60);
    private readonly Dictionary<Blob, (Lazy<byte[]> Bytes, long UsedAt, TimeSpan Keep)> held = [];

    public Blob Pin(byte[] bytes)
    {
        var blob = Blob.Of(bytes);
        lock (held)
            held[blob] = (new Lazy<byte[]>(bytes), Stopwatch.GetTimestamp(), KeepReply);
        return blob;
    }

    public void Put(PutChunk chunk) =>
        chunk.Data.CopyTo(Use(chunk.Blob, () => new byte[chunk.Blob.Length], KeepUpload).AsSpan(chunk.Blob.Chunk(chunk.Index)));

    /// <summary>Null unless every chunk has arrived whole.</summary>
    public byte[]? Uploaded(Blob blob) => Use(blob, null, KeepUpload) is { } bytes && Blob.Of(bytes) == blob ? bytes : null;

    /// <param name="load">Reads it from disk, once for all who ask. Null if it is not there either.</param>
    public byte[]? Find(Blob blob, Func<byte[]>? load) => Use(blob, load, KeepReply);

    public void Sweep()
    {
        lock (held)
        {
            foreach ((Blob blob, (_, long usedAt, TimeSpan keep)) in held)
            {
                if (Stopwatch.GetElapsedTime(usedAt) > keep)
                    held.Remove(blob);
            }
        }
    }

    private byte[]? Use(Blob blob, Func<byte[]>? make, TimeSpan keep)
    {
        Lazy<byte[]> bytes;
        lock (held)
        {
            if (held.TryGetValue(blob, out (Lazy<byte[]> Bytes, long UsedAt, TimeSpan Keep) known))
                (bytes, keep) = (known.Bytes, known.Keep > keep ? known.Keep : keep);
            else if (make is not null)
                bytes = new Lazy<byte[]>(make);
            else
                return null;
            held[blob] = (bytes, Stopwatch.GetTimestamp(), keep);
        }

        return bytes.Value;
    }
}
